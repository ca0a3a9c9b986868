// Sigmoids, kernels and interactions that are not ours.
#include <percept/models/neural_field.hpp>
#include <percept/solvers/sub_riemannian.hpp>
#include <percept/stimuli/bertalmio2020.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/defining_sum.hpp"

using namespace percept;
using namespace support;

namespace {

using Curve = std::function<double(double)>;

Curve clamp_of(double slope) {
  return [slope](double r) { return std::clamp(slope * r, -1.0, 1.0); };
}

const Curve curves[]{[](double r) { return std::tanh(5 * r); },
                     [](double r) { return std::tanh(20 * r); },
                     [](double r) { return r / std::sqrt(r * r + 0.01); },
                     [](double r) { return 1 / (1 + std::exp(-8 * (r - 0.1))); },
                     [](double r) { return std::sin(4 * r); },
                     [](double r) { return r; },
                     [](double r) { return std::min(std::abs(3 * r), 1.0); },
                     clamp_of(3)};

/// A kernel that lists no Gaussians, and counts its smoothings.
struct Counted {
  GaussianKernel inner;
  int* calls;

  template <Real T>
  void smooth(Volume<T>& field) const {
    ++*calls;
    inner.smooth(field);
  }
};

struct Listed : Counted {
  std::array<GaussianTerm, 2> gaussians() const {
    return {{{1.5, inner.options()}, {-0.5, inner.options()}}};
  }
};

struct ForGaussians {
  static Volume<double> drive(const GaussianKernel& kernel, const Volume<double>& field) {
    Volume<double> r = field;
    r.values() *= -kernel.options().sigma;
    return r;
  }
};

/// R = -a, handed out row by row, but for the `last` rows.
struct ByRows {
  Index last = 0;

  static Volume<double> drive(const Kernel auto& /*kernel*/, Volume<double> field) {
    field.values() *= -1;
    return field;
  }

  struct Ready {
    Index last;
    void operator()(const Volume<double>& /*a*/, Volume<double>& r) const { r.values() = 9; }
    void rows(const Volume<double>& a, const auto& sink) const {
      for (Index y = 0; y < a.rows() - last; ++y) sink(0, y, (-a.plane(0).row(y)).eval().data());
    }
  };
  template <Real T>
  Ready prepare(const Kernel auto& /*kernel*/, Shape /*shape*/) const {
    return {last};
  }
};

static_assert(Interaction<ForGaussians, GaussianKernel> && !Interaction<ForGaussians> &&
              !Interaction<ForGaussians, GaussianMixture>);
static_assert(ScalarFunction<double (*)(double)> && !ScalarFunction<std::string>);

}  // namespace

TEMPLATE_TEST_CASE("any function matches its defining sum, by each method", "", float, double) {
  const int which = GENERATE(range(0, int(std::size(curves))));
  const Curve& s = curves[which];
  const Shape shape = GENERATE(Shape{1, 1, 1}, Shape{1, 37, 50}, Shape{3, 23, 34});
  const GaussianOptions options{.sigma = GENERATE(1.2, 5.0),
                                .border = GENERATE(Border::replicate, Border::zero)};
  CAPTURE(which, shape.channels, shape.rows, options.sigma, options.border);
  auto a = random_volume<TestType>(shape);
  if (shape.channels > 1) a.values() = 2 * a.values() - TestType(0.5);
  CHECK(drive_errors(LheWith(s), options, a, [&](double p, double q) {
          return s(p - q);
        }).maxCoeff() < 0.015);
  CHECK(drive_errors(WilsonCowanWith(s), options, a, [&](double, double q) {
          return -s(q - 0.5);
        }).maxCoeff() < tolerance<TestType>(5e-5, 1e-10));
}

TEST_CASE("a smooth sigmoid is as accurate as the clamp on the tilt image and its lift") {
  const Image<float> image = stimuli::tilt<float>().image().topLeftCorner(120, 90);
  const Volume<float> a =
      GENERATE(false, true) ? CakeLift({.orientations = 8}).lift(image) : Volume(image);
  const Eigen::ArrayXd errors =
      drive_errors(LheWith(curves[0]), {.sigma = GENERATE(2.0, 6.0, 50.0)}, a,
                   [](double p, double q) { return curves[0](p - q); });
  CHECK(errors.maxCoeff() < 0.01);
  CHECK(std::sqrt(errors.square().mean()) < 0.002);
}

TEST_CASE("the slope is that of the clamp, in both interactions") {
  const double slope = GENERATE(0.5, 3.0, 8.0, 30.0);
  const GaussianOptions options{.sigma = GENERATE(1.0, 9.0)};
  CAPTURE(slope, options.sigma);
  const auto a = random_volume<double>({2, 41, 33});
  const Curve s = clamp_of(slope);
  CHECK(drive_errors(Lhe({.slope = slope}), options, a, [&](double p, double q) {
          return s(p - q);
        }).maxCoeff() < 0.005);
  CHECK(drive_errors(WilsonCowan{slope}, options, a, [&](double, double q) {
          return -s(q - 0.5);
        }).maxCoeff() < 1e-10);
  CHECK_THROWS_WITH(Lhe({.slope = -slope}), mentions("slope"));
  CHECK_THROWS_WITH(wc2d({.slope = 1000 * slope}), mentions("slope"));
}

