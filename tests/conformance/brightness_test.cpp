#include <percept/models/edges.hpp>
#include <percept/models/neural_field.hpp>
#include <percept/models/odog.hpp>
#include <percept/models/scale_space.hpp>

#include "support/conformance.hpp"

using namespace percept;
using namespace support;

namespace {

/// A user's kernel that fails inside parallel work.
struct BrokenKernel {
  static void smooth(Volume<float>& /*field*/) {
    parallel_for(50, [](Index i) {
      if (i == 33) throw std::domain_error("mine");
    });
  }
};

/// A user's interaction, with no prepare().
struct Inhibition {
  template <KernelOf<float> K>
  static Volume<float> drive(const K& kernel, Volume<float> field) {
    field.values() = (2.5F - 5 * field.values()).max(-1).min(1);
    kernel.smooth(field);
    return field;
  }
};

}  // namespace

TEST_CASE("the neural fields conform", "[threads]") {
  for (const FieldPreset preset : {FieldPreset::paper, FieldPreset::published}) {
    const FieldParameters p{.sigma_omega = 7, .orientations = 6, .preset = preset, .steps = 2};
    conform_model({"WC-2D", {}, 1e-5}, [=] { return wc2d(p); });
    conform_model({"LHE-2D", {}, 1e-4}, [=] { return lhe2d(p); });
    // The width across orientations goes with the height, so only squares transpose; and the
    // published filters single out the horizontal.
    const Subject lifted{"3D",
                         {},
                         preset == FieldPreset::paper ? 1e-4 : -1,
                         "no excuse",
                         random_image<float>(40, 40)};
    conform_model(lifted, [=] { return wc3d(p); });
    conform_model(lifted, [=] { return lhe3d(p); });
  }
  conform_model({"narrow LHE", {}, 1e-5}, [] { return lhe2d({.sigma_omega = 1, .steps = 2}); });
  conform_model({"general", {}, 1e-4},
                [] { return general_lhe3d(GeneralParameters::fitted_3d(8)); });
}

TEST_CASE("the ODOG family and scale space conform", "[threads]") {
  for (const auto make : {odog, lodog, flodog})
    conform_model({"ODOG", {}, 1e-4}, [=] { return make(2); });
  conform_model({"scale space", {}, 1e-5}, [] { return ScaleSpace(); });
  conform_model({"noisy scale space", {}}, [] {
    return ScaleSpace({.sampling = 1}, Chain{QuantisedChannel(5), NoisyChannel(0.1)});
  });
}

TEST_CASE("the edges model and its parts conform", "[threads]") {
  for (const double ppd : {7.0, 21.0})
    conform_model({"edges", {}, 1e-4}, [=] { return edges({.ppd = ppd}); });
  conform({"edge lift", {}, 1e-4},
          [](const auto& image) -> Picture { return EdgeLift().project(EdgeLift().lift(image)); });
  conform({"screened Poisson", {}, 1e-5},
          [](const auto& image) -> Picture { return screened_poisson(image, 3); });
  conform({"fill in", {}, 1e-5},
          [](const auto& image) -> Picture { return fill_in(image, image); });
  conform({"oriented Gaussian", {}, -1}, [](const auto& image) -> Picture {
    Volume<float> field = EdgeLift().lift(image);
    OrientedGaussian().smooth(field);
    return field.plane(1);
  });

  const Picture image = random_image<float>(24, 31);
  const OptionSuite<EdgesOptions> suite{{}, [&](const auto& o) { return edges(o)(image).percept; }};
  OPTION(suite, ppd, 20, -1);
  OPTION(suite, offset, 2, -1);
  OPTION(suite, frequency, 2, -1);
  OPTION(suite, order, 4, -1);
  OPTION(suite, tuning, 2, -1);
  OPTION(suite, blur, 0.1, -1);
  OPTION(suite, floor, 0.5, -1);
  OPTION(suite, along, 1, -1);
  OPTION(suite, across, 0.5, -1);
  OPTION(suite, steepness, 1, -1);
  OPTION(suite, reach, 1, -1);
  OPTION(suite, crowd, 0.3, -1);
  OPTION(suite, crowding, 1, -1);
  OPTION(suite, border, 0.1, -1);
  OPTION(suite, spread, 0.1, -1);
  OPTION(suite, barrier, 0.1, -1);
  OPTION(suite, strength, 1, -1);
}

