// Fits the general LHE field again, within the ranges that gave its defaults. A few small figures
// and three rounds keep it short; `percept fit lhe2d` does the whole.
#include <iostream>
#include <percept/analysis/fit.hpp>
#include <percept/models/neural_field.hpp>
#include <percept/stimuli/battery.hpp>

using namespace percept;

int main() {
  std::vector<Trial<float>> trials;
  const auto recipes = stimuli::battery_recipes();
  for (std::size_t i = 0; i < recipes.size(); i += 8)
    trials.push_back(recipes[i].draw<float>({.ppd = 16}));

  const auto ranges = GeneralParameters::fit_ranges();
  const auto effects = [&](const std::vector<double>& values) {
    return predicted_effects(general_lhe2d(GeneralParameters{.ppd = 16}.with_fitted(values)),
                             trials);
  };
  const FitResult found = fit(ranges, effects, trials, 16, {.iterations = 3});
  for (std::size_t i = 0; i < ranges.size(); ++i)
    std::cout << ranges[i].name << ": " << found.values[i] << '\n';
  return 0;
}
