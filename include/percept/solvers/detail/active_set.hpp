// The lasso on a Gram matrix, exactly, by an active-set method (Osborne, Presnell & Turlach 2000).
//
// With the signs of x fixed, the minimum is one Newton step away. A round lets in a few columns
// that violate the conditions and takes that step, but drops any column whose x reaches 0 on the
// way. A column that depends on the others gets a tiny pivot. The step then runs far along the null
// direction until some column drops, which is the exchange that such a column calls for.
#pragma once

#include <percept/core/parallel.hpp>
#include <percept/fast/pursuit/cholesky.hpp>
#include <percept/solvers/detail/lasso.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// It keeps its factor from call to call, for as long as `gram` only grows.
class ActiveSet {
 public:
  explicit ActiveSet(const Matrix<double>& gram) : gram_(gram) {}

  void forget() {
    factor_.clear();
    members_.clear();
  }

  /// The rows where x may differ from 0.
  void list(std::vector<Index>& rows) const {
    rows.clear();
    for (const Member& m : members_) rows.push_back(m.row);
  }

  /// Row k of the Gram matrix is that of `columns[k]`. `pulls` are those at `x`, before and after.
  /// Each round costs one of `budget`. Returns whether the conditions hold.
  bool solve(const Lasso& lasso, const std::vector<Index>& columns, Vector<double>& x,
             Vector<double>& pulls, Index& budget) {
    prepare(lasso, columns);
    adopt(x, pulls);
    for (int futile = 0;; --budget) {
      heed_stop_signal();
      const bool off = unbalanced(pulls);
      trial_ = pulls;
      const Index first = best();
      if (first < 0 && !off) return true;
      if (budget <= 0 || futile == 4) return false;
      for (Index k = 0; k < size(); ++k) y_[k] = off ? imbalance(member(k), pulls) : 0;
      if (off) factor_.forward(y_.data());
      if (!off || futile > 0) admit(first, pulls);
      // Only rounding keeps the members off balance, or turns back all who were let in.
      futile = step(x) ? 0 : futile + 1;
      add_members(x, 1, at_zero_, pulls);
    }
  }

 private:
  struct Member {
    Index row;
    double sign;  ///< 0 if x may take either.
  };

  Index size() const { return factor_.size(); }
  const Member& member(Index k) const { return members_[std::size_t(k)]; }
  double open_bar(Index j) const { return penalties_[j] + allowed_[j]; }
  void close(Index j) { bars_[j] = 1e150; }
  double sign_for(Index j, double value) const {
    return penalties_[j] == 0 && !non_negative_ ? 0 : std::copysign(1.0, value);
  }

  void prepare(const Lasso& lasso, const std::vector<Index>& columns) {
    const Index count = gram_.rows();
    if (scales_.size() != count) {
      for (auto* each : {&penalties_, &allowed_, &bars_, &scales_, &losses_}) each->resize(count);
      for (auto* each : {&y_, &work_}) each->resize(count + 4);
      for (Index j = 0; j < count; ++j)
        scales_[j] = gram_(j, j) > 0 ? 1 / std::sqrt(gram_(j, j)) : 0;
    }
    non_negative_ = lasso.non_negative;
    for (Index j = 0; j < count; ++j) {
      penalties_[j] = lasso.penalty(columns[std::size_t(j)]);
      allowed_[j] = lasso.allowed(columns[std::size_t(j)]);
    }
    bars_ = penalties_ + allowed_;
  }

  /// out = in - `sign` G x, for an x that is 0 but for the members.
  void add_members(const Vector<double>& x, double sign, const Vector<double>& in,
                   Vector<double>& out) const {
    subtract_columns(
        size(), [&](Index k) { return &gram_(0, member(k).row); },
        [&](Index k) { return sign * x[member(k).row]; }, in.data(), out.data(), in.size());
  }

  /// Makes the support of `x` the members. Where that is dependent, the least of it goes to 0.
  void adopt(Vector<double>& x, Vector<double>& pulls) {
    std::vector<Index> support;
    for (Index j = 0; j < x.size(); ++j) {
      if (x[j] != 0) support.push_back(j);
    }
    const auto kept = [&](const Member& m) { return x[m.row] != 0; };
    if (std::ssize(support) != size() || !std::all_of(members_.begin(), members_.end(), kept)) {
      forget();
      std::stable_sort(support.begin(), support.end(), [&](Index i, Index j) {
        return std::abs(x[i]) * scales_[j] > std::abs(x[j]) * scales_[i];
      });
      for (const Index j : support) {
        heed_stop_signal();
        if (const double rest = project(j); rest > dependent * gram_(j, j)) {
          factor_.append(work_.data(), std::sqrt(rest));
          members_.push_back({j, 0});
        } else {
          pulls += std::exchange(x[j], 0) * gram_.col(j);
        }
      }
    }
    for (Member& m : members_) {
      m.sign = sign_for(m.row, x[m.row]);
      close(m.row);
    }
    at_zero_.resize(pulls.size());
    add_members(x, -1, pulls, at_zero_);
  }

