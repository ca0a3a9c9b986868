#include <percept/models/neural_field.hpp>
#include <percept/models/odog.hpp>
#include <percept/models/scale_space.hpp>
#include <percept/transforms/edge_lift.hpp>
#include <percept/transforms/taps.hpp>

#include "support/conformance.hpp"
#include "support/derivatives.hpp"

using namespace percept;
using namespace support;

namespace {

// Central differences are this good where the model is smooth. Elsewhere a few pairs of elements
// cross a corner of the clamp, or a level of the grid, within the step.
constexpr double smooth_limit = 2e-6;
constexpr double kinked_limit = 2e-3;

double pull_back_error(const auto& interaction, const auto& kernel, Shape shape,
                       double step = 1e-7) {
  Volume<double> field = random_volume<double>(shape);
  if (shape.channels > 1) field.values() += (2 * field.values() - 1).pow(9);  // A lift's tails.
  const Volume<double> weights = signed_volume<double>(shape, 2);
  const auto drive = interaction.template prepare<double>(kernel, shape);
  return gradient_error(
      field.values(), interaction.pull_back(kernel, field, weights).values(),
      [&, own = drive](const Image<double>& x) mutable {
        Volume<double> out(shape);
        own(as_volume(x, shape), out);
        return (out.values() * weights.values()).sum();
      },
      step);
}

/// Something like a photograph: patches, with some noise on them.
Image<double> patches(Index rows, Index cols) {
  const Image<double> coarse = random_image<double>(rows / 6 + 1, cols / 6 + 1, 4);
  return 0.1 * random_image<double>(rows, cols) +
         Image<double>::NullaryExpr(rows, cols,
                                    [&](Index y, Index x) { return 0.9 * coarse(y / 6, x / 6); });
}

/// Holds a model's gradient to central differences in double, and to that in float.
void check_gradient(const auto& model, double limit, const Image<double>& image = patches(27, 34)) {
  const Image<double> weights = random_image<double>(image.rows(), image.cols(), 2) - 0.3;
  const Image<double> slope = model.gradient(image, weights);
  CHECK(gradient_error(image, slope, [&](const Image<double>& x) {
          return (model(x).percept * weights).sum();
        }) < limit);
  CHECK(relative_error(model.gradient(Picture(image.cast<float>()), weights), slope) < 0.01);
}

}  // namespace

TEST_CASE("an interaction's pull-back is the transpose of its derivative") {
  const auto lopsided = [](double r) { return std::tanh(4 * r + 0.3); };
  const auto check = [&](const auto& kernel, Shape shape) {
    CAPTURE(shape.channels, shape.rows, shape.cols);
    CHECK(pull_back_error(WilsonCowan(), kernel, shape) < kinked_limit);
    CHECK(pull_back_error(WilsonCowanWith(lopsided), kernel, shape, 1e-5) < smooth_limit);
    CHECK(pull_back_error(Lhe(), kernel, shape) < kinked_limit);
    CHECK(pull_back_error(Lhe({Sigmoid::polynomial}), kernel, shape, 1e-5) < smooth_limit);
    CHECK(pull_back_error(LheWith(lopsided), kernel, shape) < kinked_limit);
  };
  for (const Border border : {Border::replicate, Border::mirror, Border::periodic, Border::zero}) {
    for (const double sigma : {0.6, 14.0}) {
      CAPTURE(border, sigma);
      check(GaussianKernel({sigma, border, GaussianRadius::four_sigma, 0.7, border}), {3, 41, 58});
    }
  }
  // So wide that they work on the transpose, and so thin that the two borders are one.
  CHECK(pull_back_error(Lhe(), GaussianKernel({5}), {1, 14, 400}) < kinked_limit);
  CHECK(pull_back_error(Lhe(), GaussianKernel({0.6}), {1, 3000, 1}) < kinked_limit);
  check(GaussianMixture({{2, GaussianKernel({1})}, {-1, GaussianKernel({6})}}), {1, 21, 30});
  check(TapKernel(random_image<double>(3, 5)), {2, 11, 18});
}

TEST_CASE("a Wilson-Cowan field takes the mean slope on a corner of its clamp") {
  Image<double> image = Image<double>::Constant(9, 12, 0.3);
  image.rightCols(5) = 0.7;
  check_gradient(wc2d({.steps = 1}), smooth_limit, image);
}

TEST_CASE("the neural fields have the gradients of what they compute") {
  for (const FieldPreset preset : {FieldPreset::paper, FieldPreset::published}) {
    CAPTURE(preset);
    const FieldParameters p{.sigma_omega = 5, .orientations = 5, .preset = preset};
    const double lhe_limit = preset == FieldPreset::paper ? kinked_limit : smooth_limit;
    check_gradient(wc2d(p), kinked_limit);
    check_gradient(wc3d(p), kinked_limit);
    check_gradient(lhe2d(p), lhe_limit);
    check_gradient(lhe3d(p), lhe_limit);
  }
  check_gradient(general_lhe2d(GeneralParameters::fitted_2d(3)), kinked_limit);
  check_gradient(general_lhe3d(GeneralParameters::fitted_3d(3)), kinked_limit);
  // Each count lays its checkpoints out in another way.
  for (const Index steps : {1, 6, 7, 17, 50}) {
    CAPTURE(steps);
    check_gradient(
        lhe2d({.lambda = 3, .preset = FieldPreset::published, .dt = 0.02, .steps = steps}),
        smooth_limit, patches(9, 12));
  }
}

