#include <percept/analysis/fit.hpp>
#include <percept/stimuli/battery.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

TEST_CASE("the battery is balanced, and its targets are physically equal") {
  const BatteryOptions options =
      GENERATE(BatteryOptions{.ppd = 16},
               BatteryOptions{.ppd = 23, .scale = 0.8, .contrast = 0.5, .margin = 0});
  const auto trials = stimuli::battery<double>(options);
  const auto kinds = trial_kinds(trials, options.ppd);
  Vector<double> surround(std::ssize(trials));
  for (Index i = 0; const auto& trial : trials) {
    CAPTURE(trial.name);
    CHECK(target_difference(trial.image, trial.mask) == Approx(0).margin(1e-12));
    CHECK_THAT(trial.source, mentions("model-labelled"));
    surround[i++] = surround_difference(trial, options.ppd);
  }
  const Score contrast = score(-surround, expected_effects(trials), kinds);
  CHECK(contrast.contrast.right == 17);
  CHECK(contrast.assimilation.right == 0);
  CHECK(contrast.assimilation.total == 19);
  CHECK(contrast.controls.right == 4);
}

TEST_CASE("no effect, a failure and a large effect on a control are all wrong") {
  const Vector<double> effects{{2, 0, NAN, -2, 0.1, 0.2}};
  const Vector<double> expected{{1, 1, 1, -3, 0, 0}};
  CHECK(
      (agreement(effects, expected) == Eigen::ArrayX<bool>{{true, false, false, true, true, false}})
          .all());
}

TEST_CASE("a fit recovers the parameters behind measured magnitudes") {
  auto trials = stimuli::battery<float>({.ppd = 16, .margin = 0});
  const Eigen::ArrayXXd features = random_image<double>(40, 3) - 0.5;
  const EffectsFunction effects = [&](const std::vector<double>& v) -> Vector<double> {
    return features.col(0) + v[0] * features.col(1) + (v[1] * features.col(2)).sin();
  };
  for (Index i = 0; auto& trial : trials) trial.expected = 7 * effects({-1.5, 2})[i++];
  const FitResult found = fit({{"a", -3, 3}, {"b", 0.3, 5}}, effects, trials, 16,
                              {.target = FitTarget::magnitudes, .iterations = 20});
  CHECK(found.values[0] == Approx(-1.5).margin(0.02));
  CHECK(found.values[1] == Approx(2).margin(0.02));
  CHECK(max_error(found.held_out, expected_effects(trials)) < 0.1);
}

TEST_CASE("cross-validation exposes a model with a parameter for each family") {
  auto trials = stimuli::battery<float>({.ppd = 16, .margin = 0});
  trials.resize(36);
  for (int i = 0; auto& trial : trials) trial.family = std::to_string(i++ % 3);
  const EffectsFunction effects = [](const std::vector<double>& v) -> Vector<double> {
    return Eigen::Vector3d(v.data()).replicate(12, 1);
  };
  const FitResult found =
      fit({{"a", -1, 1, -0.1}, {"b", -1, 1, -0.1}, {"c", -1, 1, -0.1}}, effects, trials, 16);
  CHECK(found.fitted.illusions.right == 36);
  CHECK(found.cross_validated.illusions.right == 0);
  trials.resize(1);
  CHECK_THROWS_WITH(fit({{"a", -1, 1}}, effects, trials, 16), mentions("families"));
}
