/// \file
/// What to fit, and how.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <percept/core/fit_range.hpp>
#include <string>
#include <vector>

namespace percept::inline PERCEPT_ABI {

/// What a fit tries to match.
enum class FitTarget {
  signs,       ///< The direction of each effect, with equal weight on each TrialKind of illusion.
  magnitudes,  ///< Their sizes, up to one positive factor, each weighted by 1 / Trial::sem^2.
};

/// Options of fit().
struct FitOptions {
  FitTarget target = FitTarget::signs;  ///< The loss.
  Index iterations = 8;                 ///< Runs over the battery for each fold, after the start.
  Index samples = 0;                    ///< Random starts to try besides the given one.
  std::uint64_t seed = 0;               ///< Of those starts, and of the bootstrap.
  Index resamples = 0;                  ///< Of the families, for intervals; 0 gives none.
};

/// Takes parameter values to each trial's effect; see predicted_effects().
using EffectsFunction = std::function<Vector<double>(const std::vector<double>&)>;

}  // namespace percept::inline PERCEPT_ABI
