// The problem |A x - b|^2 / 2 + lambda sum of w_j |x_j|, and what makes an x its minimum.
#pragma once

#include <percept/core/detail/check.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// By how much the `pull` a_j' (b - A x) fails to balance the penalty at x_j. It is negative where
/// x_j is 0 with room to spare.
inline double violation(double x, double pull, double penalty, bool non_negative) {
  if (x != 0) return std::abs(pull - std::copysign(penalty, x));
  return (non_negative ? pull : std::abs(pull)) - penalty;
}

struct Lasso {
  const Vector<double>* weights;
  double mean_weight;
  bool non_negative;
  double strongest;   ///< max|A' b|
  double epsilon;     ///< Of the arithmetic.
  double lambda = 0;  ///< Absolute.
  double slack = 0;   ///< Allowed in the conditions, as a share of each penalty.

  double penalty(Index j) const { return lambda * (*weights)[j]; }

  /// The violation that still counts as none.
  double allowed(Index j) const {
    const double rounding = 16 * epsilon * strongest;
    const double scale = lambda * std::max((*weights)[j], mean_weight);
    // Rounding excuses a violation, but never one that hides what the penalty does.
    return scale > 0 ? std::max(slack * scale, std::min(rounding, 0.02 * scale))
                     : std::max(slack / 100 * strongest, rounding);
  }

  double violation(Index j, double x, double pull) const {
    return detail::violation(x, pull, penalty(j), non_negative);
  }

  bool optimal(const Vector<double>& x, const Vector<double>& pulls) const {
    for (Index j = 0; j < x.size(); ++j) {
      if (!(violation(j, x[j], pulls[j]) <= allowed(j))) return false;
    }
    return true;
  }

  /// The lambda whose penalties would just balance `pulls`.
  double balance(const Vector<double>& pulls) const {
    double most = 0;
    for (Index j = 0; j < pulls.size(); ++j) {
      const double push = non_negative ? pulls[j] : std::abs(pulls[j]);
      if (push > most * (*weights)[j] && (*weights)[j] > 0) most = push / (*weights)[j];
    }
    return most;
  }

  /// The duality gap over the objective. The dual point is the residual, whose squared length is
  /// `misfit`, shrunk until it is feasible.
  double gap(const Vector<double>& x, const Vector<double>& pulls, double misfit) const {
    const double level = lambda > 0 ? balance(pulls) : 0;
    const double shrink = level > lambda ? lambda / level : 1;
    double excess = (1 - shrink) * (1 - shrink) * misfit / 2;
    double objective = misfit / 2;
    for (Index j = 0; j < x.size(); ++j) {
      if (x[j] == 0) continue;
      objective += penalty(j) * std::abs(x[j]);
      excess += std::abs(penalty(j) * std::abs(x[j]) - shrink * x[j] * pulls[j]);
    }
    return objective > 0 ? std::min(excess / objective, 1.0) : 0;
  }
};

}  // namespace percept::inline PERCEPT_ABI::detail