TEST_CASE("the polynomial follows the slope with no jump at 5") {
  const auto a = random_volume<double>({1, 9, 12});
  const auto drive = [&](double slope, double scale) {
    return Lhe({Sigmoid::polynomial, slope}).drive(GaussianKernel(), Volume(scale * a.plane(0)));
  };
  CHECK(max_error(drive(2.5, 1).values(), drive(5, 0.5).values()) < 1e-10);
  CHECK(max_error(drive(5.0001, 1).values(), drive(5, 1).values()) < 1e-3);
  CHECK(drive(8, 0.05).values().abs().mean() > 1.1 * drive(5, 0.05).values().abs().mean());
}

TEST_CASE("an arbitrary kernel smooths about half as often as there are levels") {
  int calls = 0;
  const Counted kernel{GaussianKernel({.sigma = 3}), &calls};
  const auto a = random_volume<float>({1, 30, 41});
  Lhe().drive(kernel, a);
  CHECK(calls <= 28);  // The range holds 43.
  calls = 0;
  LheWith(curves[5]).drive(kernel, a);
  CHECK(calls == 2);

  // So steep that each level is a term.
  const Volume<float> wide(1.2F * a.plane(0));
  const Volume<float> steep = Lhe({.slope = 70}).drive(kernel, wide);
  const ReferenceGaussian w(kernel.inner.options(), a.shape());
  for (const Index p : {0, 500, 1229}) {
    CHECK(steep.values()(p) == Approx(defining_sum(w, wide, p, [](double x, double y) {
                                 return clamp_of(70)(x - y);
                               })).margin(0.002));
  }
}

TEST_CASE("the expansion leaves a flat region at rest") {
  int calls = 0;
  Volume<double> a(Image<double>::Constant(20, 60, 0.313));
  a.plane(0).rightCols(10) = random_image<double>(20, 10);
  const Volume<double> r = Lhe().drive(Counted{GaussianKernel({.sigma = 2}), &calls}, a);
  CHECK(r.plane(0).leftCols(30).abs().maxCoeff() < 1e-9);
}

TEST_CASE("the expansion is accurate under sub-Riemannian heat flow") {
  const Image<float> image = stimuli::poggendorff<float>().image().block(70, 70, 60, 50);
  const Volume<float> a = CakeLift({.orientations = 12}).lift(image);
  const SubRiemannianHeat heat;
  const Volume<float> r = Lhe().drive(heat, a);
  auto flow = heat.prepare<float>(a.shape());
  Random random(5);
  Eigen::ArrayXd errors(60);
  for (double& error : errors) {
    const Index p = random.below(a.values().size());
    Volume<float> terms = a;
    terms.values() = (5 * (a.values()(p) - a.values())).max(-1).min(1);
    flow.smooth(terms);
    error = std::abs(terms.values()(p) - r.values()(p));
  }
  CHECK(errors.maxCoeff() < 0.01);
  CHECK(std::sqrt(errors.square().mean()) < 0.002);
}

TEST_CASE("a kernel that lists its Gaussians is never asked to smooth") {
  int calls = 0;
  const Listed kernel{{GaussianKernel({.sigma = GENERATE(1.0, 6.0)}), &calls}};
  const auto a = random_volume<float>({2, 25, 31});
  const auto error = [&](const auto& interaction) {
    return max_error(interaction.drive(kernel, a).values(),
                     interaction.drive(kernel.inner, a).values());
  };
  CHECK(error(LheWith(curves[0])) < 1e-6);
  CHECK(error(WilsonCowanWith(curves[6])) < 1e-6);
  CHECK(calls == 0);
}

TEST_CASE("a function that is not finite is refused, and one that cannot be copied is not") {
  const auto a = random_volume<double>({1, 8, 9});
  const Curve root = [](double r) { return std::sqrt(r); };
  CHECK_THROWS_WITH(LheWith(root).drive(GaussianKernel(), a), mentions("s(-1) is"));
  const Curve bounded = [](double r) { return std::asin(r); };
  CHECK_THROWS_WITH(WilsonCowanWith(bounded).drive(GaussianKernel(), Volume(3 * a.plane(0))),
                    mentions("must be finite"));
  const LheWith held([gain = std::make_unique<double>(2)](double r) { return *gain * r; });
  const Volume<double> doubled = held.drive(GaussianKernel(), a);
  CHECK(max_error(doubled.values(),
                  2 * (a.values() - Volume(gaussian_blur(a.plane(0), {})).values())) < 1e-9);
}

TEST_CASE("an interaction may serve one kernel, or hand out its drive by rows") {
  const auto image = random_image<double>(7, 10);
  const NeuralFieldOptions options{.mean = {.sigma = 0}, .stepping = {.steps = 1}};
  const Image<double> expected = image * (1 - 0.15 / 2);
  const GaussianKernel kernel;
  CHECK(max_error(NeuralField(IdentityLift(), kernel, ForGaussians(), options)(image).percept,
                  expected) < 1e-12);
  CHECK(max_error(NeuralField(IdentityLift(), kernel, ByRows(), options)(image).percept, expected) <
        1e-12);
  CHECK_THROWS_WITH(NeuralField(IdentityLift(), kernel, ByRows{1}, options)(image),
                    mentions("rows is 6"));
}
