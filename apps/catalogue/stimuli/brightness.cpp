#include <percept/stimuli/battery.hpp>
#include <percept/stimuli/measured.hpp>

#include "catalogue/stimuli/figure.hpp"

namespace catalogue {
namespace {

namespace stimuli = percept::stimuli;

class BatteryFigure : public Generator {
 public:
  explicit BatteryFigure(percept::BatteryRecipe recipe) : recipe_(std::move(recipe)) {
    parameters.add("ppd", options_.ppd, "Pixels per degree");
    parameters.add("scale", options_.scale, "Factor on every length");
    parameters.add("contrast", options_.contrast, "Factor on the contrast");
    parameters.add("margin", options_.margin, "Grey around the figure, in degrees");
  }

  percept::Stimulus<double> draw() const override {
    auto trial = recipe_.draw<double>(options_);
    return {std::move(trial.image), std::move(trial.mask)};
  }

 private:
  percept::BatteryRecipe recipe_;
  percept::BatteryOptions options_;
};

class MeasuredFigure : public Generator {
 public:
  explicit MeasuredFigure(percept::MeasuredRecipe recipe) : recipe_(std::move(recipe)) {
    parameters.add("ppd", ppd_, "Pixels per degree");
  }

  percept::Stimulus<double> draw() const override {
    auto trial = recipe_.draw<double>(ppd_);
    return {std::move(trial.image), std::move(trial.mask)};
  }

 private:
  percept::MeasuredRecipe recipe_;
  double ppd_ = 32;
};

class WhiteInNoise : public Generator {
 public:
  WhiteInNoise() {
    parameters.add("ppd", options_.ppd, "Pixels per degree");
    parameters.add("noise-cpd", options_.noise_cpd,
                   "Centre of the noise, in cycles per degree; 0 for none");
    parameters.choice("on", bar_, {{"dark", Bar::dark}, {"light", Bar::light}},
                      "The bar that holds the target");
    parameters.add("bar", options_.bar, "Height of a bar, in degrees");
    parameters.add("bars", options_.bars, "How many bars");
    parameters.add("sample", sample_, "Which pattern of noise; by default the seed");
  }

  percept::Stimulus<double> draw() const override {
    if (sample_ < 0)
      throw percept::InvalidArgument(concat("sample is ", sample_, "; it must be at least 0"));
    percept::WhiteInNoiseOptions options = options_;
    options.on_dark = bar_ == Bar::dark;
    options.sample = std::uint64_t(sample_);
    return stimuli::white_in_noise<double>(options);
  }

 private:
  enum class Bar { dark, light };

  percept::WhiteInNoiseOptions options_;
  Bar bar_ = Bar::dark;
  Index sample_ = 0;
};

class ContrastMatch : public Generator {
 public:
  ContrastMatch() {
    parameters.add("ppd", ppd_, "Pixels per degree");
    parameters.add("strength", strength_, "Difference of the grounds' sRGB values, in percent");
  }

  percept::Stimulus<double> draw() const override {
    return stimuli::contrast_match<double>(strength_, ppd_);
  }

 private:
  double ppd_ = 32;
  double strength_ = 18;
};

}  // namespace

Generators brightness_stimuli() {
  Generators list;
  for (const auto& recipe : stimuli::battery_recipes()) {
    list.push_back(
        {recipe.name, "Battery, in degrees (" + recipe.source + ")", maker<BatteryFigure>(recipe)});
  }
  for (const auto& recipe : stimuli::measured_recipes())
    list.push_back(
        {recipe.name, "Measured (" + recipe.source + ")", maker<MeasuredFigure>(recipe)});
  list.push_back({"white-in-noise", "Measured (Betz et al. 2015): White's illusion under noise",
                  maker<WhiteInNoise>()});
  list.push_back({"contrast-match", "Measured (Makowski et al.): simultaneous contrast",
                  maker<ContrastMatch>()});
  return list;
}

}  // namespace catalogue
