#include <percept/stimuli/battery.hpp>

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

}  // namespace

Generators brightness_stimuli() {
  Generators list;
  for (const auto& recipe : stimuli::battery_recipes()) {
    list.push_back(
        {recipe.name, "Battery, in degrees (" + recipe.source + ")", maker<BatteryFigure>(recipe)});
  }
  return list;
}

}  // namespace catalogue
