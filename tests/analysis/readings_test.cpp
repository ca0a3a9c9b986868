#include <numbers>
#include <percept/analysis/fit.hpp>
#include <percept/analysis/readings.hpp>
#include <percept/stimuli/experiments.hpp>
#include <percept/transforms/colour.hpp>

#include "support/catch.hpp"

using namespace percept;

namespace {

Observer<float> power_observer(double power) {
  return {[=](const Image<float>& image, double /*ppd*/) -> Image<double> {
            return image.cast<double>().pow(power);
          },
          [](const ColourImage<float>& image, double /*ppd*/) { return image.cast<double>(); }};
}

}  // namespace

TEST_CASE("an observer without illusions sets no shift, and a scale that follows its power") {
  for (const Experiment<float>& experiment :
       stimuli::experiments<float>({.ppd = 8, .brief = true})) {
    CAPTURE(experiment.name);
    const auto [values, found] = predict(power_observer(0.5), experiment);
    CHECK(found.all());
    for (Index i = 0; const Reading& reading : experiment.readings()) {
      const double root = std::sqrt(0.65 + 0.7435 * reading.x);
      const double scale = 100 * (root - std::sqrt(0.65)) / (std::sqrt(75) - std::sqrt(0.65));
      CHECK(values[i++] == Approx(experiment.name == "steps" ? scale : 0).margin(0.03));
    }
    if (experiment.in_colour())
      CHECK_THROWS_WITH(predict({power_observer(1).grey}, experiment), support::mentions("colour"));
  }
}

TEST_CASE("a misfit weighs each reading by its precision") {
  const Vector<double> values{{1, 5}};
  const Misfit found = misfit(values, {{"", 0, 0, 1}, {"", 0, 1, 2}});
  CHECK(found.rms == Approx(std::sqrt(17.0 / 2)));
  CHECK(found.weighted == Approx(2));
  CHECK(found.chi_square == Approx(2.5));
  CHECK(misfit(values, {{"", 0, 0, 1}, {"", 0, 1}}).weighted == found.rms);
}

TEST_CASE("the colour displays are as their papers describe them") {
  const Colour grey = xyz_space().from_rgb(stimuli::hue_colour(0, 0));
  CHECK(grey[0] / grey.sum() == Approx(0.310));
  for (const double hue : {-135.0, 0.0, 67.5}) {
    const Colour colour = stimuli::hue_colour(hue, 0.2);
    CHECK(xyz_space().from_rgb(colour)[1] == Approx(0.4).margin(1e-4));
    CHECK(stimuli::hue_of(colour) == Approx(hue).margin(1e-6));
  }
  CHECK(xyz_space().from_rgb(stimuli::hue_colour(90, 0.2))[2] / grey[2] == Approx(1.52));

  const auto [image, mask] = stimuli::colour_rings<float>({.ppd = 17});
  CHECK((to_cielab(target_mean(image, mask, 1)) - Colour(31.96, -5.02, -28.55)).abs().maxCoeff() <
        0.05);
  CHECK(double((mask == 2).count()) ==
        Approx(std::numbers::pi * (206 * 206 - 188 * 188) / 9).epsilon(0.02));
  const Index middle = image.rows() / 2;
  CHECK(image(middle, image.cols() / 2 - (400 - 180) / 3)[0] ==
        Approx(ColourRingsOptions().inner[0]));
  CHECK_THROWS_WITH(stimuli::equal_steps<float>({.ground = 0.3}), support::mentions("discs"));
}

TEST_CASE("a fit to readings weighs them by their errors, and keeps a family out of its own fold") {
  Experiment<float> experiment{"level", "x", "unit"};
  experiment.conditions = {{"a", "a", {}, 1, {{"", 0, 2, 1}}}, {"b", "b", {}, 1, {{"", 0, 7, 2}}}};
  const auto level = [](const std::vector<double>& x) -> Vector<double> {
    return Vector<double>::Constant(2, x[0]);
  };
  const FitResult found = fit_experiments<float>({{"level", 0, 10}}, level, {}, {experiment}, 1,
                                                 {.target = FitTarget::magnitudes});
  CHECK(found.values[0] == Approx(3).margin(0.01));
  CHECK(found.held_out[0] == Approx(7).margin(0.01));
  CHECK(found.held_out[1] == Approx(2).margin(0.01));
}
