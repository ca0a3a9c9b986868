/// \file
/// A battery of brightness illusions sized in degrees, with controls that should show nothing.
///
/// Every direction and citation here is model-labelled: recalled from the literature by a language
/// model, not checked against the papers, and not measured on observers. The figures follow the
/// cited ones in kind, not to the pixel. For measurements on people, see stimuli/measured.hpp.
#pragma once

#include <percept/core/detail/check.hpp>
#include <percept/stimuli/detail/brightness_figures.hpp>
#include <percept/stimuli/stimulus.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI {

/// Options of stimuli::battery().
struct BatteryOptions {
  double ppd = 32;      ///< Pixels per degree, from 16. Edges fall on pixels at multiples of 16.
  double scale = 1;     ///< A factor on every length. The directions are those reported near 1.
  double contrast = 1;  ///< A factor on every difference from mid-grey.
  double margin = 1;    ///< Mid-grey around each figure, in degrees.
};

/// One entry of the battery, not yet drawn.
class BatteryRecipe {
 public:
  /// \cond
  BatteryRecipe(std::string_view title, std::string_view group, std::string_view citation,
                detail::figures::Figure figure)
      : name(title), family(group), source(citation), figure_(std::move(figure)) {}
  /// \endcond

  std::string name;    ///< As `percept stimulus` takes it.
  std::string family;  ///< "control", or the group that cross-validation leaves out together.
  std::string source;  ///< Where the direction is reported.

  /// The stimulus and what people see in it.
  template <Real T>
  Trial<T> draw(const BatteryOptions& options = {}) const;

 private:
  detail::figures::Figure figure_;
};

namespace stimuli {

/// The entries of the battery: 16 of contrast, 20 of assimilation, and 4 controls.
std::vector<BatteryRecipe> battery_recipes();

/// The whole battery, drawn.
template <Real T>
std::vector<Trial<T>> battery(const BatteryOptions& options = {}) {
  std::vector<Trial<T>> trials;
  for (const BatteryRecipe& recipe : battery_recipes()) trials.push_back(recipe.draw<T>(options));
  return trials;
}

}  // namespace stimuli
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/stimuli/battery.ipp>
#endif
