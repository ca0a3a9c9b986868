// The definitions of l1.hpp.
#pragma once

#include <percept/solvers/l1.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

/// FISTA for one operator and one b, at any lambda.
template <Real T>
class Fista {
 public:
  /// `penalty` is that of a lambda of 1, and `pull` is max|A' b|.
  Fista(const OperatorRef<T>& op, const Vector<T>& b, Vector<T> penalty, double pull,
        const L1Options& options, const Progress& progress)
      : op_(op),
        b_(b),
        unit_penalty_(std::move(penalty)),
        pull_(pull),
        options_(options),
        progress_(progress),
        norm_(options.norm ? *options.norm : 1.01 * operator_norm(op)) {}

  void solve(double lambda, Solution<T>& state) {
    Index budget = options_.max_iterations;
    const double strongest = lambda * double(unit_penalty_.maxCoeff()) / pull_;
    const bool faint = strongest > 0 && strongest < 1e-5;
    for (double level = faint ? lambda_at(state.x) / 4 : 0; level > 2 * lambda && budget > 1;
         level /= 4) {
      const Index before = state.iterations;
      descend(level,
              {.steps = budget / 2, .slack = 0.01, .step = detail::infinity(), .restarts = true},
              state);
      budget -= state.iterations - before;
    }
    descend(lambda, final_goal(budget, faint), state);
  }

  // The residual rises with lambda: step down until the bound is met, then bisect in log lambda.
  void search(double bound, Solution<T>& state) {
    const Goal goal = final_goal(options_.max_iterations, true);
    const double silent = lambda_at(Vector<T>::Zero(op_.cols()));
    double lambda = silent > 0 ? silent : 1;
    double too_large = 1e4 * lambda;
    const double least = 1e-13 * lambda;
    for (descend(lambda, goal, state); state.residual > bound; descend(lambda, goal, state)) {
      if (lambda < least) {
        state.stop = StopReason::bound_unreachable;
        return;
      }
      too_large = std::exchange(lambda, lambda / 4);
    }
    for (Solution<T> trial = state; state.residual < 0.99 * bound && too_large > 1.001 * lambda;) {
      const double middle = std::sqrt(lambda * too_large);
      descend(middle, goal, trial);
      (trial.residual <= bound ? lambda : too_large) = middle;
      if (trial.residual <= bound) state = trial;
      state.iterations = trial.iterations;
    }
  }

 private:
  struct Goal {
    Index steps;
    double slack;   ///< Allowed in the conditions, as a share of each penalty.
    double step;    ///< The conditions are looked at once a step is this small against x.
    bool restarts;  ///< Drop the momentum whenever it points uphill (O'Donoghue & Candes 2015).
  };

  Goal final_goal(Index steps, bool restarts) const {
    return {steps, std::min(100 * options_.tolerance, 0.1), options_.tolerance, restarts};
  }

  /// The lambda whose penalties would just balance the pull at `x`.
  double lambda_at(const Vector<T>& x) const {
    const Vector<T> gradient = op_.adjoint(op_.apply(x) - b_);
    double lambda = 0;
    for (Index j = 0; j < x.size(); ++j) {
      if (unit_penalty_[j] > 0)
        lambda = std::max(lambda, double(std::abs(gradient[j])) / unit_penalty_[j]);
    }
    return lambda;
  }

  bool optimal(const Vector<T>& x, const Vector<T>& misfit, const Vector<T>& penalty,
               double slack) const {
    const Vector<T> gradient = op_.adjoint(misfit);
    const double rounding = 16 * std::numeric_limits<T>::epsilon() * pull_;
    const double typical = penalty.mean();
    for (Index j = 0; j < x.size(); ++j) {
      const double violation = x[j] == 0 ? std::abs(gradient[j]) - penalty[j]
                                         : std::abs(gradient[j] + std::copysign(penalty[j], x[j]));
      const double scale = std::max<double>(penalty[j], typical);
      // Rounding excuses a violation, but never one that hides what the penalty does.
      const double allowed = scale > 0 ? std::max(slack * scale, std::min(rounding, 0.02 * scale))
                                       : std::max(slack / 100 * pull_, rounding);
      if (!(violation <= allowed)) return false;
    }
    return true;
  }

