// The definitions of fit.hpp.
#pragma once

#include <percept/analysis/detail/fit_search.hpp>
#include <percept/analysis/fit.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

/// As many families as there are, drawn with replacement.
inline FamilyCounts resampled(FamilyCounts families, Random& random) {
  for (auto& family : families) family.second = 0;
  for (std::size_t n = 0; n < families.size(); ++n)
    std::next(families.begin(), random.below(std::ssize(families)))->second += 1;
  return families;
}

inline Interval middle(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  const std::size_t tail = values.size() / 20;
  return {values[tail], values[values.size() - 1 - tail]};
}

/// score() on the trials that are in no series.
template <Real T>
Score score_directions(const Vector<double>& effects, const std::vector<Trial<T>>& trials,
                       const std::vector<TrialKind>& kinds) {
  std::vector<Index> places;
  std::vector<TrialKind> their_kinds;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    if (!trials[i].series.empty()) continue;
    places.push_back(Index(i));
    their_kinds.push_back(kinds[i]);
  }
  return score(effects(places), expected_effects(trials)(places), their_kinds);
}

}  // namespace detail

template <Real T>
FitResult fit(const std::vector<FitRange>& ranges, const EffectsFunction& effects,
              const std::vector<Trial<T>>& trials, double ppd, const FitOptions& options,
              const Progress& progress) {
  return fit_experiments(ranges, effects, trials, {}, ppd, options, progress);
}

template <Real T>
FitResult fit_experiments(const std::vector<FitRange>& ranges, const EffectsFunction& effects,
                          const std::vector<Trial<T>>& trials,
                          const std::vector<Experiment<T>>& experiments, double ppd,
                          const FitOptions& options, const Progress& progress) {
  detail::require_at_least("the number of parameters", ranges.size(), 1);
  detail::require_at_least("iterations", options.iterations, 1);
  detail::require_at_least("samples", options.samples, 0);
  if (options.resamples != 0) detail::require_within("resamples", options.resamples, 20, 1e6);
  const Vector<double> expected = expected_effects(trials);
  detail::require_finite("the expected effects", expected);
  for (const Trial<T>& trial : trials) detail::require_within("sem", trial.sem, 0, 1e100);
  const std::vector<TrialKind> kinds = trial_kinds(trials, ppd);
  const std::vector<Judgement> questions = judge(expected, trials);
  detail::FamilyCounts families;
  for (const Trial<T>& trial : trials) {
    if (trial.expected != 0) families[trial.family] = 1;
  }
  std::vector<std::string> family_of;  // Each of the effects.
  family_of.reserve(trials.size());
  for (const Trial<T>& trial : trials) family_of.push_back(trial.family);
  for (const Experiment<T>& experiment : experiments) {
    for (const Condition<T>& condition : experiment.conditions) {
      family_of.insert(family_of.end(), condition.readings.size(), condition.family);
      families[condition.family] = 1;
    }
  }
  detail::require_at_least("the number of families of illusions", families.size(), 2);
  for (const Trial<T>& trial : trials) families[trial.family] = 1;
  const auto loss_on = [&](const detail::FamilyCounts& counts) {
    return detail::FitLoss(options.target, trials, kinds, questions, counts, {experiments, counts});
  };

  detail::FitSearch search(ranges, effects, std::ssize(family_of), options);
  Index done = 0;
  const auto tick = [&] {
    report(progress, {"fitting", done++, (std::ssize(families) + 1) * options.iterations});
  };
  const detail::FitLoss whole = loss_on(families);
  const auto best = search.minimise(whole, tick);
  FitResult result{search.values(best), search.run(best), search.run(best), {}, {}, 0, questions};
  result.factor = whole.factor(result.effects);
  for (const auto& family : families) {
    detail::FamilyCounts others = families;
    others[family.first] = 0;
    const detail::FitLoss loss = loss_on(others);
    Vector<double> found = search.run(search.minimise(loss, tick));
    found.head(expected.size()) *= loss.factor(found);
    for (Index i = 0; const std::string& name : family_of) {
      if (name == family.first) result.held_out[i] = found[i];
      ++i;
    }
    // Both sides of a comparison must come from one set of parameters.
    for (std::size_t i = 0;
         const Judgement& judgement : judge(found.head(expected.size()), trials)) {
      if (trials[judgement.trial].family == family.first) result.judgements[i] = judgement;
      ++i;
    }
  }
  result.fitted = detail::score_directions(result.effects, trials, kinds);
  result.cross_validated = detail::score_directions(result.held_out, trials, kinds);
  result.runs = search.runs();

  std::vector<std::vector<double>> drawn(options.resamples == 0 ? 0 : ranges.size());
  Random random(options.seed, 1);
  for (Index n = 0; n < options.resamples; ++n) {
    report(progress, {"resampling", n, options.resamples});
    const detail::FitLoss loss = loss_on(detail::resampled(families, random));
    for (std::size_t i = 0;
         const double x : search.values(search.minimise_linear(loss, whole, best)))
      drawn[i++].push_back(x);
  }
  for (const std::vector<double>& values : drawn)
    result.intervals.push_back(detail::middle(values));
  return result;
}

template <Real T>
Interval share_interval(const std::vector<Judgement>& judgements,
                        const std::vector<Trial<T>>& trials, Index resamples, std::uint64_t seed) {
  detail::require_at_least("the number of judgements", judgements.size(), 1);
  detail::require_within("resamples", resamples, 20, 1e6);
  detail::FamilyCounts families;
  for (const Judgement& judgement : judgements) {
    detail::require_within("a judgement's trial", judgement.trial, 0, std::ssize(trials) - 1);
    families[trials[judgement.trial].family] = 1;
  }
  Random random(seed, 2);
  std::vector<double> shares;
  for (Index n = 0; n < resamples; ++n) {
    const detail::FamilyCounts counts = detail::resampled(families, random);
    double right = 0;
    double total = 0;
    for (const Judgement& judgement : judgements) {
      const double count = counts.at(trials[judgement.trial].family);
      right += judgement.right ? count : 0;
      total += count;
    }
    shares.push_back(right / total);
  }
  return detail::middle(shares);
}

}  // namespace percept::inline PERCEPT_ABI
