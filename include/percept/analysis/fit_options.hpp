/// \file
/// What to fit, and how.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <percept/core/image.hpp>
#include <string>
#include <vector>

namespace percept::inline PERCEPT_ABI {

/// A parameter to fit.
struct FitRange {
  std::string name;  ///< For messages.
  double low = 0;    ///< Its smallest value.
  double high = 1;   ///< Its largest.
  /// By default the middle of the range. A start that was itself fitted to the trials would spoil
  /// the cross-validation.
  std::optional<double> start{};

  /// Ranges that are positive and span a factor of 8 or more are searched in the logarithm.
  bool logarithmic() const { return low > 0 && high >= 8 * low; }
};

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