  void descend(double lambda, Goal goal, Solution<T>& state) {
    const Vector<T> penalty = T(lambda) * unit_penalty_;
    Vector<T>& x = state.x;
    Vector<T> y = x;
    Vector<T> misfit_x = op_.apply(x) - b_;
    Vector<T> misfit_y = misfit_x;
    const double noise = 30 * double(std::numeric_limits<T>::epsilon() * b_.norm());
    double t = 1;
    state.stop = StopReason::max_iterations;
    for (Index i = 0, next_look = 0; i < goal.steps && state.stop != StopReason::converged; ++i) {
      report(progress_, {"L1", i, goal.steps});
      ++state.iterations;
      const T step = T(1 / (norm_ * norm_));
      Vector<T> next = op_.adjoint(misfit_y);
      next = y - step * next;
      next -= next.cwiseMax(-step * penalty).cwiseMin(step * penalty);
      Vector<T> misfit = op_.apply(next) - b_;
      const auto moved = double((next - y).norm());
      // An underestimated norm shows as a step that changes A x too much.
      if (const auto swing = double((misfit - misfit_y).norm());
          moved > 0 && swing > 1.05 * norm_ * moved + noise) {
        norm_ = 1.05 * swing / moved;
        continue;
      }
      if (i >= next_look && (moved == 0 || moved <= goal.step * double(next.norm()))) {
        if (optimal(next, misfit, penalty, goal.slack)) state.stop = StopReason::converged;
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
  }

  const OperatorRef<T>& op_;
  const Vector<T>& b_;
  Vector<T> unit_penalty_;
  double pull_;
  const L1Options& options_;
  const Progress& progress_;
  double norm_;
};

}  // namespace detail

PERCEPT_INLINE L1::L1(L1Options options) : options_(std::move(options)) {
  detail::require_at_least("lambda", options_.lambda, 0);
  detail::require_finite("weights", options_.weights);
  if (options_.weights.size() > 0)
    detail::require_at_least("a weight", options_.weights.minCoeff(), 0);
  detail::require_at_least("residual_bound", options_.residual_bound.value_or(0), 0);
  detail::require_at_least("max_iterations", options_.max_iterations, 1);
  detail::require_at_least("tolerance", options_.tolerance, 0);
  detail::require_positive("norm", options_.norm.value_or(1));
}

template <Real T>
Solution<T> L1::run(const Vector<T>& start, const detail::OperatorRef<T>& op,
                    const detail::ScaledData<T>& data, const Progress& progress) const {
  Solution<T> result{data.start(start, op.cols())};
  Vector<T> penalty = Vector<T>::Ones(op.cols());
  if (options_.weights.size() > 0) {
    detail::require_length("weights", options_.weights, op.cols());
    penalty = options_.weights.template cast<T>();
  }
  const Vector<T> correlation = op.adjoint(data.b);
  detail::require_finite("the operator's output", correlation);
  if (correlation.isZero(0) || options_.residual_bound.value_or(0) >= 1) {
    const double residual = data.scale > 0 ? 1 : 0;
    const bool met = residual <= options_.residual_bound.value_or(1);
    return data.finish({Vector<T>::Zero(op.cols()),
                        met ? StopReason::converged : StopReason::bound_unreachable, 0, residual});
  }
  const T pull = correlation.cwiseAbs().maxCoeff();
  detail::Fista<T> fista(op, data.b, pull * penalty, pull, options_, progress);
  if (options_.residual_bound) {
    fista.search(*options_.residual_bound, result);
  } else {
    fista.solve(options_.lambda, result);
  }
  return data.finish(std::move(result));
}

}  // namespace percept::inline PERCEPT_ABI
