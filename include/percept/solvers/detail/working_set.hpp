// The lasso on a few columns at a time (Johnson & Guestrin 2015; Massias, Gramfort & Salmon 2018).
//
// A round surveys every column, and solves the problem on the support and on those that violate the
// conditions most. Coordinate descent does that until it has cost as much as a Gram matrix would
// have. From then on the active-set method does, which ill conditioning does not slow.
#pragma once

#include <percept/core/progress.hpp>
#include <percept/solvers/detail/active_set.hpp>
#include <percept/solvers/detail/coordinate_descent.hpp>
#include <percept/solvers/detail/held_columns.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// For one b. It keeps its columns and its factor from one lambda to the next.
class WorkingSet {
 public:
  struct Outcome {
    bool optimal = false;
    bool outgrown = false;  ///< The columns would take too much memory, and x is only a start.
    double misfit = 0;      ///< |A x - b|^2
    double gap = 0;
  };

  WorkingSet(const Atoms& atoms, Vector<double> b)
      : atoms_(atoms), b_(std::move(b)), held_(atoms) {}
  WorkingSet(const WorkingSet&) = delete;
  WorkingSet& operator=(const WorkingSet&) = delete;

  /// max|A' b|, for Atoms that are dense.
  double strongest() {
    surveyed_ = b_;
    survey_ = atoms_.survey(b_);
    return held_.strongest(b_, survey_.data(), Vector<double>::Ones(atoms_.cols())).second;
  }

  /// Improves `x`, at the cost of some of `budget`.
  Outcome solve(const Lasso& goal, Vector<double>& x, Index& budget, const Progress& progress) {
    const Index total = budget;
    Lasso lasso = goal;
    lasso.lambda = std::numeric_limits<double>::max();
    spent_ = 0;
    double least = infinity();
    for (int stalls = 0;;) {
      report(progress, {"L1", total - budget, total});
      if (!survey(x)) return {.outgrown = true};
      lasso.lambda = next_lambda(goal, lasso.lambda, x);
      const Choice choice = choose(lasso, x);
      if (!fetch(chosen_)) return {.outgrown = true};
      Vector<double> pulls = held_.pulls(chosen_, residual_);
      double worst = 0;
      for (Index k = 0; k < pulls.size(); ++k) {
        const Index j = chosen_[std::size_t(k)];
        pulls_[j] = pulls[k];
        worst = std::max(worst, lasso.violation(j, x[j], pulls[k]) / lasso.allowed(j));
      }
      const bool last = lasso.lambda == goal.lambda && choice.complete;
      if (last && worst <= 1) return finish(goal, x, true);
      // Only rounding keeps an exact method from getting any nearer.
      if (exact_ && last) stalls = worst < least / 2 || choice.grew ? 0 : stalls + 1;
      if (last) least = std::min(least, worst);
      if (budget <= 0 || stalls == 3) {
        pulls_ = atoms_.adjoint(residual_);
        Lasso loose = goal;
        loose.slack = std::min(200 * goal.slack, 0.1);
        return finish(goal, x, budget > 0 && loose.optimal(x, pulls_));
      }
      const Index before = budget;
      if (exact_) {
        solve_exactly(lasso, x, pulls, budget);
      } else {
        const bool settled = last && choice.newcomers <= 0.02 * double(support_.size());
        descend(lasso, x, pulls, std::max(worst * (settled ? 1e-5 : 0.15), 0.4), budget);
      }
      budget = std::min(budget, before - 1);
    }
  }

 private:
  static constexpr Index largest_gram = 8192;

  struct Choice {
    bool complete;     ///< No column that was left out can violate the conditions.
    bool grew;         ///< The Gram matrix lacks some.
    double newcomers;  ///< Columns outside the support that are sure to violate them.
  };

  bool tall() const { return atoms_.rows() >= 2 * atoms_.cols(); }

  bool fetch(const std::vector<Index>& columns) {
    const auto count = held_.size() + std::count_if(columns.begin(), columns.end(),
                                                    [&](Index j) { return held_.slot(j) < 0; });
    if (!atoms_.dense() && double(count) * double(atoms_.rows()) > 1e8) return false;
    held_.fetch(columns);
    return true;
  }

  bool survey(const Vector<double>& x) {
    support_.clear();
    for (Index j = 0; j < x.size(); ++j) {
      if (x[j] != 0) support_.push_back(j);
    }
    if (!fetch(support_)) return false;
    residual_ = held_.residual(b_.data(), support_, x.data());
    // A residual that has hardly moved needs no new pass over the matrix.
    double moved = surveyed_.size() > 0 ? (residual_ - surveyed_).norm() : infinity();
    if (!(moved <= 0.004 * residual_.norm())) {
      survey_ = atoms_.survey(residual_);
      if (atoms_.dense()) surveyed_ = residual_;
      moved = 0;
    }
    pulls_ = survey_;
    errors_ = (residual_.norm() + 2 * moved) * atoms_.errors() + moved * atoms_.lengths();
    return true;
  }

