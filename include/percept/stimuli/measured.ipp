// The definitions of measured.hpp.
#pragma once

#include <percept/core/detail/abi.hpp>
#include <percept/stimuli/detail/published_figures.hpp>
#include <percept/stimuli/detail/rasterise.hpp>
#include <percept/stimuli/measured.hpp>

namespace percept::inline PERCEPT_ABI {

template <Real T>
Trial<T> MeasuredRecipe::draw(double ppd) const {
  return {detail::rasterise<T>(figure_, ppd), name, family, 1, source, ppd, true, exceeds};
}

namespace stimuli {

PERCEPT_INLINE std::vector<MeasuredRecipe> measured_recipes() {
  using namespace detail::figures;
  const auto allaham = [](int agree, int disagree) {
    return detail::concat("Allaham 2022: ", agree, " observers to ", disagree, ", of 16");
  };
  const auto share = [](int percent) {
    return detail::concat("Murray 2020: ", percent, "% of the answers of 20 observers");
  };
  // clang-format off
  return {
      {"rhs-we-thick", "white", allaham(15, 0), robinson::white()},
      {"rhs-we-anderson", "white", allaham(15, 0), robinson::anderson()},
      {"rhs-we-zigzag", "white", allaham(15, 0), robinson::zigzag()},
      {"rhs-we-radial-thick", "wheel", allaham(10, 1), robinson::radial(9, 128, 256)},
      {"rhs-we-radial-thin", "wheel", allaham(11, 0), robinson::radial(21, 160, 224)},
      {"rhs-we-circular05", "rings", allaham(15, 1), robinson::circular()},
      {"rhs-sbc-large", "simultaneous", allaham(9, 0), robinson::simultaneous()},
      {"rhs-todorovic-equal", "junction", allaham(13, 1), robinson::todorovic(256, -25)},
      {"rhs-todorovic-in-small", "junction", allaham(14, 0), robinson::todorovic(96, -26)},
      {"rhs-checkerboard-016", "checkerboard", allaham(14, 0), robinson::fine_checks()},
      {"rhs-checkerboard-21", "checkerboard", allaham(14, 1), robinson::coarse_checks()},
      {"rhs-benary-cross", "junction", allaham(12, 0), robinson::benary()},
      {"domijan-grating", "lines", allaham(10, 2), domijan::grating()},
      {"domijan-bullseye", "rings", allaham(14, 1), domijan::bullseye()},
      {"domijan-white", "white", allaham(15, 0), domijan::white()},
      {"domijan-todorovic", "junction", allaham(14, 0), domijan::todorovic()},
      {"domijan-checkerboard-extended", "checkerboard", allaham(11, 1), domijan::crosses()},
      {"murray-simcon", "simultaneous", share(92), murray::simultaneous()},
      {"murray-white", "white", share(95), murray::white()},
      {"murray-snake", "snake", share(96), murray::snake(7.0 / 12, {0.5, 10.0 / 12}, {5.0 / 12, 1}),
       {"murray-snake-control", "murray-simcon"}},
      {"murray-snake-control", "snake", share(80), murray::snake(0.7, {0.6, 1}, {1, 0.6})}};
  // clang-format on
}

template <Real T>
std::vector<Trial<T>> measured_battery(const MeasuredOptions& options) {
  std::vector<Trial<T>> trials;
  for (const MeasuredRecipe& recipe : measured_recipes())
    trials.push_back(recipe.draw<T>(options.ppd));
  for (auto& trial : white_in_noise_trials<T>(options.ppd, options.noise_samples, options.seed))
    trials.push_back(std::move(trial));
  for (auto& trial : contrast_match_trials<T>(options.ppd)) trials.push_back(std::move(trial));
  return trials;
}

}  // namespace stimuli
}  // namespace percept::inline PERCEPT_ABI
