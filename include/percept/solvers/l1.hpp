/// \file
/// L1 recovery by FISTA (Beck & Teboulle 2009). It minimises
///
///     |A x - b|^2 / 2 + lambda max|A' b| sum of w_j |x_j|,
///
/// or the weighted sum alone subject to |A x - b| <= residual_bound |b|.
#pragma once

#include <optional>
#include <percept/solvers/solution.hpp>

namespace percept {

/// Options of L1.
struct L1Options {
  double lambda = 3e-4;      ///< Relative: with unit weights, x is 0 from 1 on.
  Vector<double> weights{};  ///< One for each column, none negative; by default all 1.
  /// Search for the largest lambda whose relative residual is at most this, to within 1%.
  std::optional<double> residual_bound{};
  Index max_iterations = 500;    ///< For each lambda tried.
  double tolerance = 1e-6;       ///< Stop once a step is this small against x.
  std::optional<double> norm{};  ///< The operator's largest singular value, if known.
};

/// Convex sparse recovery. A SparseSolver.
class L1 {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit L1(L1Options options = {}) : options_(std::move(options)) {
    detail::require_at_least("lambda", options_.lambda, 0);
    detail::require_finite("weights", options_.weights);
    if (options_.weights.size() > 0)
      detail::require_at_least("a weight", options_.weights.minCoeff(), 0);
    detail::require_at_least("residual_bound", options_.residual_bound.value_or(0), 0);
    detail::require_at_least("max_iterations", options_.max_iterations, 1);
    detail::require_at_least("tolerance", options_.tolerance, 0);
    detail::require_positive("norm", options_.norm.value_or(1));
  }

  /// A sparse x with `matrix` x close to `b`, starting from 0.
  template <ImageLike E, Real T = ScalarOf<E>, LinearOperatorOf<T> A>
  Solution<T> solve(const A& matrix, const E& b, const Progress& progress = {}) const {
    return solve_from(Vector<T>::Zero(matrix.cols()), matrix, b, progress);
  }

  /// The same, from the guess `start`.
  template <ImageLike E, Real T = ScalarOf<E>, LinearOperatorOf<T> A>
  Solution<T> solve_from(const Vector<ScalarOf<E>>& start, const A& matrix, const E& b,
                         const Progress& progress = {}) const {
    const detail::ScaledData<T> data(b, matrix.rows(), matrix.cols());
    const auto& op = detail::as_operator<T>(matrix);
    Solution<T> result{data.start(start, op.cols())};
    Vector<T> penalty = Vector<T>::Ones(op.cols());
    if (options_.weights.size() > 0) {
      detail::require_length("weights", options_.weights, op.cols());
      penalty = options_.weights.template cast<T>();
    }
    const Vector<T> correlation = detail::backward(op, data.b);
    detail::require_finite("the operator's output", correlation);
    if (correlation.isZero(0) || options_.residual_bound.value_or(0) >= 1) {
      const double residual = data.scale > 0 ? 1 : 0;
      const bool met = residual <= options_.residual_bound.value_or(1);
      return {Vector<T>::Zero(op.cols()),
              met ? StopReason::converged : StopReason::bound_unreachable, 0, residual};
    }
    penalty *= correlation.cwiseAbs().maxCoeff();
    double norm = options_.norm ? *options_.norm : 1.01 * detail::operator_norm<T>(op);
    const auto descend = [&](double lambda, Solution<T>& state) {
      fista(op, data.b, Vector<T>(T(lambda) * penalty), norm, state, progress);
    };
    if (options_.residual_bound) {
      search(*options_.residual_bound, descend, result);
    } else {
      descend(options_.lambda, result);
    }
    return data.finish(std::move(result));
  }

 private:
  template <Real T, detail::MatrixFree<T> A>
  void fista(const A& op, const Vector<T>& b, const Vector<T>& penalty, double& norm,
             Solution<T>& state, const Progress& progress) const {
    Vector<T>& x = state.x;
    Vector<T> y = x;
    Vector<T> misfit_x = detail::forward(op, x) - b;
    Vector<T> misfit_y = misfit_x;
    const double noise = 30 * double(std::numeric_limits<T>::epsilon() * b.norm());
    double t = 1;
    state.stop = StopReason::max_iterations;
    for (Index i = 0; i < options_.max_iterations && state.stop != StopReason::converged; ++i) {
      report(progress, {"L1", i, options_.max_iterations});
      ++state.iterations;
      const T step = T(1 / (norm * norm));
      Vector<T> next = detail::backward(op, misfit_y);
      next = y - step * next;
      next -= next.cwiseMax(-step * penalty).cwiseMin(step * penalty);
      Vector<T> misfit = detail::forward(op, next) - b;
      const auto moved = double((next - y).norm());
      // An underestimated norm shows as a step that changes A x too much.
      if (const auto swing = double((misfit - misfit_y).norm());
          moved > 0 && swing > 1.05 * norm * moved + noise) {
        norm = 1.05 * swing / moved;
        continue;
      }
      if (moved <= options_.tolerance * double(next.norm())) state.stop = StopReason::converged;
      const double before = std::exchange(t, (1 + std::sqrt(1 + 4 * t * t)) / 2);
      const T momentum = T((before - 1) / t);
      y = next + momentum * (next - x);
      misfit_y = misfit + momentum * (misfit - misfit_x);
      x.swap(next);
      misfit_x.swap(misfit);
    }
    state.residual = double(misfit_x.norm() / b.norm());
  }

  // The residual rises with lambda: step down until the bound is met, then bisect in log lambda.
  template <Real T>
  static void search(double bound, const std::invocable<double, Solution<T>&> auto& descend,
                     Solution<T>& state) {
    double too_large = 1e4;
    double lambda = 1;
    for (descend(lambda, state); state.residual > bound; descend(lambda, state)) {
      if (lambda < 1e-10) {
        state.stop = StopReason::bound_unreachable;
        return;
      }
      too_large = std::exchange(lambda, lambda / 4);
    }
    for (Solution<T> trial = state; state.residual < 0.99 * bound && too_large > 1.001 * lambda;) {
      const double middle = std::sqrt(lambda * too_large);
      descend(middle, trial);
      (trial.residual <= bound ? lambda : too_large) = middle;
      if (trial.residual <= bound) state = trial;
      state.iterations = trial.iterations;
    }
  }

  L1Options options_;
};

static_assert(SparseSolverOf<L1, float> && SparseSolverOf<L1, double>);

}  // namespace percept