  /// Far below the lambda that suits x, the columns of a wide matrix would come and go in crowds.
  double next_lambda(const Lasso& goal, double lambda, const Vector<double>& x) const {
    if (tall() || goal.lambda == 0 || lambda == goal.lambda) return goal.lambda;
    Vector<double> outside = pulls_;
    for (Index j = 0; j < x.size(); ++j) {
      if (x[j] != 0 || std::abs(outside[j]) <= errors_[j]) outside[j] = 0;
    }
    const double next = std::min(0.25 * goal.balance(outside), 0.9 * lambda);
    return next < 1.5 * goal.lambda || next < 1e-12 * goal.strongest ? goal.lambda : next;
  }

  Choice choose(const Lasso& lasso, const Vector<double>& x) {
    if (gram_.rows() > largest_gram) {
      exact_ = false;
      gram_.resize(0, 0);
    }
    // The rows of the Gram matrix keep their places.
    chosen_.resize(std::size_t(gram_.rows()));
    std::vector<char> taken(std::size_t(x.size()), 0);
    for (const Index j : chosen_) taken[std::size_t(j)] = 1;
    for (const Index j : support_) {
      if (std::exchange(taken[std::size_t(j)], 1) == 0) chosen_.push_back(j);
    }
    std::vector<std::pair<double, Index>> ranked;
    Index possible = 0;
    Index certain = 0;
    const auto rank = [&] {
      ranked.clear();
      possible = certain = 0;
      for (Index j = 0; j < x.size(); ++j) {
        if (taken[std::size_t(j)] != 0) continue;
        const double excess = lasso.violation(j, 0, pulls_[j]) - lasso.allowed(j);
        const double most = excess + errors_[j];
        if (most <= -0.05 * lasso.penalty(j)) continue;
        possible += most > 0 ? 1 : 0;
        certain += excess > errors_[j] ? 1 : 0;
        ranked.emplace_back(-most / std::max(atoms_.lengths()[j], 1e-150), j);
      }
    };
    rank();
    Index room = std::max<Index>(64, (tall() ? 8 : 3) * std::ssize(support_) / 2);
    if (certain < room && possible - certain > room + x.size() / 8) {
      pulls_ = atoms_.adjoint(residual_);
      errors_.setZero();
      rank();
    }
    if (certain < room / 2) room = std::max(room, possible);
    if (exact_) room = std::min(room, 2 * possible);
    room = std::min(room, std::ssize(ranked));
    std::nth_element(ranked.begin(), ranked.begin() + room, ranked.end());
    std::sort(ranked.begin(), ranked.begin() + room);
    for (Index k = 0; k < room; ++k) chosen_.push_back(ranked[std::size_t(k)].second);
    return {possible <= room, std::ssize(chosen_) > gram_.rows(), double(certain)};
  }

  void descend(const Lasso& lasso, Vector<double>& x, const Vector<double>& pulls, double goal,
               Index& budget) {
    std::vector<Coordinate> coordinates;
    std::vector<Index> places;
    for (Index k = 0; k < pulls.size(); ++k) {
      const Index j = chosen_[std::size_t(k)];
      const HeldColumns::Column& column = held_.roughened(j);
      if (column.square == 0) {
        x[j] = 0;
        continue;
      }
      places.push_back(j);
      coordinates.push_back({column.rough, column.scale, std::sqrt(column.square), lasso.penalty(j),
                             lasso.allowed(j), pulls[k], x[j]});
    }
    // Prices are in visits to a column, each of which also has a fixed cost.
    const auto rows = double(atoms_.rows());
    const auto size = double(chosen_.size());
    const double rank = std::min(size, rows);
    const double gram = 0.4 * (size * size * rows + rank * rank * rank + 4e4) / (rows + 100);
    const double price = chosen_.size() > largest_gram ? 1e18 : std::min(gram, 3000 * size + 1);
    double credit = price - spent_;
    const double before = credit;
    CoordinateDescent(coordinates, atoms_.rows(), lasso.non_negative).run(goal, budget, credit);
    spent_ += before - credit;
    for (std::size_t k = 0; k < places.size(); ++k) x[places[k]] = coordinates[k].x;
    exact_ = credit <= 0;
    if (exact_) active_.forget();
  }

  void solve_exactly(const Lasso& lasso, Vector<double>& x, Vector<double>& pulls, Index& budget) {
    held_.extend_gram(chosen_, gram_);
    Vector<double> part(pulls.size());
    for (Index k = 0; k < part.size(); ++k) part[k] = x[chosen_[std::size_t(k)]];
    Lasso strict = lasso;
    strict.slack /= 2;
    active_.solve(strict, chosen_, part, pulls, budget);
    for (Index k = 0; k < part.size(); ++k) x[chosen_[std::size_t(k)]] = part[k];
  }

  Outcome finish(const Lasso& goal, const Vector<double>& x, bool optimal) const {
    const double misfit = residual_.squaredNorm();
    return {optimal, false, misfit, goal.gap(x, pulls_, misfit)};
  }

  const Atoms& atoms_;
  Vector<double> b_;
  HeldColumns held_;
  std::vector<Index> support_, chosen_;
  Vector<double> surveyed_, survey_;  ///< A residual, and about A' times it.
  Vector<double> residual_;
  Vector<double> pulls_;   ///< A' residual, exact for the chosen columns.
  Vector<double> errors_;  ///< Of the others.
  double spent_ = 0;       ///< By coordinate descent, on this lambda.
  bool exact_ = false;
  Matrix<double> gram_;
  ActiveSet active_{gram_};
};

}  // namespace percept::inline PERCEPT_ABI::detail
