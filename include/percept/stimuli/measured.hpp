/// \file
/// Brightness illusions whose direction or size was measured on people.
///
/// - Allaham (2022), "Investigating inter-individual differences in human brightness perception",
///   bachelor's thesis, TU Berlin: 16 observers on figures of Robinson, Hammon & de Sa (2007) and
///   Domijan (2015).
/// - Murray (2020), Journal of Vision 20(7):28: 20 observers.
/// - The matches of stimuli/matches.hpp.
///
/// The figures are drawn from their geometry. Target 1 is the one that was seen as brighter.
#pragma once

#include <percept/stimuli/detail/brightness_figures.hpp>
#include <percept/stimuli/matches.hpp>

namespace percept::inline PERCEPT_ABI {

/// A published figure whose direction was measured, not yet drawn.
class MeasuredRecipe {
 public:
  /// \cond
  MeasuredRecipe(std::string_view title, std::string_view group, std::string_view citation,
                 detail::figures::Figure figure, std::vector<std::string> smaller = {})
      : name(title),
        family(group),
        source(citation),
        exceeds(std::move(smaller)),
        figure_(std::move(figure)) {}
  /// \endcond

  std::string name;                  ///< As `percept stimulus` takes it.
  std::string family;                ///< The group that cross-validation leaves out together.
  std::string source;                ///< Who measured it, and what they found.
  std::vector<std::string> exceeds;  ///< Figures in which the same people saw a smaller effect.

  /// The figure at its measured size, with `ppd` pixels to the degree, from 8 to 256.
  template <Real T>
  Trial<T> draw(double ppd = 32) const;

 private:
  detail::figures::Figure figure_;
};

/// Options of stimuli::measured_battery().
struct MeasuredOptions {
  double ppd = 32;          ///< Pixels per degree, from 8 to 256.
  Index noise_samples = 2;  ///< For each frequency of noise; each is shown with both polarities.
  std::uint64_t seed = 0;   ///< Of that noise.
};

namespace stimuli {

/// The 21 figures whose direction was measured.
std::vector<MeasuredRecipe> measured_recipes();

/// Those figures, then white_in_noise_trials() and contrast_match_trials().
template <Real T>
std::vector<Trial<T>> measured_battery(const MeasuredOptions& options = {});

}  // namespace stimuli
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/stimuli/measured.ipp>
#endif
