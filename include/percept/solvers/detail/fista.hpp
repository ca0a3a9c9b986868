// FISTA (Beck & Teboulle 2009), for one operator and one b, at any lambda.
#pragma once

#include <percept/solvers/detail/lasso.hpp>
#include <percept/solvers/solution.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
class Fista {
 public:
  Fista(const OperatorRef<T>& op, const Vector<T>& b, double norm, const Progress& progress)
      : op_(op), b_(b), progress_(progress), norm_(norm) {}

  /// Steps shrink with lambda and prove nothing, so a faint one is approached from larger ones,
  /// unless `state` is `warm` from such a one.
  void solve(Lasso lasso, double tolerance, Index budget, bool warm, Solution<T>& state) {
    const double lambda = lasso.lambda;
    lasso.epsilon = std::numeric_limits<T>::epsilon();
    const double largest = lambda * lasso.weights->maxCoeff() / lasso.strongest;
    const bool faint = largest > 0 && largest < 1e-5;
    lasso.slack = 0.01;
    for (lasso.lambda = faint && !warm ? lasso.balance(pulls(op_.apply(state.x) - b_)) / 4 : 0;
         lasso.lambda > 2 * lambda && budget > 1; lasso.lambda /= 4) {
      const Index before = state.iterations;
      descend(lasso, {.steps = budget / 2, .step = infinity(), .restarts = true}, state);
      budget -= state.iterations - before;
    }
    lasso.lambda = lambda;
    lasso.slack = std::min(100 * tolerance, 0.1);
    descend(lasso, {.steps = budget, .step = tolerance, .restarts = faint || warm}, state);
  }

 private:
  struct Goal {
    Index steps;
    double step;    ///< The conditions are looked at once a step is this small against x.
    bool restarts;  ///< Drop the momentum whenever it points uphill (O'Donoghue & Candes 2015).
  };

  Vector<double> pulls(const Vector<T>& misfit) const {
    return -op_.adjoint(misfit).template cast<double>();
  }

  void descend(const Lasso& lasso, Goal goal, Solution<T>& state) {
    const Vector<T> penalty = (lasso.lambda * *lasso.weights).template cast<T>();
    Vector<T>& x = state.x;
    Vector<T> y = x;
    Vector<T> misfit_x = op_.apply(x) - b_;
    Vector<T> misfit_y = misfit_x;
    const double noise = 30 * double(std::numeric_limits<T>::epsilon() * b_.norm());
    double t = 1;
    state.stop = StopReason::max_iterations;
    for (Index i = 0, next_look = 0; i < goal.steps && state.stop != StopReason::converged; ++i) {
      report(progress_, {"L1", i, goal.steps});
      heed_stop_signal();
      ++state.iterations;
      const T step = T(1 / (norm_ * norm_));
      Vector<T> next = op_.adjoint(misfit_y);
      next = y - step * next;
      next -= next.cwiseMax(-step * penalty).cwiseMin(step * penalty);
      if (lasso.non_negative) next = next.cwiseMax(0);
      Vector<T> misfit = op_.apply(next) - b_;
      const auto moved = double((next - y).norm());
      // An underestimated norm shows as a step that changes A x too much.
      if (const auto swing = double((misfit - misfit_y).norm());
          moved > 0 && swing > 1.05 * norm_ * moved + noise) {
        norm_ = 1.05 * swing / moved;
        continue;
      }
      if (i >= next_look && (moved == 0 || moved <= goal.step * double(next.norm()))) {
        if (lasso.optimal(next.template cast<double>(), pulls(misfit)))
          state.stop = StopReason::converged;
        next_look = i + 8;  // A look costs half a step.
        goal.restarts = true;
      }
      if (goal.restarts && (y - next).dot(next - x) > 0) t = 1;
      const double before = std::exchange(t, (1 + std::sqrt(1 + 4 * t * t)) / 2);
      const T momentum = T((before - 1) / t);
      y = next + momentum * (next - x);
      misfit_y = misfit + momentum * (misfit - misfit_x);
      x.swap(next);
      misfit_x.swap(misfit);
    }
    state.residual = double(misfit_x.norm() / b_.norm());
    state.gap =
        lasso.gap(x.template cast<double>(), pulls(misfit_x), std::pow(wide_norm(misfit_x), 2));
  }

  const OperatorRef<T>& op_;
  const Vector<T>& b_;
  const Progress& progress_;
  double norm_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
