// Verdicts that allow for the spread over seeds.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>

namespace papers {

/// From worst to best, so that `std::min` is "and".
enum class Verdict { not_reproduced, undecided, reproduced };

/// A measure, once for each seed. Differences between two of them are paired by seed.
using Samples = Eigen::ArrayXd;

/// Half the width of the 95% confidence interval of the mean, by Student's t.
inline double margin(const Samples& samples) {
  constexpr std::array t{12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228};
  if (samples.size() < 2) return HUGE_VAL;
  const auto freedom = std::size_t(samples.size() - 1);
  const double quantile = freedom <= t.size() ? t[freedom - 1] : 1.96 + 2.68 / double(freedom);
  const double variance = (samples - samples.mean()).square().sum() / double(freedom);
  return quantile * std::sqrt(variance / double(samples.size()));
}

/// For a `statistic` of the mean curve, where `curves` has a row for each seed: the jackknife's
/// pseudo-values, whose mean and margin() are those of the statistic.
template <class Curves, std::invocable<const Samples&> F>
  requires std::derived_from<Curves, Eigen::ArrayBase<Curves>>
Samples jackknife(const Curves& curves, const F& statistic) {
  const auto n = double(curves.rows());
  const Samples sum = curves.colwise().sum().transpose();
  Samples values(curves.rows());
  for (Eigen::Index i = 0; i < curves.rows(); ++i) {
    values[i] =
        n * statistic(sum / n) - (n - 1) * statistic((sum - curves.row(i).transpose()) / (n - 1));
  }
  return values;
}

/// Whether the mean lies above `bar`. It is undecided while the interval holds `bar`, so a claim
/// and its opposite are never both reproduced.
inline Verdict above(const Samples& samples, double bar) {
  if (samples.mean() - margin(samples) > bar) return Verdict::reproduced;
  return samples.mean() + margin(samples) > bar ? Verdict::undecided : Verdict::not_reproduced;
}

inline Verdict below(const Samples& samples, double bar) { return above(-samples, -bar); }

inline Verdict within(const Samples& samples, double low, double high) {
  return std::min(above(samples, low), below(samples, high));
}

}  // namespace papers