TEST_CASE("a user's parts fit, and their exceptions reach the caller", "[threads]") {
  set_threads(4);
  const Picture image = random_image<float>(9, 9);
  CHECK_THROWS_AS(NeuralField(CakeLift(), BrokenKernel(), WilsonCowan())(image), std::domain_error);
  const auto with = [&](auto interaction) {
    return NeuralField(IdentityLift(), GaussianKernel(), interaction)(image).percept;
  };
  CHECK(max_error(with(Inhibition()), with(WilsonCowan())) < 1e-6);
  CHECK_THROWS_WITH(lhe2d()(255 * image), mentions("rescale"));
}

TEST_CASE("the options of the brightness models") {
  const Picture image = random_image<float>(24, 31);
  const OptionSuite<FieldParameters> field{{},
                                           [&](const auto& p) { return lhe3d(p)(image).percept; }};
  OPTION(field, sigma_mu, 3, -1);
  OPTION(field, sigma_omega, 3, INFINITY);
  OPTION(field, lambda, 0.5, 50);
  OPTION(field, m, 2, 0);
  OPTION(field, orientations, 8, 0);
  OPTION(field, dt, 0.1, 0);
  OPTION(field, steps, 1, -1);
  OPTION(field, slope, 8, 0);
  CHANGES(field, preset, FieldPreset::published);
  const OptionSuite<NeuralFieldOptions> parts{
      {}, [&](const auto& o) {
        return NeuralField(IdentityLift(), GaussianKernel(), Lhe(), o)(image).percept;
      }};
  OPTION(parts, stepping.max_steps, 1, 0);
  OPTION(parts, stepping.tolerance, 0.5, -1);
  CHANGES(parts, rescale, true);
  const OptionSuite<GeneralParameters> general{
      {.ppd = 4}, [&](const auto& p) { return general_lhe3d(p)(image).percept; }};
  OPTION(general, ppd, 3, 0);
  OPTION(general, slope, 8, 0);
  OPTION(general, mean_width, 1, -1);
  CHANGES(general, widths, {1, 2, 3});
  CHANGES(general, weights, {1, 2, 3});

  const auto run_odog = [&](const OdogOptions& o) { return Odog(o)(image).percept; };
  const OptionSuite<OdogOptions> local{{.ppd = 3, .normalisation = Normalisation::local}, run_odog};
  OPTION(local, ppd, 2, 0);
  OPTION(local, display, 12, -1);
  OPTION(local, n, 1, 0);
  const OptionSuite<OdogOptions> by_scale{{.ppd = 3, .normalisation = Normalisation::per_scale},
                                          run_odog};
  OPTION(by_scale, k, 2, 0);
  OPTION(by_scale, m, 3, 0);

  const OptionSuite<ScaleSpaceOptions> scales{
      {}, [&](const auto& o) { return ScaleSpace(o, NoisyChannel(0.1))(image).percept; }};
  OPTION(scales, tau, 2, 0);
  OPTION(scales, ratio, 3, 1);
  OPTION(scales, order, 3, -1);
  OPTION(scales, fine_rungs, 2, 0);
  OPTION(scales, saturation, 0.01, 0);
  OPTION(scales, sampling, 1, -1);
  CHANGES(scales, wiring, Wiring::paper);
  CHANGES(scales, field, ReceptiveField::difference_of_gaussians);
  CHANGES(scales, weights, LadderWeights::printed);
  CHANGES(scales, seed, 1);
}
