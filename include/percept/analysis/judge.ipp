// The definitions of judge.hpp.
#pragma once

#include <algorithm>
#include <percept/analysis/judge.hpp>

namespace percept::inline PERCEPT_ABI {

PERCEPT_INLINE double detail::weighted_correlation(const Eigen::ArrayXd& a, const Eigen::ArrayXd& b,
                                                   const Eigen::ArrayXd& weights) {
  const auto standardised = [&](const Eigen::ArrayXd& all) -> Eigen::ArrayXd {
    const Eigen::ArrayXd values = (weights > 0).select(all, 0);
    const Eigen::ArrayXd centred = values - (weights * values).sum() / weights.sum();
    const double spread = (weights * centred.square()).sum();
    return centred / (spread > 1e-6 * (weights * values.square()).sum() ? std::sqrt(spread)
                                                                        : detail::not_a_number());
  };
  return (weights * standardised(a) * standardised(b)).sum();
}

template <Real T>
std::vector<Judgement> judge(const Vector<double>& effects, const std::vector<Trial<T>>& trials) {
  detail::require_length("effects", effects, std::ssize(trials));
  const Vector<double> expected = expected_effects(trials);
  // Controls are held against the typical effect, in which a series has no say.
  Vector<double> directed = effects;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    if (!trials[i].series.empty()) directed[Index(i)] = detail::not_a_number();
  }
  const Eigen::ArrayX<bool> right = agreement(directed, expected);
  std::vector<Judgement> judgements;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    if (trials[i].series.empty()) judgements.push_back({i, {}, right[Index(i)]});
  }
  const auto size = [&](std::size_t i) {
    return detail::seen_sign(trials[i].expected) * effects[Index(i)];
  };
  for (std::size_t i = 0; i < trials.size(); ++i) {
    for (const std::string& name : trials[i].exceeds) {
      const auto named = [&](const Trial<T>& trial) { return trial.name == name; };
      if (name == trials[i].name || std::count_if(trials.begin(), trials.end(), named) != 1) {
        throw InvalidArgument(detail::concat(trials[i].name, " exceeds '", name,
                                             "', which must be the name of one other trial"));
      }
      const auto j =
          std::size_t(std::find_if(trials.begin(), trials.end(), named) - trials.begin());
      judgements.push_back({i, j, size(i) > size(j)});
    }
  }
  return judgements;
}

template <Real T>
std::vector<Correlation> correlations(const Vector<double>& effects,
                                      const std::vector<Trial<T>>& trials) {
  detail::require_length("effects", effects, std::ssize(trials));
  std::vector<Correlation> list;
  for (const Trial<T>& first : trials) {
    const auto known = [&](const Correlation& c) { return c.series == first.series; };
    if (first.series.empty() || std::any_of(list.begin(), list.end(), known)) continue;
    Eigen::ArrayXd member(effects.size());
    for (Index i = 0; const Trial<T>& trial : trials)
      member[i++] = trial.series == first.series ? 1 : 0;
    list.push_back({first.series, Index(member.sum()),
                    detail::weighted_correlation(effects, expected_effects(trials), member)});
  }
  return list;
}

}  // namespace percept::inline PERCEPT_ABI
