#include <percept/transforms/gaussian.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/reference_gaussian.hpp"

using namespace percept;
using namespace support;

TEMPLATE_TEST_CASE("the Gaussian matches its definition", "", float, double) {
  const Shape shape = GENERATE(Shape{1, 1, 1}, Shape{1, 1, 37}, Shape{1, 41, 1}, Shape{5, 7, 19},
                               Shape{12, 33, 17}, Shape{1, 211, 130}, Shape{2, 50, 420});
  const double sigma = GENERATE(0.0, 0.4, 2.5, 13.0, 25.0, 50.0, 300.0);
  const Border border = GENERATE(Border::replicate, Border::mirror, Border::periodic, Border::zero);
  const auto radius = GENERATE(GaussianRadius::four_sigma, GaussianRadius::two_sigma);
  CAPTURE(shape.channels, shape.rows, shape.cols, sigma, border, radius);
  const GaussianOptions options{.sigma = sigma, .border = border, .radius = radius};

  auto fast = random_volume<TestType>(shape);
  auto plain = fast;
  GaussianKernel(options).smooth(fast);
  ReferenceGaussian(options, shape).smooth(plain);
  CHECK(max_error(fast.values(), plain.values()) < tolerance<TestType>(1e-5, 1e-11));
}

TEST_CASE("no image can show an error beyond the stated bound") {
  // Smoothing the identity along one axis gives the filter's own weights.
  const double sigma = GENERATE(12.0, 20.0, 36.0, 50.0, 140.0);
  const auto radius = GENERATE(GaussianRadius::four_sigma, GaussianRadius::two_sigma);
  const Index size = 300;
  auto filter = GaussianKernel({.sigma = sigma, .radius = radius}).prepare<float>({1, 1, size});
  Image<float> weights = Matrix<float>::Identity(size, size);
  for (Index i = 0; i < size; ++i) filter.smooth_plane(&weights(i, 0), &weights(i, 0));
  const Eigen::MatrixXd exact = gaussian_matrix(size, sigma, Border::replicate, radius);
  CHECK((weights.cast<double>().transpose() - exact.array()).abs().rowwise().sum().maxCoeff() <
        1e-4);
}

TEST_CASE("a blurred impulse has the variance asked for") {
  Image<double> impulse = Image<double>::Zero(1, 201);
  impulse(0, 100) = 1;
  const Image<double> blurred = gaussian_blur(impulse, {.sigma = 7});
  const Image<double> x = Eigen::RowVectorXd::LinSpaced(201, -100, 100);
  CHECK(blurred.sum() == Approx(1));
  CHECK((blurred * x.square()).sum() == Approx(49).epsilon(2e-3));
}

TEST_CASE("bad input to the Gaussian is named") {
  CHECK_THROWS_WITH(GaussianKernel({.sigma = -1}), mentions("sigma is -1"));
  CHECK_THROWS_WITH(GaussianKernel({.channel_sigma = NAN}), mentions("channel_sigma"));
  auto field = random_volume<float>({2, 3, 4});
  CHECK_THROWS_WITH(GaussianKernel().prepare<float>({2, 4, 3}).smooth(field),
                    mentions("2 x 4 x 3"));
}
