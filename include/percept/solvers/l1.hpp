/// \file
/// L1 recovery by FISTA (Beck & Teboulle 2009). It minimises
///
///     |A x - b|^2 / 2 + lambda max|A' b| sum of w_j |x_j|,
///
/// or the weighted sum alone subject to |A x - b| <= residual_bound |b|.
///
/// It has converged only once the conditions of optimality hold: the pull A'(b - A x) equals each
/// coordinate's penalty where x is not 0, and stays within it elsewhere. Steps shrink with lambda
/// and prove nothing, so a lambda under 1e-5 is approached from larger ones. Float resolves the
/// conditions down to a lambda of about 1e-5; below that, expect `max_iterations`.
#pragma once

#include <optional>
#include <percept/solvers/solution.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of L1.
struct L1Options {
  double lambda = 3e-4;      ///< Relative: with unit weights, x is 0 from 1 on.
  Vector<double> weights{};  ///< One for each column, none negative; by default all 1.
  /// Search for the largest lambda whose relative residual is at most this, to within 1%.
  std::optional<double> residual_bound{};
  Index max_iterations = 10000;  ///< For each lambda tried.
  double tolerance = 1e-6;       ///< Of a step against x; the conditions get 100 times as much.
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

  L1Options options_;
};

static_assert(SparseSolverOf<L1, float> && SparseSolverOf<L1, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/solvers/l1.ipp>
#endif
