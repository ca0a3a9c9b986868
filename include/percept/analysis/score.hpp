/// \file
/// How often a model predicts the direction that people report.
#pragma once

#include <percept/core/measures.hpp>
#include <percept/core/progress.hpp>
#include <percept/stimuli/stimulus.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept::inline PERCEPT_ABI {

/// What an illusion shows, judged by the targets' immediate surrounds.
enum class TrialKind {
  contrast,      ///< The target in the darker surround looks brighter.
  assimilation,  ///< The target in the lighter surround does.
  neither,       ///< The surrounds are equally light, and yet the targets differ.
  control,       ///< The targets look the same.
};

/// The kind's name.
constexpr std::string_view to_string(TrialKind kind) {
  constexpr std::string_view names[] = {"contrast", "assimilation", "neither", "control"};
  return names[int(kind)];
}

/// The surround of target 1 minus that of target 2, each weighted by a Gaussian of a quarter of a
/// degree. This is the prediction of the rule "always assimilation", and its negative that of
/// "always contrast".
template <Real T>
double surround_difference(const Stimulus<T>& stimulus, double ppd);

/// The same over all showings of a trial, at its own `ppd` if it has one.
template <Real T>
double surround_difference(const Trial<T>& trial, double ppd);

/// The mean of the pixels that touch a side of target 1, minus that for target 2: the prediction of
/// the rule "the lighter border wins".
template <Real T>
double border_difference(const Trial<T>& trial);

/// The kind of each trial.
template <Real T>
std::vector<TrialKind> trial_kinds(const std::vector<Trial<T>>& trials, double ppd) {
  std::vector<TrialKind> kinds;
  for (const Trial<T>& trial : trials) {
    const double agreement = trial.expected * surround_difference(trial, ppd);
    using enum TrialKind;
    kinds.push_back(trial.expected == 0 ? control
                    : agreement < 0     ? contrast
                    : agreement > 0     ? assimilation
                                        : neither);
  }
  return kinds;
}

/// Target 1 minus target 2 in `percept`, or 0 if that is within rounding of its range.
template <ImageLike E>
double predicted_effect(const E& percept, const Mask& mask) {
  const double difference = target_difference(percept, mask);
  return std::abs(difference) > 1e-5 * double(percept.maxCoeff() - percept.minCoeff()) ? difference
                                                                                       : 0;
}

namespace detail {

/// Target 1 minus target 2 of `level(showing, label)`, each averaged over the showings that have
/// it.
template <Real T>
double pooled_difference(const Trial<T>& trial,
                         const std::function<double(const Stimulus<T>&, int)>& level);

template <Real T>
double trial_effect(const Trial<T>& trial,
                    const std::function<Image<double>(const Image<T>&)>& see);

}  // namespace detail

/// The effect over all showings of `trial`. `model` takes an image to a result with a `percept`.
template <Real T, std::invocable<const Image<T>&> M>
double predicted_effect(const M& model, const Trial<T>& trial) {
  if (trial.repeats.empty()) return predicted_effect(model(trial.image).percept, trial.mask);
  return detail::trial_effect<T>(trial, [&](const Image<T>& image) -> Image<double> {
    return model(image).percept.template cast<double>();
  });
}

/// predicted_effect() for each trial. `model` takes an image to a result with a `percept`.
template <Real T, std::invocable<const Image<T>&> M>
Vector<double> predicted_effects(const M& model, const std::vector<Trial<T>>& trials) {
  Vector<double> effects(std::ssize(trials));
  parallel_for(effects.size(),
               [&](Index i) { effects[i] = predicted_effect(model, trials[std::size_t(i)]); });
  return effects;
}

/// The same for trials that differ in resolution. `make(ppd)` returns the model for a trial's own
/// pixels per degree, or for `ppd` where it has none.
template <Real T, std::invocable<double> Make>
Vector<double> predicted_effects(const Make& make, const std::vector<Trial<T>>& trials,
                                 double ppd) {
  Vector<double> effects(std::ssize(trials));
  parallel_for(effects.size(), [&](Index i) {
    const Trial<T>& trial = trials[std::size_t(i)];
    effects[i] = predicted_effect(make(trial.ppd_or(ppd)), trial);
  });
  return effects;
}

/// What people report for each trial.
template <Real T>
Vector<double> expected_effects(const std::vector<Trial<T>>& trials) {
  return Vector<double>::NullaryExpr(std::ssize(trials),
                                     [&](Index i) { return trials[std::size_t(i)].expected; });
}

/// Whether each effect is right. An illusion needs the expected sign. A control needs less than a
/// tenth of the mean size of the effects on the illusions, since models differ in their units. NaN,
/// for a model that failed, is wrong.
Eigen::ArrayX<bool> agreement(const Vector<double>& effects, const Vector<double>& expected);

/// So many right out of so many.
struct Tally {
  Index right = 0;  ///< Trials predicted.
  Index total = 0;  ///< Trials shown.
};

/// A model's record.
struct Score {
  Tally illusions;     ///< Every trial but the controls.
  Tally contrast;      ///< Those of TrialKind::contrast.
  Tally assimilation;  ///< Those of TrialKind::assimilation.
  Tally controls;      ///< Those that should show nothing.
  /// The cosine between predicted and expected effects, which matters if those are magnitudes.
  double cosine = 0;
};

/// Tallies agreement() by kind.
Score score(const Vector<double>& effects, const Vector<double>& expected,
            const std::vector<TrialKind>& kinds);

/// The record of `model` on `trials`, which have `ppd` pixels to the degree.
template <Real T, std::invocable<const Image<T>&> M>
Score score(const M& model, const std::vector<Trial<T>>& trials, double ppd) {
  return score(predicted_effects(model, trials), expected_effects(trials),
               trial_kinds(trials, ppd));
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/analysis/score.ipp>
#endif
