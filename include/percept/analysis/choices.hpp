/// \file
/// Fitting a model to trial-by-trial choices between two targets, by maximum likelihood.
///
///     P(target 1 is chosen) = lapse / 2 + (1 - lapse) Phi(effect / noise)
///
/// The effect is the model's, on that trial's stimulus. The noise and the lapse rate are fitted
/// along with its parameters (Wichmann & Hill 2001), by Fisher's scoring with Levenberg's damping.
#pragma once

#include <percept/analysis/fit_options.hpp>
#include <percept/core/progress.hpp>

namespace percept::inline PERCEPT_ABI {

/// How often observers chose each target of one stimulus as the lighter.
struct Choices {
  Index first = 0;   ///< Target 1.
  Index second = 0;  ///< Target 2.
  /// Stimuli of one family are left out together. By default each is its own.
  std::string family{};
};

/// From an effect to a choice.
struct Psychometric {
  double noise = 1;  ///< The deviation of the noise on an effect, in the model's units.
  double lapse = 0;  ///< The share of trials on which the observer guesses; at most 0.2.

  /// The chance of choosing target 1.
  double operator()(double effect) const {
    return lapse / 2 + (1 - lapse) * std::erfc(-effect / noise / std::sqrt(2.0)) / 2;
  }
};

/// Options of fit_choices().
struct ChoiceOptions {
  Index iterations =
      8;              ///< At most. Each runs every stimulus once, and once more for each parameter.
  Index folds = 5;    ///< The families are dealt into at most so many; 0 for no cross-validation.
  Index samples = 0;  ///< Random starts to try besides the given one.
  std::uint64_t seed = 0;  ///< Of those starts, and of the deal.
};

/// What fit_choices() returns.
struct ChoiceFit {
  std::vector<double> values;  ///< Of the parameters.
  /// Their standard errors, from the Fisher information; infinite if the choices leave one open.
  std::vector<double> errors;
  Psychometric observer;   ///< Its noise and lapse rate.
  Vector<double> effects;  ///< For each stimulus.
  Vector<double> fitted;   ///< For each, the chance of choosing target 1.
  /// The same by a fit that left out its family; empty without cross-validation.
  Vector<double> held_out;
  Index runs = 0;  ///< Over the stimuli.
};

/// The logarithm of the likelihood of `choices`, where target 1 of each stimulus has these
/// `chances`.
double log_likelihood(const Vector<double>& chances, const std::vector<Choices>& choices);

/// Fits `ranges`, which may be none. `effects` gives one for each element of `choices`.
/// \throws InvalidArgument if there are no choices, or the model sees no effect in any stimulus.
ChoiceFit fit_choices(const std::vector<FitRange>& ranges, const EffectsFunction& effects,
                      const std::vector<Choices>& choices, const ChoiceOptions& options = {},
                      const Progress& progress = {});

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/analysis/choices.ipp>
#endif
