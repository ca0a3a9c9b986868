#include <percept/solvers/advection.hpp>
#include <percept/solvers/displacement.hpp>
#include <percept/solvers/heat.hpp>
#include <percept/solvers/l1.hpp>
#include <percept/solvers/omp.hpp>
#include <percept/solvers/sub_riemannian.hpp>
#include <percept/solvers/total_variation.hpp>
#include <percept/transforms/exponential.hpp>
#include <percept/transforms/fourier.hpp>
#include <percept/transforms/gabor_lift.hpp>
#include <percept/transforms/gaussian_mixture.hpp>
#include <percept/transforms/haar.hpp>
#include <percept/transforms/identity_lift.hpp>
#include <percept/transforms/resize.hpp>
#include <percept/transforms/taps.hpp>
#include <percept/transforms/whiten.hpp>

#include "support/conformance.hpp"

using namespace percept;
using namespace support;

namespace {

Picture smoothed(const Kernel auto& kernel, const Picture& image) {
  Volume<float> field(Shape{3, image.rows(), image.cols()});
  field.values().setZero();
  field.plane(1) = image;
  kernel.smooth(field);
  return field.plane(0) + 2 * field.plane(1) + field.plane(2);
}

/// Each pixel plus half of the next.
SparseMatrix<float> smear(Index size) {
  SparseMatrix<float> matrix(size, size);
  matrix.reserve(Eigen::VectorXi::Constant(size, 2));
  for (Index i = 0; i < size; ++i) {
    matrix.insert(i, i) = 1;
    if (i + 1 < size) matrix.insert(i, i + 1) = 0.5;
  }
  return matrix;
}

const Picture& picture() {
  static const Picture image = random_image<float>(12, 17);
  return image;
}

}  // namespace

TEST_CASE("transforms conform", "[threads]") {
  conform({"Gaussian", {}, 1e-5},
          [](const auto& image) { return gaussian_blur(image, {.sigma = 9}); });
  conform({"taps", {}, 1e-3}, [](const Picture& image) {
    return smoothed(TapKernel(Image<float>::Ones(9, 9)), image);
  });
  conform({"DCT", {}, 1e-6}, [](const auto& image) { return Dct().analyze(image); });
  conform({"Haar", {}, 1e-6}, [](const auto& image) { return Haar().synthesize(image); });
  conform({"Fourier", {}, 1e-6}, [](const auto& image) { return Fourier().analyze(image); });
  conform({"LoG", {}, 1e-5}, [](const auto& image) { return laplacian_of_gaussian(image, 2); });
  conform({"DoG", {}, 1e-5},
          [](const auto& image) { return difference_of_gaussians(image, 1, 2); });
  conform({"Laplacian", {}, 1e-6}, [](const auto& image) { return laplacian(image); });
  conform({"whiten", {}, 1e-5}, [](const auto& image) { return whiten(image); });
  conform({"resize", {}, 1e-6}, [](const auto& image) {
    return resize(image, 3 * image.rows() / 2, 3 * image.cols() / 2);
  });
  conform({"identity", {}, 0},
          [](const auto& image) { return Picture(IdentityLift().lift(image).plane(0)); });
  conform({"cake", {}}, [](const auto& image) { return Picture(CakeLift().lift(image).values()); });
  conform({"Gabor", {}},
          [](const auto& image) { return Picture(GaborLift().energy(image).values()); });
}

TEST_CASE("kernels conform", "[threads]") {
  conform({"exponential", {}, 1e-5, "no excuse"},
          [](const Picture& image) { return smoothed(ExponentialKernel({4}), image); });
  conform({"mixture", {}, 1e-5}, [](const Picture& image) {
    return smoothed(GaussianMixture({{2, GaussianKernel({.sigma = 3, .channel_sigma = 1})},
                                     {-1, GaussianKernel({.channel_sigma = 0})}}),
                    image);
  });
  conform({"sub-Riemannian", {}},
          [](const Picture& image) { return smoothed(SubRiemannianHeat(), image); });
}

