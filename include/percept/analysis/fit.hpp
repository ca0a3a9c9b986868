/// \file
/// One set of parameters for a whole battery, and how well that generalises to illusions of a
/// family that the fit has never seen.
///
/// Model runs are costly, so the search keeps a linear model of every trial's effect, minimises the
/// loss on it within a trust region, and corrects it after each run by Broyden's update.
#pragma once

#include <map>
#include <percept/analysis/score.hpp>
#include <percept/core/random.hpp>
#include <set>

namespace percept {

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
  magnitudes,  ///< Their sizes, up to one positive factor.
};

/// Options of fit().
struct FitOptions {
  FitTarget target = FitTarget::signs;  ///< The loss.
  Index iterations = 8;                 ///< Runs over the battery for each fold, after the start.
  Index samples = 0;                    ///< Random starts to try besides the given one.
  std::uint64_t seed = 0;               ///< Of those starts.
};

/// What fit() returns.
struct FitResult {
  std::vector<double> values;  ///< Fitted to every trial.
  Vector<double> effects;      ///< Their predictions.
  /// For each trial, the prediction of a fit that left out its whole family, scaled to the units of
  /// the expected effects on the trials that the fit did see.
  Vector<double> held_out;
  Score fitted;           ///< Of `effects`, which flatters the model.
  Score cross_validated;  ///< Of `held_out`.
  Index runs = 0;         ///< Over the battery.
};

/// Takes parameter values to each trial's effect; see predicted_effects().
using EffectsFunction = std::function<Vector<double>(const std::vector<double>&)>;

/// Fits `ranges` to `trials`, which have `ppd` pixels to the degree, then again with each family
/// left out in turn.
template <Real T>
FitResult fit(const std::vector<FitRange>& ranges, const EffectsFunction& effects,
              const std::vector<Trial<T>>& trials, double ppd, const FitOptions& options = {},
              const Progress& progress = {});

}  // namespace percept

#ifndef PERCEPT_COMPILED
#include <percept/analysis/fit.ipp>
#endif
