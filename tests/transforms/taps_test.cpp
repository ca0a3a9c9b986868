#include <percept/transforms/taps.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

TEMPLATE_TEST_CASE("taps give their defining sum, directly and by spectra", "", float, double) {
  const Shape shape = GENERATE(Shape{1, 1, 1}, Shape{4, 13, 18}, Shape{2, 3, 5});
  const Shape size = GENERATE(Shape{1, 1, 3}, Shape{3, 3, 5}, Shape{1, 9, 11}, Shape{5, 7, 3});
  const Border border = GENERATE(Border::replicate, Border::mirror, Border::periodic, Border::zero);
  CAPTURE(shape.rows, size.channels, size.rows, border);
  auto taps = random_volume<double>(size, 2);
  taps.values() -= 0.4;
  const auto a = random_volume<TestType>(shape);
  auto expected = a;
  for (Index i = 0; i < a.values().size(); ++i) {
    double sum = 0;
    for (Index j = 0; j < taps.values().size(); ++j) {
      const Index k = border_index(i / shape.pixels() + j / size.pixels() - size.channels / 2,
                                   shape.channels, border);
      const Index y =
          border_index(i / shape.cols % shape.rows + j / size.cols % size.rows - size.rows / 2,
                       shape.rows, border);
      const Index x =
          border_index(i % shape.cols + j % size.cols - size.cols / 2, shape.cols, border);
      if (std::min({k, y, x}) >= 0) sum += taps.values()(j) * a(k, y, x);
    }
    expected.values()(i) = TestType(sum);
  }
  auto smoothed = a;
  TapKernel(taps, {border, border}).smooth(smoothed);
  CHECK(max_error(smoothed.values(), expected.values()) < tolerance<TestType>(2e-5, 1e-13));
}

TEST_CASE("a plane of taps leaves the channels apart, and must have a centre") {
  const auto a = random_volume<float>({3, 4, 6});
  auto shifted = a;
  TapKernel(Eigen::RowVector3d(0, 0, 1)).smooth(shifted);
  for (Index k = 0; k < 3; ++k)
    CHECK((shifted.plane(k).leftCols(5) == a.plane(k).rightCols(5)).all());
  CHECK_THROWS_WITH(TapKernel(Image<float>::Ones(3, 4)), mentions("3 x 4") && mentions("odd"));
  CHECK_THROWS_WITH(TapKernel(Image<float>::Constant(3, 3, NAN)), mentions("taps"));
}
