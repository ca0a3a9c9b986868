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
  CHECK(max_error(fast.values(), plain.values()) < tolerance<TestType>(1e-5, 1e-10));
}

TEMPLATE_TEST_CASE("no image can show an error beyond the stated bound", "", float, double) {
  // Filtering the identity gives the weights along one axis; an image meets two axes.
  const GaussianOptions options{
      .sigma = GENERATE(3.1, 4.1, 5.05, 6.0, 6.1, 12.0, 13.01, 50.0, 140.0, 900.0),
      .radius = GENERATE(GaussianRadius::four_sigma, GaussianRadius::two_sigma)};
  const Index size = 1100;
  const Eigen::MatrixXd exact =
      gaussian_matrix(size, options.sigma, options.border, options.radius);
  const auto stencils = detail::gaussian_stencils(options, {1, size, size});
  const detail::GaussianAxis<TestType, detail::Along::down> axis(stencils.rows, options.sigma,
                                                                 stencils.radius.row, size);
  const Image<TestType> identity = Matrix<TestType>::Identity(size + 1, size);
  Image<TestType> weights(size, size);
  detail::Buffer<TestType> scratch;
  axis.apply({identity.data(), size}, {weights.data(), size}, size, scratch);
  const double worst =
      (weights.template cast<double>() - exact.array()).abs().rowwise().sum().maxCoeff();
  CAPTURE(options.sigma, options.radius);
  CHECK(2 * worst < tolerance<TestType>(1e-4, 1e-9));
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
