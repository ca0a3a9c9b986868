/// \file
/// One set of parameters for a whole battery, and how well that generalises to illusions of a
/// family that the fit has never seen.
///
/// Model runs are costly, so the search keeps a linear model of every trial's effect, minimises the
/// loss on it within a trust region, and corrects it after each run by Broyden's update.
#pragma once

#include <map>
#include <percept/analysis/fit_options.hpp>
#include <percept/analysis/judge.hpp>
#include <percept/core/detail/bindings.hpp>
#include <percept/core/random.hpp>
#include <percept/stimuli/experiment.hpp>
#include <set>

namespace percept::inline PERCEPT_ABI {

/// The middle 90% of a bootstrap distribution.
struct Interval {
  double low = 0;   ///< Its 5th percentile.
  double high = 0;  ///< Its 95th.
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
  Index runs = 0;         ///< Over the battery, for the fit and its cross-validation.
  /// Each by the fit that left out the family of its trial, and never saw this judgement.
  std::vector<Judgement> judgements{};
  /// For each parameter, over fits to families drawn with replacement. Those fits treat the effects
  /// as linear about `values`, which costs one more run for each parameter.
  std::vector<Interval> intervals{};
  double factor = 1;  ///< Takes `effects` to the units of the expected ones, as `held_out` is.

  /// What a structured binding takes.
  using Bound = detail::Members<&FitResult::values, &FitResult::effects, &FitResult::held_out,
                                &FitResult::fitted, &FitResult::cross_validated, &FitResult::runs,
                                &FitResult::judgements, &FitResult::intervals>;
};

/// Fits `ranges` to `trials`, which have `ppd` pixels to the degree, then again with each family
/// left out in turn. Comparisons and the correlation of each series count in the loss too.
template <Real T>
FitResult fit(const std::vector<FitRange>& ranges, const EffectsFunction& effects,
              const std::vector<Trial<T>>& trials, double ppd, const FitOptions& options = {},
              const Progress& progress = {});

/// fit(), to the readings of `experiments` too. `effects` returns each trial's effect and then the
/// values of predict() for each experiment; FitResult::effects and FitResult::held_out have that
/// layout too. Those values are in people's units, so no factor is applied to them.
///
/// Each experiment adds the mean of its squared errors in units of hypot(sem, doubt), with the
/// weight of a measured direction, which is twice that of any other. `trials` may be empty.
template <Real T>
FitResult fit_experiments(const std::vector<FitRange>& ranges, const EffectsFunction& effects,
                          const std::vector<Trial<T>>& trials,
                          const std::vector<Experiment<T>>& experiments, double ppd,
                          const FitOptions& options = {}, const Progress& progress = {});

/// How the share of right `judgements` varies when the families of `trials` are drawn with
/// replacement `resamples` times.
template <Real T>
Interval share_interval(const std::vector<Judgement>& judgements,
                        const std::vector<Trial<T>>& trials, Index resamples = 1000,
                        std::uint64_t seed = 0);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/analysis/fit.ipp>
#endif
