#include <percept/models/geometry/connectivity.hpp>
#include <percept/solvers/sub_riemannian.hpp>
#include <percept/transforms/edge_lift.hpp>
#include <percept/transforms/exponential.hpp>
#include <percept/transforms/gabor_lift.hpp>
#include <percept/transforms/gaussian_mixture.hpp>
#include <percept/transforms/identity_lift.hpp>
#include <percept/transforms/oriented_gaussian.hpp>
#include <percept/transforms/taps.hpp>

#include "support/derivatives.hpp"

using namespace percept;
using namespace support;

namespace {

constexpr std::array every_border{Border::replicate, Border::mirror, Border::periodic,
                                  Border::zero};

template <Real T>
void check_transpose(const AdjointKernelOf<T> auto& kernel, Shape shape) {
  CAPTURE(shape.channels, shape.rows, shape.cols);
  // The corners are where a border rule shows, and a random array would hide them.
  for (const bool corners : {false, true}) {
    Volume<T> x = signed_volume<T>(shape, 1);
    if (corners) x.values().middleCols(1, std::max<Index>(shape.pixels() - 2, 0)) = 0;
    const Volume<T> y = signed_volume<T>(shape, 2);
    Volume<T> forth = x;
    Volume<T> back = y;
    kernel.smooth(forth);
    kernel.smooth_adjoint(back);
    CHECK(identity_error(x.values(), forth.values(), y.values(), back.values()) <
          tolerance<T>(2e-5, 1e-9));
  }
}

template <Real T>
void check_transposes(const AdjointLiftOf<T> auto& lift, Index rows, Index cols) {
  CAPTURE(rows, cols);
  const Image<T> x = random_image<T>(rows, cols);
  const Volume<T> lifted = lift.lift(x);
  const Volume<T> y = signed_volume<T>(lifted.shape(), 2);
  CHECK(identity_error(x, lifted.values(), y.values(), lift.lift_adjoint(y)) <
        tolerance<T>(1e-6, 1e-12));
  CHECK(identity_error(y.values(), lift.project(y), x, lift.project_adjoint(x).values()) <
        tolerance<T>(1e-6, 1e-12));
}

}  // namespace

TEMPLATE_TEST_CASE("a kernel's adjoint is its transpose", "", float, double) {
  using T = TestType;
  for (const Shape shape : {Shape{1, 1, 1}, {3, 2, 37}, {4, 45, 33}, {1, 70, 131}}) {
    for (const Border border : every_border) {
      CAPTURE(border);
      for (const double sigma : {0.7, 12.0, 30.0, 300.0}) {
        CAPTURE(sigma);
        check_transpose<T>(GaussianKernel({sigma, border, GaussianRadius::four_sigma, 1.5, border}),
                           shape);
      }
      check_transpose<T>(GaussianKernel({20, border, GaussianRadius::two_sigma}), shape);
      for (const Shape taps : {Shape{3, 3, 5}, {3, 9, 7}})
        check_transpose<T>(TapKernel(signed_volume<T>(taps, 3), {border, border}), shape);
    }
    check_transpose<T>(GaussianMixture({{2, GaussianKernel({3})}, {-1, GaussianKernel({20})}}),
                       shape);
    check_transpose<T>(ExponentialKernel({4}), shape);
    check_transpose<T>(OrientedGaussian(), shape);
    if (shape.channels > 1) check_transpose<T>(SubRiemannianHeat({.time = 4, .beta = 0.1}), shape);
  }
  check_transpose<T>(CorticalKernel({.orientations = 3, .unit = 5}), {6, 9, 12});
}

TEMPLATE_TEST_CASE("a linear lift's adjoints are its transposes", "", float, double) {
  using T = TestType;
  for (const auto& [rows, cols] : {std::pair{1, 1}, {2, 29}, {31, 37}, {24, 110}}) {
    check_transposes<T>(IdentityLift(), rows, cols);
    check_transposes<T>(CakeLift({7}), rows, cols);
    check_transposes<T>(CakeLift({6, CakeFilters::published}), rows, cols);
    check_transposes<T>(GaborLift({5, 6, 3}), rows, cols);
    check_transposes<T>(GaborLift({4}), rows, cols);
  }
}

TEST_CASE("the edge lift's adjoints are those of its derivatives") {
  const EdgeLift lift({.orientations = 5});
  const Image<double> image = random_image<double>(19, 26);
  const Volume<double> field = lift.lift(image);
  const Volume<double> weights = signed_volume<double>(field.shape(), 2);
  const Image<double> slope = lift.lift_adjoint(image, weights);
  CHECK(gradient_error(image, slope, [&](const Image<double>& x) {
          return (lift.lift(x).values() * weights.values()).sum();
        }) < 1e-6);
  CHECK(gradient_error(field.values(), lift.project_adjoint(field, image).values(),
                       [&](const Image<double>& x) {
                         return (lift.project(as_volume(x, field.shape())) * image).sum();
                       }) < 1e-6);
  CHECK(max_error(
            lift.lift_adjoint<float>(image.cast<float>(), signed_volume<float>(field.shape(), 2)),
            slope) < 1e-3 * slope.abs().maxCoeff());
  CHECK((lift.lift_adjoint<double>(0 * image, weights) == 0).all());
}

namespace {

struct Shifted : GaussianKernel {
  template <Real T>
  void smooth(Volume<T>& field) const {
    field.values() = field.values().reverse().eval();
  }
};
struct ReturnsItsAdjoint : Shifted {
  static Volume<float> smooth_adjoint(Volume<float>& field) { return field; }
};
struct CopiesForItsAdjoint : Shifted {
  // NOLINTNEXTLINE(performance-unnecessary-value-param): that is its fault.
  static void smooth_adjoint(Volume<float> /*field*/) {}
};
struct OtherProjection : IdentityLift {
  Image<float> project(const Volume<float>& field) const {
    return 2 * IdentityLift::project(field);
  }
};
struct Renamed : GaussianKernel, CakeLift {};

static_assert(AdjointKernelOf<GaussianKernel, float> && AdjointLiftOf<CakeLift, double>);
static_assert(AdjointKernelOf<Renamed, float> && AdjointLiftOf<Renamed, float>);
static_assert(!AdjointKernelOf<Shifted, float> && !AdjointKernelOf<ReturnsItsAdjoint, float> &&
              !AdjointKernelOf<CopiesForItsAdjoint, float>);
static_assert(LiftOf<OtherProjection, float> && !AdjointLiftOf<OtherProjection, float>);

}  // namespace
