#include <percept/solvers/advection.hpp>
#include <percept/solvers/displacement.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

namespace {

using Field = std::function<double(double, double)>;

/// The largest error of `solve` on the strain of (ux, uy), which are given on the unit square.
template <Real T>
double manufactured_error(Index rows, Index cols, const Field& ux, const Field& uy,
                          const auto& solve) {
  const auto sample = [&](const Field& f, double dy = 0, double dx = 0) -> Image<double> {
    return Image<double>::NullaryExpr(rows, cols, [&](Index y, Index x) {
      return f((double(y) + 0.5 + dy) / double(rows), (double(x) + 0.5 + dx) / double(cols));
    });
  };
  const auto slope = [&](const Field& f, double dy, double dx) -> Image<T> {
    return ((sample(f, 1e-4 * dy, 1e-4 * dx) - sample(f, -1e-4 * dy, -1e-4 * dx)) / 2e-4)
        .template cast<T>();
  };
  const Displacement<T> u =
      solve(Strain<T>{slope(ux, 0, 1), (slope(ux, 1, 0) + slope(uy, 0, 1)) / 2, slope(uy, 1, 0)});
  const auto spread = [](const Image<double>& gap) { return (gap - gap.mean()).abs().maxCoeff(); };
  return std::max(spread(u.x.template cast<double>() - sample(ux)),
                  spread(u.y.template cast<double>() - sample(uy)));
}

}  // namespace

TEMPLATE_TEST_CASE("the open solver converges faster than any power", "", float, double) {
  const auto bump = [](double y, double x) {
    return std::exp(-120 * (std::pow(x - 0.45, 2) + std::pow(y - 0.55, 2)));
  };
  const auto error = [&](Index n) {
    return manufactured_error<TestType>(
        n, n + 5, bump, [&](double y, double x) { return 9 * (y - x) * bump(x, y); },
        open_displacement<TestType>);
  };
  CHECK(error(21) < error(14) / 10);
  CHECK(error(63) < tolerance<TestType>(1e-5, 1e-8));
}

TEST_CASE("a uniformly strained disc deforms as Eshelby's inclusion") {
  // On the open plane, the inside takes 1/2 of a dilation and 3/4 of a shear, whatever the canvas.
  const Index size = GENERATE(101, 180);
  const Image<double> disc = Image<double>::NullaryExpr(size, size + 20, [&](Index y, Index x) {
    return std::clamp(30.5 - std::hypot(y - 50, x - 60), 0.0, 1.0);
  });
  const auto dilated = open_displacement<double>({disc, 0 * disc, disc});
  const auto sheared = open_displacement<double>({0 * disc, disc, 0 * disc});
  CHECK((dilated.x(50, 70) - dilated.x(50, 50) + dilated.y(60, 60) - dilated.y(40, 60)) / 40 ==
        Approx(0.5).margin(0.003));
  CHECK((sheared.x(60, 60) - sheared.x(40, 60)) / 20 == Approx(0.75).margin(0.01));
}

TEMPLATE_TEST_CASE("Eq. 5 with walls converges at second order", "", float, double) {
  constexpr double pi = std::numbers::pi;
  const auto error = [](Index n) {
    return manufactured_error<TestType>(
        n, 3 * n / 2, [](double y, double x) { return std::cos(pi * y) * std::cos(3 * pi * x); },
        [](double y, double x) { return std::cos(2 * pi * y) * std::cos(pi * x); },
        [](const Strain<TestType>& e) {
          auto u = walled_displacement(e);
          CHECK(u.converged);
          CHECK(u.iterations <= 15);
          return u;
        });
  };
  CHECK(std::log2(error(34) / error(68)) == Approx(2).margin(0.15));
  CHECK(error(68) < 0.01);
}

TEST_CASE("warping moves content along the displacement") {
  const auto image = random_image<double>(6, 9);
  const Image<double> moved = warp(image, Displacement<double>{0 * image + 2, 0 * image - 0.5});
  CHECK(moved(1, 5) == Approx((image(1, 3) + image(2, 3)) / 2));
  CHECK(moved(5, 0) == image(5, 0));
}

TEMPLATE_TEST_CASE("warping by packets is warping by pixels", "", float, double) {
  using T = TestType;
  const auto image = random_image<T>(23, 71);
  const auto wave = [](double height, double down, double across) -> Image<T> {
    return Image<T>::NullaryExpr(23, 71, [=](Index y, Index x) {
      return T(height * std::sin(down * double(y) + across * double(x)));
    });
  };
  const double height = GENERATE(0.0, 0.4, 3.0, 1e20);
  const Displacement<T> u{wave(height, 0.3, 0.01), wave(-height, 0.5, 0.02)};
  const Image<double> plain = Image<double>::NullaryExpr(23, 71, [&](Index y, Index x) {
    return detail::interpolate(image, double(y) - u.y(y, x), double(x) - u.x(y, x));
  });
  CHECK(max_error(warp(image, u), plain) < tolerance<T>(1e-6, 1e-13));
}

TEST_CASE("the open solver is linear, whichever components it can skip") {
  const Image<double> a = random_image<double>(21, 38, 1);
  const Image<double> b = random_image<double>(21, 38, 2);
  const Image<double> c = random_image<double>(21, 38, 3);
  const auto whole = open_displacement(Strain<double>{a + b + c, c + b, a - b});
  Displacement<double> sum{0 * a, 0 * a};
  for (const Strain<double>& part : {Strain<double>{a, 0 * a, a}, {b, b, -b}, {c, c, 0 * c}}) {
    const auto u = open_displacement(part);
    sum = {sum.x + u.x, sum.y + u.y};
  }
  CHECK(max_error(sum.x, whole.x) < 1e-12);
  CHECK(max_error(sum.y, whole.y) < 1e-12);
}

TEMPLATE_TEST_CASE("advection settles on the maximum of each region", "", float, double) {
  Mask labels = Mask::Zero(17, 26);
  labels.block(2, 3, 12, 15) = 1;
  labels.block(5, 6, 4, 9) = 2;
  const auto values = random_image<TestType>(17, 26);
  const auto maxima = region_maxima(values, labels);
  const auto stepped = advect_maximum(values, labels);
  CHECK(maxima[2] == values.block(5, 6, 4, 9).maxCoeff());
  CHECK(stepped.stepping.converged);
  CHECK(max_error(stepped.values, labels.unaryExpr([&](int label) { return maxima[label]; })) <
        1e-4);
}