  double imbalance(const Member& m, const Vector<double>& pulls) const {
    return pulls[m.row] - m.sign * penalties_[m.row];
  }

  bool unbalanced(const Vector<double>& pulls) const {
    return std::any_of(members_.begin(), members_.end(), [&](const Member& m) {
      return std::abs(imbalance(m, pulls)) > allowed_[m.row];
    });
  }

  Index best() {
    return best_score(trial_.data(), non_negative_ ? 1 : -1, bars_.data(), scales_.data(),
                      losses_.data(), trial_.size());
  }

  /// Leaves the factor's row for column j in `work_`, and returns its squared distance from the
  /// members' span.
  double project(Index j) {
    const double* const column = &gram_(0, j);
    for (Index k = 0; k < size(); ++k) work_[k] = column[member(k).row];
    factor_.forward(work_.data());
    return column[j] - work_.head(size()).squaredNorm();
  }

  /// Lets in column j and some more. Each is the best after a coordinate step on those before it,
  /// so that they do not all explain the same.
  void admit(Index j, const Vector<double>& pulls) {
    tried_.clear();
    for (Index room = 3 + size() / 4; j >= 0 && room > 0; --room, j = room > 0 ? best() : -1) {
      close(j);
      const double sign = std::copysign(1.0, trial_[j]);
      tried_.push_back(j);
      if (sign * pulls[j] <= open_bar(j)) continue;
      const double rest = project(j);
      // What would be left of its pull after the step for the members so far.
      const double left = pulls[j] - work_.head(size()).dot(y_.head(size()));
      if (sign * left <= open_bar(j)) continue;
      tried_.pop_back();
      const double pivot = std::sqrt(std::max(rest, 1e-14 * gram_(j, j)));
      y_[size()] = (left - sign * penalties_[j]) / pivot;
      factor_.append(work_.data(), pivot);
      members_.push_back({j, sign_for(j, sign)});
      if (rest <= dependent * gram_(j, j)) break;
      const double stride = (trial_[j] - sign * penalties_[j]) * scales_[j] * scales_[j];
      trial_ -= stride * gram_.col(j);
    }
    for (const Index refused : tried_) bars_[refused] = open_bar(refused);
  }

  /// Goes to the minimum for the members that keep their signs. Returns whether the support
  /// changed.
  bool step(Vector<double>& x) {
    bool changed = false;
    for (;;) {
      std::copy_n(y_.data(), size(), work_.data());
      factor_.backward(work_.data());
      double share = 1;
      Index blocker = -1;
      for (Index k = 0; k < size(); ++k) {
        const auto [j, sign] = member(k);
        if (sign * work_[k] < 0 && sign * (x[j] + share * work_[k]) <= 0) {
          share = std::max(-x[j] / work_[k], 0.0);
          blocker = k;
        }
      }
      for (Index k = 0; k < size(); ++k) {
        const auto [j, sign] = member(k);
        const double value = x[j] + share * work_[k];
        const double next = k == blocker || sign * value < 0 ? 0 : value;
        changed = changed || (x[j] == 0) != (next == 0);
        x[j] = next;
      }
      if (blocker < 0) return changed;
      y_.head(size()) *= 1 - share;
      factor_.remove(blocker, y_.data());
      bars_[member(blocker).row] = open_bar(member(blocker).row);
      members_.erase(members_.begin() + blocker);
    }
  }

  static constexpr double dependent = 1e-10;  // A squared sine to the span.

  const Matrix<double>& gram_;
  GrowingCholesky factor_;
  std::vector<Member> members_;
  std::vector<Index> tried_;
  bool non_negative_ = false;
  Vector<double> penalties_, allowed_;
  Vector<double> bars_;     ///< What a pull must pass for its column to come in.
  Vector<double> scales_;   ///< One over each column's length.
  Vector<double> at_zero_;  ///< The pulls at x = 0.
  Vector<double> y_;        ///< L^-1 times the members' imbalances.
  Vector<double> work_, trial_, losses_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