TEST_CASE("checkpoints visit every state backwards, in memory that grows as a square root") {
  struct Counter {
    Volume<float> state{Picture::Zero(1, 1)};
    Index steps = 0;

    void step() { state(0, 0, 0) += 1, ++steps; }
    void set_field(const Volume<float>& field) { state = field; }
    const Volume<float>& field() const { return state; }
  };
  for (Index steps = 0; steps < 3000; steps += 1 + steps / 20) {
    Counter run;
    detail::Checkpoints<float> states;
    for (; run.steps < steps; run.step()) states.record(run.field());
    Index left = steps;
    Index wrong = 0;
    states.rewind(run,
                  [&](const Volume<float>& state) { wrong += Index(state(0, 0, 0)) != --left; });
    CAPTURE(steps);
    CHECK((left == 0 && wrong == 0 && run.steps <= 2 * steps));
    CHECK(double(states.volumes()) <= 4 * std::sqrt(steps) + 3);
  }
}

namespace {

/// Each pixel takes from the one to its right.
struct Leftwards {
  template <Real T>
  void smooth(Volume<T>& field) const {
    const Index rest = field.values().cols() - 1;
    field.values().leftCols(rest) += field.values().rightCols(rest).eval();
  }
  template <Real T>
  void smooth_adjoint(Volume<T>& field) const {
    const Index rest = field.values().cols() - 1;
    field.values().rightCols(rest) += field.values().leftCols(rest).eval();
  }
};

/// It must not be handed the shortcuts of its base.
struct Squares : WilsonCowan {
  template <Real T>
  Volume<T> drive(const Leftwards& kernel, Volume<T> field) const {
    field.values() = field.values().square() / -4;
    kernel.smooth(field);
    return field;
  }
  template <Real T>
  Volume<T> pull_back(const Leftwards& kernel, const Volume<T>& field, Volume<T> weights) const {
    kernel.smooth_adjoint(weights);
    weights.values() *= field.values() / -2;
    return weights;
  }
};

struct OnlyDrives : WilsonCowan {
  static Volume<float> drive(const Leftwards& /*kernel*/, const Volume<float>& field) {
    return field;
  }
};
static_assert(InteractionOf<OnlyDrives, float, Leftwards> &&
              !AdjointInteractionOf<OnlyDrives, float, Leftwards>);

struct Halves : IdealChannel {
  static void transmit(Picture& signal, Random& /*random*/) { signal /= 2; }
};
static_assert(ChannelOf<Halves, float> && !AdjointChannelOf<Halves, float> &&
              !AdjointChannelOf<QuantisedChannel, float>);

}  // namespace

TEST_CASE("a field of one's own parts has a gradient") {
  check_gradient(NeuralField(EdgeLift({.orientations = 3}), Leftwards(), Squares(),
                             {.stepping = {.steps = 4}}),
                 smooth_limit);
}

TEST_CASE("the ODOG family has gradients") {
  for (const auto kind : {Normalisation::global, Normalisation::local, Normalisation::per_scale}) {
    CAPTURE(kind);
    check_gradient(Odog({.ppd = 3, .normalisation = kind, .display = 14}), smooth_limit);
    check_gradient(Odog({.ppd = 2, .normalisation = kind, .display = 0, .padding = {}}),
                   smooth_limit);
  }
}

TEST_CASE("scale space has a gradient") {
  for (const Wiring wiring : {Wiring::per_scale, Wiring::paper}) {
    for (const double sampling : {0, 2}) {
      CAPTURE(wiring, sampling);
      check_gradient(ScaleSpace({.wiring = wiring, .sampling = sampling}), smooth_limit);
      check_gradient(
          ScaleSpace({.tau = 0.4, .wiring = wiring, .saturation = 0.04, .sampling = sampling},
                     Chain{NoisyChannel(0.2), NoisyChannel(0.1)}),
          kinked_limit);
    }
  }
  check_gradient(ScaleSpace({.field = ReceptiveField::difference_of_gaussians}), smooth_limit);
  // Every signal is 0 there, between its ON and its OFF half.
  check_gradient(ScaleSpace({.wiring = Wiring::paper}), smooth_limit,
                 Image<double>::Constant(9, 12, 0.5));
}

TEST_CASE("gradients conform", "[threads]") {
  const auto check = [](const std::string& name, const auto& model) {
    conform({name, {}},
            [&](const Picture& image) { return model.gradient(image, Picture(image.reverse())); });
    const Picture image = random_image<float>(8, 9);
    CHECK_THROWS_WITH(model.gradient(image, Picture(image.transpose())), mentions("weights"));
    CHECK_THROWS_WITH(model.gradient(image, Picture(image / 0)), mentions("weights"));
    CHECK_THROWS_AS(model.gradient(image, image, [](const Status&) { return false; }), Cancelled);
  };
  check("LHE-3D", lhe3d({.orientations = 3, .steps = 2}));
  check("WC-2D", wc2d({.preset = FieldPreset::published}));
  check("FLODOG", Odog({.ppd = 1, .normalisation = Normalisation::per_scale, .display = 0}));
  check("scale space", ScaleSpace());
}
