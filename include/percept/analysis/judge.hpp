/// \file
/// A model's effects against what was measured on people: directions, comparisons between figures,
/// and correlations with measured sizes.
#pragma once

#include <optional>
#include <percept/analysis/score.hpp>

namespace percept::inline PERCEPT_ABI {

/// One thing that people reported, and whether a model agrees.
struct Judgement {
  std::size_t trial = 0;  ///< Its place among the trials.
  /// For a comparison, the trial whose effect is the smaller; none for the direction of `trial`.
  std::optional<std::size_t> smaller{};
  bool right = false;  ///< Whether the model agrees.
};

/// How well a model follows the measured sizes of one series.
struct Correlation {
  std::string series;  ///< Its name.
  Index trials = 0;    ///< How many it has.
  double r = 0;  ///< Pearson's; NaN if either side does not vary, or the model failed on a trial.
};

/// The direction of each trial that is in no series, by agreement(); then each comparison, which is
/// right if the effect, taken in the direction that people see, is larger than the other trial's.
/// \throws InvalidArgument if a name in `exceeds` is not that of exactly one other trial.
template <Real T>
std::vector<Judgement> judge(const Vector<double>& effects, const std::vector<Trial<T>>& trials);

/// For each series, in the order in which they first appear.
template <Real T>
std::vector<Correlation> correlations(const Vector<double>& effects,
                                      const std::vector<Trial<T>>& trials);

/// How many of `judgements` are right.
inline Tally tally(const std::vector<Judgement>& judgements) {
  Tally sum{0, std::ssize(judgements)};
  for (const Judgement& judgement : judgements) sum.right += judgement.right ? 1 : 0;
  return sum;
}

namespace detail {

/// NaN where one side varies by under a thousandth of its size, which may be rounding.
double weighted_correlation(const Eigen::ArrayXd& a, const Eigen::ArrayXd& b,
                            const Eigen::ArrayXd& weights);

/// The way that people see a trial's effect go.
constexpr double seen_sign(double expected) { return expected < 0 ? -1 : 1; }

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/analysis/judge.ipp>
#endif
