// What fit() minimises. It does not depend on the units of the trials' effects.
#pragma once

#include <map>
#include <percept/analysis/fit_options.hpp>
#include <percept/analysis/judge.hpp>
#include <percept/stimuli/experiment.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// How many times each family counts: 0 if it is left out, more than 1 in a bootstrap.
using FamilyCounts = std::map<std::string, double>;

/// 1 / sem^2, with a mean of 1 among the trials that share a unit, and 1 where it is not known.
template <Real T>
Eigen::ArrayXd precisions(const std::vector<Trial<T>>& trials) {
  const auto of = [](const Trial<T>& trial) { return std::pow(std::max(trial.sem, 1e-100), -2); };
  std::map<std::string, std::pair<double, double>> totals;  // By series: the sum and the count.
  for (const Trial<T>& trial : trials) {
    if (trial.sem == 0) continue;
    totals[trial.series].first += of(trial);
    totals[trial.series].second += 1;
  }
  Eigen::ArrayXd all(std::ssize(trials));
  for (Index i = 0; const Trial<T>& trial : trials) {
    const auto [sum, count] = totals[trial.series];
    all[i++] = trial.sem == 0 ? 1 : of(trial) / sum * count;
  }
  return all;
}

/// The squared errors of the values that follow the trials' effects.
class ReadingLoss {
 public:
  ReadingLoss() = default;

  /// An experiment weighs as much as two directions, however many readings it has.
  template <Real T>
  ReadingLoss(const std::vector<Experiment<T>>& experiments, const FamilyCounts& families) {
    for (const Experiment<T>& experiment : experiments) {
      const double each = 2 / double(experiment.readings().size());
      for (const Condition<T>& condition : experiment.conditions) {
        for (const Reading& reading : condition.readings) {
          const double error = std::hypot(reading.sem, experiment.doubt);
          require_positive("the error of " + condition.name, error);
          const double weight = each * families.at(condition.family);
          terms_.emplace_back(reading.value, weight / (error * error));
          weight_ += weight;
        }
      }
    }
  }

  Index size() const { return std::ssize(terms_); }
  double weight() const { return weight_; }

  double operator()(const Eigen::ArrayXd& all) const {
    double sum = 0;
    for (Index i = all.size() - size(); const auto& [value, weight] : terms_)
      sum += weight * std::pow(all[i++] - value, 2);
    return sum;
  }

 private:
  std::vector<std::pair<double, double>> terms_;
  double weight_ = 0;
};

class FitLoss {
 public:
  /// `judgements` say which trials are compared.
  template <Real T>
  FitLoss(FitTarget target, const std::vector<Trial<T>>& trials,
          const std::vector<TrialKind>& kinds, const std::vector<Judgement>& judgements,
          const FamilyCounts& families, ReadingLoss readings = {})
      : target_(target), expected_(expected_effects(trials)), readings_(std::move(readings)) {
    const Eigen::ArrayXd none = Eigen::ArrayXd::Zero(expected_.size());
    const Eigen::ArrayXd precision = precisions(trials);
    seen_ = weights_ = none;
    Eigen::ArrayXd counts = Eigen::ArrayXd::Zero(4);
    for (std::size_t i = 0; i < trials.size(); ++i) {
      seen_[Index(i)] = families.at(trials[i].family);
      const double count =
          seen_[Index(i)] * (target == FitTarget::magnitudes ? precision[Index(i)] : 1) *
          (readings_.size() > 0 && trials[i].measured && trials[i].series.empty() ? 2 : 1);
      if (trials[i].series.empty()) {
        counts[int(kinds[i])] += weights_[Index(i)] = count;
      } else {
        series_.try_emplace(trials[i].series, none).first->second[Index(i)] = count;
      }
    }
    for (std::size_t i = 0; target == FitTarget::signs && i < trials.size(); ++i) {
      const bool balanced = kinds[i] == TrialKind::contrast || kinds[i] == TrialKind::assimilation;
      if (balanced && weights_[Index(i)] > 0)
        weights_[Index(i)] *= (counts[0] + counts[1]) / (2 * counts[int(kinds[i])]);
    }
    for (const auto& [trial, smaller, right] : judgements) {
      if (smaller && seen_[Index(*smaller)] > 0)
        pairs_.push_back({Index(trial), Index(*smaller), seen_[Index(trial)]});
    }
  }

  /// Signs alone leave flat directions; a weak pull keeps the parameters from drifting along them.
  double pull() const { return target_ == FitTarget::signs && expected_.size() > 0 ? 0.05 : 0; }

  /// What takes `effects` to the units of the expected ones, going by the trials that count.
  double factor(const Eigen::ArrayXd& all) const {
    const Eigen::ArrayXd effects = all.head(expected_.size());
    return rms(effects) > 1e-200 ? rms(expected_) / rms(effects) : 1;
  }

  double operator()(const Eigen::ArrayXd& all) const {
    const Eigen::ArrayXd effects = all.head(expected_.size());
    const Eigen::ArrayXd d = effects / rms(effects);
    const auto miss = [&](double margin) {
      // A direction that the model cannot get must not outweigh measured sizes.
      return readings_.size() > 0 ? std::log1p(logistic(margin)) : logistic(margin);
    };
    double sum = readings_(all);
    if (target_ == FitTarget::magnitudes) {
      sum += (weights_ * (d - expected_ / rms(expected_)).square()).sum();
    } else {
      const Eigen::ArrayXd wrong = (d * expected_.sign()).unaryExpr(miss);
      sum += (weights_ * (expected_ == 0).select(6 * d.square(), wrong)).sum();
    }
    double total = weights_.sum() + readings_.weight();
    for (const auto& [larger, smaller, weight] : pairs_) {
      sum += weight * miss(seen_sign(expected_[larger]) * d[larger] -
                           seen_sign(expected_[smaller]) * d[smaller]);
      total += weight;
    }
    for (const auto& [name, weights] : series_) {
      const double r = weighted_correlation(d, expected_, weights);
      sum += weights.sum() * (is_nan(r) ? 1 : 1 - r);
      total += weights.sum();
    }
    return sum / total;
  }

 private:
  struct Pair {
    Index larger;
    Index smaller;
    double weight;
  };

  // An effect under a sixth of the typical one is only half right.
  static double logistic(double margin) {
    return std::max(-6 * margin, 0.0) + std::log1p(std::exp(-std::abs(6 * margin)));
  }

  double rms(const Eigen::ArrayXd& values) const {
    const Eigen::ArrayXd& weights = weights_.sum() > 0 ? weights_ : seen_;
    if (weights.sum() == 0) return 1;
    return std::sqrt((weights * values.square()).sum() / weights.sum()) + 1e-300;
  }

  FitTarget target_;
  Eigen::ArrayXd expected_;
  ReadingLoss readings_;
  Eigen::ArrayXd seen_;     // How many times each trial counts.
  Eigen::ArrayXd weights_;  // Of the directions.
  std::vector<Pair> pairs_;
  std::map<std::string, Eigen::ArrayXd> series_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