TEST_CASE("solvers conform", "[threads]") {
  conform({"heat", {}, 1e-5}, [](const auto& image) { return heat(image, 2); });
  conform({"heat by steps", {}, 1e-5}, [](const auto& image) { return heat_by_steps(image, 2); });
  conform({"deblur", {}, 1e-5}, [](const auto& image) { return deblur(image); });
  conform({"Wiener", {}, 1e-4}, [](const auto& image) { return wiener(image); });
  conform({"advection", {}, 1e-5}, [](const auto& image) {
    return advect_maximum(image, Mask::Zero(image.rows(), image.cols()), {.steps = 9}).values;
  });
  conform({"open plane", {}, 1e-4}, [](const Picture& e) {
    const auto u = open_displacement<float>({e, e, e});
    return Picture(u.x + u.y);
  });
  conform({"walls", {}, 1e-4}, [](const Picture& e) {
    const auto u = walled_displacement<float>({e, e, e});
    return Picture(u.x + u.y);
  });
  conform({"warp", {}, 1e-6}, [](const auto& image) {
    const Picture& u = image;
    return warp(image, {u, u});
  });
  conform({"OMP", {}}, [](const Picture& b) -> Picture {
    return Omp({.atoms = 9}).solve(smear(b.size()), flatten(b)).x;
  });
  conform({"L1", {}}, [](const Picture& b) -> Picture {
    return L1({.max_iterations = 9}).solve(smear(b.size()), flatten(b)).x;
  });
  conform({"TV", {}}, [](const Picture& b) -> Picture {
    return TotalVariation({.max_iterations = 9})
        .decode(smear(b.size()), flatten(b), b.rows(), b.cols())
        .x;
  });
}

TEST_CASE("the options of transforms") {
  const OptionSuite<GaussianOptions> gaussian{
      {.sigma = 3}, [](const auto& o) { return smoothed(GaussianKernel(o), picture()); }};
  OPTION(gaussian, sigma, 2, NAN);
  OPTION(gaussian, channel_sigma, 2, -1);
  CHANGES(gaussian, border, Border::mirror);
  CHANGES(gaussian, channel_border, Border::zero);
  CHANGES(gaussian, radius, GaussianRadius::two_sigma);
  const OptionSuite<CakeOptions> cake{
      {}, [](const auto& o) -> Picture { return CakeLift(o).lift(picture()).plane(1); }};
  OPTION(cake, orientations, 8, -1);
  CHANGES(cake, filters, CakeFilters::published);
  const OptionSuite<GaborOptions> gabor{
      {}, [](const auto& o) -> Picture { return GaborLift(o).lift(picture()).plane(1); }};
  OPTION(gabor, orientations, 8, 0);
  OPTION(gabor, wavelength, 5, 1);
  OPTION(gabor, sigma, 2, 0);
  const OptionSuite<ExponentialOptions> exponential{
      {}, [](const auto& o) { return smoothed(ExponentialKernel(o), picture()); }};
  OPTION(exponential, length, 2, 0);
}

TEST_CASE("the options of solvers") {
  const OptionSuite<SubRiemannianOptions> flow{
      {}, [](const auto& o) { return smoothed(SubRiemannianHeat(o), picture()); }};
  OPTION(flow, time, 2, -1);
  OPTION(flow, beta, 1, -1);
  OPTION(flow, steps, 1, 0);
  CHANGES(flow, direction, FlowDirection::across);
  const OptionSuite<DeblurOptions> sharpen{{}, [](const auto& o) { return deblur(picture(), o); }};
  OPTION(sharpen, time, 2, INFINITY);
  OPTION(sharpen, order, 3, 100);
  const OptionSuite<WienerOptions> restore{{}, [](const auto& o) { return wiener(picture(), o); }};
  OPTION(restore, time, 2, -1);
  OPTION(restore, balance, 1, 0);
  const OptionSuite<WallOptions> walls{
      {}, [](const auto& o) {
        return walled_displacement<float>({picture(), picture(), picture()}, o).x;
      }};
  OPTION(walls, tolerance, 0.1, -1);
  OPTION(walls, max_iterations, 1, 0);

  const SparseMatrix<float> a = smear(picture().size());
  const OptionSuite<OmpOptions> omp{
      {}, [&](const auto& o) -> Picture {
        return Omp(o)
            .solve(SparseMatrix<float>(a * flatten(picture()).asDiagonal()), flatten(picture()))
            .x;
      }};
  OPTION(omp, atoms, 2, 0);
  OPTION(omp, tolerance, 0.9, 2);
  CHANGES(omp, normalise, true);
  const OptionSuite<L1Options> l1{{.max_iterations = 20}, [&](const auto& o) -> Picture {
                                    return L1(o).solve(a, flatten(picture())).x;
                                  }};
  OPTION(l1, lambda, 0.1, -1);
  OPTION(l1, weights, Vector<double>::Zero(204), Vector<double>::Ones(3));
  OPTION(l1, residual_bound, 0.5, -1);
  OPTION(l1, max_iterations, 2, 0);
  OPTION(l1, tolerance, 0.1, -1);
  OPTION(l1, norm, 9, 0);
  const OptionSuite<TotalVariationOptions> tv{
      {.upper = 2}, [&](const auto& o) -> Picture {
        return TotalVariation(o).decode(a, flatten(picture()), 12, 17).x;
      }};
  OPTION(tv, lambda, 0.1, -1);
  OPTION(tv, lower, 0.2, 3);
  OPTION(tv, upper, 0.2, NAN);
  OPTION(tv, max_iterations, 2, 0);
  OPTION(tv, tolerance, 0.1, -1);
}
