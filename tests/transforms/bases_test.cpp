#include <percept/core/linear_operator.hpp>
#include <percept/transforms/dictionary.hpp>
#include <percept/transforms/fourier.hpp>
#include <percept/transforms/haar.hpp>
#include <percept/transforms/resize.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

namespace {

Eigen::MatrixXd cosines(Index n) {
  return Eigen::MatrixXd::NullaryExpr(n, n, [n](Index k, Index x) {
    return std::sqrt((k == 0 ? 1.0 : 2.0) / double(n)) *
           std::cos(std::numbers::pi * double(k) * (double(x) + 0.5) / double(n));
  });
}

}  // namespace

// The sizes take every radix, the plain sum over a prime (11, 79) and Bluestein's route (89, 2 x
// 97).
TEMPLATE_TEST_CASE("the DCT matches the definition, whole or in a corner", "", float, double) {
  const Index rows = GENERATE(1, 2, 7, 40, 89, 135);
  const Index cols = GENERATE(1, 6, 33, 194, 316, 448);
  CAPTURE(rows, cols);
  const auto image = random_image<TestType>(rows, cols);
  const Eigen::MatrixXd plain =
      cosines(rows) * image.matrix().template cast<double>() * cosines(cols).transpose();
  const detail::DctPlan<TestType> plan(rows, cols);
  Image<TestType> bins = plan.analyze(image);
  CHECK(max_error(bins, plain) < tolerance<TestType>(1e-4, 1e-11));
  CHECK(max_error(plan.synthesize(bins), image) < tolerance<TestType>(1e-5, 1e-13));

  const Image<TestType> corner = plan.analyze_corner(image, (rows + 2) / 3, (2 * cols + 2) / 3);
  CHECK(max_error(corner, plain.topLeftCorner(corner.rows(), corner.cols())) <
        tolerance<TestType>(1e-4, 1e-11));
  bins.setZero().topLeftCorner(corner.rows(), corner.cols()) = corner;
  CHECK(max_error(plan.synthesize_corner(corner), plan.synthesize(bins)) <
        tolerance<TestType>(1e-5, 1e-13));
}

TEMPLATE_TEST_CASE("each basis is orthonormal, with the constant first", "", Dct, Haar, Fourier) {
  const Index rows = GENERATE(1, 5, 16, 22);
  const Index cols = GENERATE(1, 13, 32);
  const TestType basis;
  const auto image = random_image<double>(rows, cols);
  const Image<double> coefficients = basis.analyze(image);
  CHECK(max_error(basis.synthesize(coefficients), image) < 1e-13);
  CHECK(coefficients.square().sum() == Approx(image.square().sum()).epsilon(1e-13));
  CHECK(coefficients(0, 0) == Approx(image.sum() / std::sqrt(rows * cols)));
  CHECK(adjoint_error<float>(basis_operator<float>(basis, rows, cols)) < 1e-5);
  CHECK((basis.frequencies(rows, cols) == 0).count() == 1);
}

TEST_CASE("Haar and Fourier coefficients are the textbook ones") {
  const Image<double> line{{4, 2, 5, 5}};
  CHECK(max_error(Haar().analyze(line), Image<double>{{8, -2, std::sqrt(2), 0}}) < 1e-14);
  CHECK(max_error(Fourier().analyze(line), Image<double>{{8, -2, 1, 1}}) < 1e-14);
}

TEST_CASE("a dictionary is a basis with the right adjoint") {
  const Dictionary<double> dictionary(random_image<double>(12, 20), 3, 4);
  const auto op = basis_operator<double>(dictionary, 3, 4);
  CHECK(op.cols() == 20);
  CHECK(adjoint_error<double>(op) < 1e-14);
  CHECK_THROWS_WITH(basis_operator<double>(dictionary, 4, 3), mentions("must be 3 x 4"));
}

TEST_CASE("resizing averages areas") {
  const auto image = random_image<double>(21, 35);
  CHECK(resize(image, 3, 7)(1, 2) == Approx(image.block(7, 10, 7, 5).mean()));
  CHECK(resize(image, 50, 17).mean() == Approx(image.mean()));
  CHECK(max_error(resize(image, 21, 35), image) == 0);
}
