// The steps of OMP for one b.
#pragma once

#include <percept/fast/orthogonalise.hpp>
#include <percept/solvers/detail/held_columns.hpp>
#include <percept/solvers/solution.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
class Greedy {
 public:
  /// Scores are `merit` |a_j' r|.
  Greedy(const Vector<T>& b, Vector<double> merit, Index limit, double tolerance)
      : length_(b.norm()),
        limit_(limit),
        tolerance_(tolerance),
        merit_(std::move(merit)),
        q_(fresh<Matrix<T>>(b.size(), limit)),
        factor_(limit, limit),
        projection_(limit),
        residual_(b) {}

  /// For any operator.
  Solution<T> solve(const OperatorRef<T>& op, const Progress& progress) {
    Vector<T> merit = merit_.template cast<T>();
    while (goes_on(progress)) {
      Vector<T> scores = op.adjoint(residual_);
      scores = scores.cwiseAbs().cwiseProduct(merit);
      require_finite("the operator's output", scores);
      const T top = scores.maxCoeff();
      const Index best = std::find(scores.begin(), scores.end(), top) - scores.begin();
      if (top == 0 || !add(best, op.column(best))) break;
      merit[best] = 0;
    }
    return finish();
  }

  /// For a dense matrix. A survey of several residuals costs little more than that of one. So after
  /// each sure step it guesses a few, among the last runners-up, and the next survey checks them.
  Solution<T> solve(const Atoms& atoms, const Progress& progress) {
    HeldColumns held(atoms);
    Matrix<double> residuals = residual_.template cast<double>();  // Before each guess, and after.
    while (goes_on(progress) || residuals.cols() > 1) {
      const Matrix<double> surveys = atoms.survey(residuals);
      std::vector<Index> guesses = undo(residuals.cols() - 1);
      Index at = 0;
      std::pair<Index, double> best;
      for (;; ++at) {
        best = held.strongest(residuals.col(at), &surveys(0, at), merit_);
        if (at == std::ssize(guesses) || best.first != guesses[std::size_t(at)]) break;
        take(best.first);
      }
      residual_ = residuals.col(at).template cast<T>();
      if (!unfinished() || best.second == 0 || !add(best.first, held.column<T>(best.first))) break;

      residuals.resize(Eigen::NoChange, std::min(atoms.batch(), limit_ - size() + 1));
      residuals.col(0) = residual_.template cast<double>();
      Index count = 1;
      const std::vector<Index> pool =
          residuals.cols() > 1 ? runners_up(&surveys(0, at)) : std::vector<Index>();
      held.fetch(pool);
      for (; count < residuals.cols() && unfinished(); ++count) {
        const auto [guess, score] = held.best_of(pool, residuals.col(count - 1), merit_);
        if (score == 0 || !add(guess, held.column<T>(guess))) break;
        residuals.col(count) = residual_.template cast<double>();
      }
      residuals = residuals.leftCols(count).eval();
    }
    return finish();
  }

 private:
  struct Choice {
    Index column;
    double merit;
  };

  Index size() const { return std::ssize(chosen_); }
  double share_left() const { return length_ > 0 ? double(residual_.norm() / length_) : 0; }
  bool unfinished() const { return size() < limit_ && share_left() > tolerance_; }

  bool goes_on(const Progress& progress) const {
    if (!unfinished()) return false;
    report(progress, {"choosing atoms", reported_ = std::max(reported_, size()), limit_});
    heed_stop_signal();
    return true;
  }

  void take(Index j) { chosen_.push_back({j, std::exchange(merit_[j], 0)}); }

  /// Returns the last `count` columns. Their places in the factors stay, for take().
  std::vector<Index> undo(Index count) {
    std::vector<Index> columns(std::size_t(count), 0);
    for (; count-- > 0; chosen_.pop_back())
      merit_[columns[std::size_t(count)] = chosen_.back().column] = chosen_.back().merit;
    return columns;
  }

  /// Refuses a column that lies in the span of the others.
  bool add(Index j, Vector<T> atom) {
    const Index k = size();
    const double length = wide_norm(atom);
    orthogonalise(q_, k, atom, &factor_(0, k));
    factor_(k, k) = T(wide_norm(atom));
    if (factor_(k, k) <= (std::same_as<T, float> ? 1e-3 : 1e-5) * length) return false;
    q_.col(k) = atom / factor_(k, k);
    projection_[k] = q_.col(k).dot(residual_);
    residual_ -= projection_[k] * q_.col(k);
    take(j);
    return true;
  }

  std::vector<Index> runners_up(const double* surveyed) const {
    const auto count = std::size_t(std::clamp<Index>(merit_.size() / 32, 4, 32));
    std::vector<std::pair<double, Index>> heap(count, {0, -1});  // With the weakest on top.
    for (Index j = 0; j < merit_.size(); ++j) {
      const double loss = -merit_[j] * std::abs(surveyed[j]);
      if (loss >= heap[0].first) continue;
      std::pop_heap(heap.begin(), heap.end());
      heap.back() = {loss, j};
      std::push_heap(heap.begin(), heap.end());
    }
    std::vector<Index> columns;
    for (const auto& [loss, j] : heap) {
      if (j >= 0) columns.push_back(j);
    }
    return columns;
  }

  Solution<T> finish() {
    Solution<T> result{Vector<T>::Zero(merit_.size()), StopReason::converged, size(), share_left()};
    if (result.residual > tolerance_)
      result.stop = size() == limit_ ? StopReason::max_atoms : StopReason::no_useful_atom;
    for (Index k = size() - 1; k >= 0; --k) {
      const T value = projection_[k] / factor_(k, k);
      result.x[chosen_[std::size_t(k)].column] = value;
      projection_.head(k) -= value * factor_.col(k).head(k);
    }
    return result;
  }

  T length_;  ///< Of b.
  Index limit_;
  double tolerance_;
  Vector<double> merit_;  ///< 0 once a column is chosen.
  Matrix<T> q_, factor_;  ///< The chosen columns are their product.
  Vector<T> projection_, residual_;
  std::vector<Choice> chosen_;
  mutable Index reported_ = 0;
};

}  // namespace percept::inline PERCEPT_ABI::detail
