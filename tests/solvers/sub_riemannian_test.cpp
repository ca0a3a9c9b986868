#include <percept/solvers/sub_riemannian.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

TEMPLATE_TEST_CASE("sub-Riemannian heat converges at second order to fine explicit steps", "",
                   float, double) {
  // One plane wave with another amplitude in each channel stays one plane wave.
  constexpr double pi = std::numbers::pi;
  const Index count = GENERATE(2, 3, 8);
  const double ky = 2 * pi * 2 / 15;
  const double kx = 2 * pi / 22;
  const auto field = [&](const Eigen::ArrayXd& amplitudes) {
    Volume<TestType> volume(Shape{count, 15, 22});
    for (Index k = 0; k < count; ++k) {
      volume.plane(k) = Image<TestType>::NullaryExpr(15, 22, [&](Index y, Index x) {
        return TestType(amplitudes[k] * std::cos(ky * double(y) + kx * double(x) + 1));
      });
    }
    return volume;
  };
  const Eigen::ArrayXd start = random_image<double>(count, 1);
  Eigen::ArrayXd a = start;
  for (int step = 0; step < 300000; ++step) {
    const Eigen::ArrayXd b = a;
    for (Index k = 0; k < count; ++k) {
      const double spacing = pi / double(count);
      const double along = kx * std::cos(spacing * double(k)) - ky * std::sin(spacing * double(k));
      a[k] += 1e-5 * (-along * along * b[k] +
                      0.09 * (b[(k + 1) % count] - 2 * b[k] + b[(k + count - 1) % count]) /
                          (spacing * spacing));
    }
  }
  const auto error = [&](Index steps) {
    auto volume = field(start);
    SubRiemannianHeat({.time = 3, .beta = 0.3, .steps = steps}).smooth(volume);
    return max_error(volume.values(), field(a).values());
  };
  CHECK(error(8) < 0.06 / 64);
  CHECK(error(4) / error(8) == Approx(4).margin(0.5));
}

TEST_CASE("it keeps the total, is symmetric, and spreads along the channel's contour") {
  const SubRiemannianHeat heat({.time = 8, .beta = 0.01});
  const auto a = random_volume<double>({4, 12, 10}, 1);
  const auto b = random_volume<double>({4, 12, 10}, 2);
  auto smooth_a = a;
  auto smooth_b = b;
  heat.smooth(smooth_a);
  heat.smooth(smooth_b);
  CHECK(smooth_a.values().sum() == Approx(a.values().sum()).epsilon(1e-12));
  CHECK((smooth_a.values() * b.values()).sum() ==
        Approx((a.values() * smooth_b.values()).sum()).epsilon(1e-12));

  Volume<double> point(Shape{4, 31, 31});
  point.values().setZero();
  point(1, 15, 15) = 1;
  heat.smooth(point);
  CHECK(point(1, 12, 18) > 10 * std::abs(point(1, 18, 18)));  // 45 degrees rises to the right.
}

TEMPLATE_TEST_CASE("flow across contours is flow along them, a right angle further on", "", float,
                   double) {
  const auto a = random_volume<TestType>(GENERATE(Shape{6, 13, 22}, Shape{6, 1, 37}));
  SubRiemannianOptions options{.time = 5, .beta = GENERATE(0.1, 10.0)};
  Volume<TestType> along(a.shape());
  for (Index k = 0; k < 6; ++k) along.plane((k + 3) % 6) = a.plane(k);
  SubRiemannianHeat(options).smooth(along);
  auto across = a;
  options.direction = FlowDirection::across;
  SubRiemannianHeat(options).smooth(across);
  for (Index k = 0; k < 6; ++k)
    CHECK(max_error(across.plane(k), along.plane((k + 3) % 6)) < tolerance<TestType>(2e-6, 1e-12));
  CHECK(across.values().mean() == Approx(a.values().mean()).epsilon(1e-5));
}
