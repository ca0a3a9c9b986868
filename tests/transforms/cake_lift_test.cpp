#include <percept/transforms/cake_lift.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

namespace {

constexpr double pi = std::numbers::pi;

double cake(CakeFilters filters, double k, double count, double v, double u, double rows,
            double cols) {
  const double d = std::abs(std::remainder(std::atan2(u / cols, v / rows) * count / pi - k, count));
  if (filters == CakeFilters::invertible) {
    if (u == 0 && v == 0) return 1;
    return count * (d < 0.5 ? 0.75 - d * d : d < 1.5 ? std::pow(1.5 - d, 2) / 2 : 0);
  }
  if (u < -50 || v < -50 || u >= 50 || v >= 50) return 0;
  const double z = (u * u + v * v) / 100;
  double radial = 0;
  for (int j = 0; j <= 12; ++j) radial += std::exp(-z) * std::pow(z, j) / std::tgamma(j + 1);
  return radial * (d < 1 ? 0.5 - d * d / 4 : d < 2 ? std::pow(2 - d, 2) / 4 : 0);
}

Eigen::MatrixXcd dft(Index n) {
  return Eigen::MatrixXcd::NullaryExpr(n, n, [n](Index i, Index j) {
    return std::polar(1 / std::sqrt(double(n)), -2 * pi * double(i * j) / double(n));
  });
}

}  // namespace

TEST_CASE("the cake lift matches its definition by full complex transforms") {
  const auto filters = GENERATE(CakeFilters::invertible, CakeFilters::published);
  const auto [rows, cols] = GENERATE(table<Index, Index>(
      {{7, 9}, {7, 10}, {7, 104}, {12, 9}, {12, 10}, {12, 104}, {32, 89}, {89, 6}, {140, 35}}));
  CAPTURE(rows, cols);
  const auto image = random_image<double>(rows, cols);
  const auto field = CakeLift({7, filters}).lift(image);
  const auto single = CakeLift({7, filters}).lift(image.cast<float>());
  for (Index k = 0; k < 7; ++k) {
    Eigen::MatrixXcd spectrum = dft(rows).lazyProduct(image.matrix()).eval().lazyProduct(dft(cols));
    for (Index v = 0; v < rows; ++v) {
      for (Index u = 0; u < cols; ++u) {
        spectrum(v, u) *= cake(filters, double(k), 7, double(signed_frequency(v, rows)),
                               double(signed_frequency(u, cols)), double(rows), double(cols));
      }
    }
    const Eigen::MatrixXcd plain =
        dft(rows).adjoint().lazyProduct(spectrum).eval().lazyProduct(dft(cols).adjoint());
    CHECK(max_error(field.plane(k), plain.real()) < 1e-11);
    CHECK(max_error(single.plane(k), plain.real()) < 1e-5);
  }
}

TEMPLATE_TEST_CASE("the cake lift inverts at any size and count", "", float, double) {
  const CakeLift lift({.orientations = GENERATE(1, 2, 3, 8, 30)});
  const auto image = random_image<TestType>(GENERATE(1, 16, 37), GENERATE(1, 2, 53, 200));
  CHECK(max_error(lift.project(lift.lift(image)), image) < tolerance<TestType>(1e-5, 1e-13));
}

TEST_CASE("the cake lift of a large tiled image is the lift of its tile") {
  const auto tile = random_image<float>(35, 45);
  const CakeLift lift({.orientations = 3});
  const auto small = lift.lift(tile);
  const auto large = lift.lift(tile.replicate(45, 35));
  for (Index k = 0; k < 3; ++k)
    CHECK(max_error(large.plane(k).bottomRightCorner(35, 45), small.plane(k)) < 1e-5);
}

TEST_CASE("channels turn counter-clockwise from horizontal") {
  // Stripes along x + y = constant rise to the right, as displayed.
  const auto stripes = Image<float>::NullaryExpr(
      32, 32, [](Index y, Index x) { return float(std::sin(pi * double(x + y) / 4)); });
  Index strongest = 0;
  CakeLift({.orientations = 8})
      .lift(stripes)
      .values()
      .square()
      .rowwise()
      .sum()
      .maxCoeff(&strongest);
  CHECK(strongest == 2);
  CHECK_THROWS_WITH(CakeLift().prepare<float>({1, 32, 31}).lift(stripes),
                    mentions("must be 32 x 31"));
  CHECK_THROWS_WITH(CakeLift({.orientations = 0}), mentions("orientations is 0"));
}
