#include <percept/analysis/fit.hpp>
#include <percept/stimuli/battery.hpp>
#include <percept/stimuli/jitter.hpp>
#include <percept/stimuli/measured.hpp>
#include <percept/transforms/fft.hpp>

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
  CHECK(contrast.contrast.right == 16);
  CHECK(contrast.assimilation.right == 0);
  CHECK(contrast.assimilation.total == 20);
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

namespace {

/// Trials on a tiny figure, each a family of its own.
std::vector<Trial<float>> plain_trials(const std::vector<double>& expected) {
  const Stimulus<float> figure{Image<float>{{0, 0.5, 0, 1, 0.5, 1}}, Mask{{0, 1, 0, 0, 2, 0}}};
  std::vector<Trial<float>> trials;
  for (const double value : expected) {
    const std::string name = std::to_string(trials.size());
    trials.push_back({figure, name, name, value});
  }
  return trials;
}

struct Seen {
  Image<float> percept;
};

}  // namespace

TEST_CASE("the measured battery has equal targets at any resolution") {
  const double ppd = GENERATE(16.0, 23.3);
  const auto trials = stimuli::measured_battery<float>({.ppd = ppd, .noise_samples = 1});
  const auto same = [](const Image<float>& image) { return Seen{image}; };
  CHECK(predicted_effects(same, trials).cwiseAbs().maxCoeff() == 0);
  CHECK(judge(expected_effects(trials), trials).size() == 23);
  for (const auto& trial : trials) {
    CAPTURE(trial.name);
    CHECK((trial.measured && trial.ppd == ppd));
    // Checks of every size assimilate.
    if (trial.name.starts_with("rhs-checker")) CHECK(border_difference(trial) > 0.9);
  }
}

TEST_CASE("the noise has the stated power and band, and one pattern at any resolution") {
  const auto noise = [](double ppd, double cpd) -> Image<double> {
    return stimuli::white_in_noise<double>({.ppd = ppd, .noise_cpd = cpd}).image -
           stimuli::white_in_noise<double>({.ppd = ppd, .noise_cpd = 0}).image;
  };
  const Image<double> native = noise(31.28, 3 * 32 * 31.28 / 1024);  // 48 cycles to the display.
  CHECK(88 * std::sqrt(native.square().mean()) == Approx(4.4));
  const Image<double> power = Fft<double>(512, 512).forward(native).abs2();
  CHECK(power(0, 32) / power(48, 0) == Approx(0.5));
  CHECK(power(64, 0) / power(0, 48) == Approx(0.5));
  CHECK(max_error(noise(31.28 / 2, 1),
                  noise(31.28, 1)(Eigen::seq(0, 511, 2), Eigen::seq(0, 511, 2))) < 1e-12);
}

TEST_CASE("showings are pooled by target, and each trial has its own resolution") {
  auto trials = plain_trials({1, 1});
  trials[1].ppd = 5;
  trials[1].repeats = {{Image<float>{{0.9F, 0}}, Mask{{1, 0}}}};
  const auto make = [](double ppd) {
    return [=](const Image<float>& image) { return Seen{float(ppd) * image.square()}; };
  };
  CHECK(predicted_effects(make, trials, 2)[1] == Approx(5 * (0.81 - 0.25) / 2));
  trials[1].mask = trials[1].mask.min(1);
  CHECK_THROWS_WITH(predicted_effects(make, trials, 2), mentions("no target 2"));
}

TEST_CASE("comparisons go by the seen direction, and series by correlation") {
  auto trials = plain_trials({-1, 1, 1, 1, 2, 3});
  trials[0].exceeds = {"1", "2"};
  for (std::size_t i = 3; i < 6; ++i) trials[i].series = "sizes";
  const Vector<double> effects{{-2, 1, 3, 1, 3, 2}};
  const auto judgements = judge(effects, trials);
  REQUIRE(judgements.size() == 5);
  CHECK((judgements[3].right && !judgements[4].right && judgements[4].smaller == 2));
  CHECK(correlations(effects, trials).at(0).r == Approx(0.5));
  CHECK(std::isnan(correlations(Vector<double>::Ones(6), trials).at(0).r));

  const auto variants = stimuli::jittered(trials, 16, 2, 0.5);
  CHECK(judge(effects.head(3), variants).size() == 5);
  CHECK((variants[0].ppd == 8 && variants[0].image(0, 0) == 0.25F));
  trials[0].exceeds = {"nothing"};
  CHECK_THROWS_WITH(judge(effects, trials), mentions("nothing"));
}

TEST_CASE("a fit learns from comparisons and series, but not from those that it leaves out") {
  auto trials = plain_trials({1, 1, 1, 1, 2, 3});
  trials[0].exceeds = {"1"};
  for (std::size_t i = 3; i < 6; ++i) trials[i].series = trials[i].family = "sizes";
  const EffectsFunction effects = [](const std::vector<double>& v) {
    return Vector<double>{{3 + v[0], 3 - v[0], 3, 1, 2 + v[1], 3}};
  };
  const FitResult found = fit({{"a", -1, 1, -0.1}, {"b", -3, 3, 2}}, effects, trials, 1);
  CHECK(found.values[0] > 0);
  CHECK(std::abs(found.values[1]) < 0.5);
  CHECK(!found.judgements.back().right);
  CHECK(found.held_out[4] > found.held_out[5]);
}

TEST_CASE("bootstrap intervals are as wide as theory says") {
  // A regression whose slope, the ratio of two coefficients, has a standard error of 0.3 / sqrt(n).
  constexpr Index n = 60;
  Random random(1);
  const Eigen::ArrayXd x = Eigen::Array2d(-1, 1).replicate(n / 2, 1);
  Eigen::ArrayXd y(n);
  for (double& value : y) value = 1 + 0.3 * random.normal();
  const auto trials = plain_trials({y.begin(), y.end()});
  const EffectsFunction effects = [&](const std::vector<double>& v) -> Vector<double> {
    return 1 + v[0] * x;
  };
  const FitResult found = fit({{"slope", -1, 1}}, effects, trials, 1,
                              {.target = FitTarget::magnitudes, .resamples = 400});
  const auto [low, high] = found.intervals.at(0);
  CHECK((low < found.values[0] && found.values[0] < high));
  CHECK(high - low == Approx(2 * 1.645 * 0.3 / std::sqrt(n)).epsilon(0.25));

  const Interval share = share_interval(judge(x, trials), trials);
  CHECK(share.high - share.low == Approx(2 * 1.645 * 0.5 / std::sqrt(n)).epsilon(0.15));
}
