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
  explicit L1(L1Options options = {});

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
    return run(start, detail::OperatorRef<T>(detail::as_operator<T>(matrix)), data, progress);
  }

 private:
  template <Real T>
  Solution<T> run(const Vector<T>& start, const detail::OperatorRef<T>& op,
                  const detail::ScaledData<T>& data, const Progress& progress) const;

  template <Real T>
  void fista(const detail::OperatorRef<T>& op, const Vector<T>& b, const Vector<T>& penalty,
             double& norm, Solution<T>& state, const Progress& progress) const;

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

#ifndef PERCEPT_COMPILED
#include <percept/solvers/l1.ipp>
#endif
