// OMP on a Gram matrix (Rubinstein, Zibulevsky & Elad 2008).
//
// It keeps A' q for each orthonormal direction q of the chosen columns. Those hold the next row of
// the Cholesky factor, and each takes its share out of A' r, so no step solves a system.
#pragma once

#include <percept/solvers/detail/batch.hpp>

namespace percept::inline PERCEPT_ABI::detail {

class GramPursuit {
 public:
  GramPursuit(const WholeGram& gram, const Vector<double>& merit, Index limit, double tolerance)
      : gram_(gram),
        merit_(merit),
        limit_(limit),
        tolerance_(tolerance),
        shares_(merit.size(), limit),
        amounts_(limit),
        bars_(Vector<double>::Zero(merit.size())),
        losses_(merit.size()) {}

  /// `pulls` is A' b, and is used up. A Gram matrix squares the condition, so there is no answer
  /// where the columns are nearly dependent, or the residual is near what rounding leaves of it.
  std::optional<Solution<double>> solve(const double* b, Index rows, double* pulls) {
    for (const Index j : chosen_) bars_[j] = 0;
    chosen_.clear();
    const Index cols = merit_.size();
    const double whole = squared_length(b, rows);
    double left = whole;
    Index k = 0;
    for (; k < limit_ && left > std::max(tolerance_ * tolerance_, 1e-10) * whole; ++k) {
      heed_stop_signal();
      const Index j = best_score(pulls, -1, bars_.data(), merit_.data(), losses_.data(), cols);
      if (j < 0) return {};
      double* const share = &shares_(0, k);
      subtract_columns(
          k, [&](Index i) { return &shares_(0, i); }, [&](Index i) { return shares_(j, i); },
          &gram_.matrix(0, j), share, cols);
      if (!(share[j] > 1e-5 * gram_.matrix(j, j))) return {};
      const double inverse = 1 / std::sqrt(share[j]);
      amounts_[k] = pulls[j] * inverse;
      shares_.col(k) *= inverse;
      Vector<double>::Map(pulls, cols) -= amounts_[k] * shares_.col(k);
      left -= amounts_[k] * amounts_[k];
      bars_[j] = 1e150;
      chosen_.push_back(j);
    }
    Solution<double> found{Vector<double>::Zero(cols), StopReason::max_atoms, k};
    while (k-- > 0) {
      const Index j = chosen_[std::size_t(k)];
      found.x[j] = amounts_[k] / shares_(j, k);
      for (Index i = 0; i < k; ++i) amounts_[i] -= found.x[j] * shares_(j, i);
    }
    if (whole > 0)
      found.residual = gram_.held.residual(b, chosen_, found.x.data()).norm() / std::sqrt(whole);
    if (found.residual <= tolerance_) {
      found.stop = StopReason::converged;
    } else if (found.iterations < limit_ || left <= 1e-10 * whole) {
      return {};
    }
    return found;
  }

 private:
  const WholeGram& gram_;
  const Vector<double>& merit_;
  Index limit_;
  double tolerance_;
  Matrix<double> shares_;   ///< A' q
  Vector<double> amounts_;  ///< q' b
  Vector<double> bars_, losses_;
  std::vector<Index> chosen_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
