/// \file
/// L1 recovery, or the lasso. It minimises
///
///     |A x - b|^2 / 2 + lambda max|A' b| sum of w_j |x_j|,
///
/// or the weighted sum alone subject to |A x - b| <= residual_bound |b|.
///
/// It has converged only once the conditions of optimality hold: the pull A'(b - A x) equals each
/// coordinate's penalty where x is not 0, and stays within it elsewhere.
///
/// Working sets (Massias, Gramfort & Salmon 2018) solve the problem on a few columns at a time, by
/// coordinate descent or an exact active-set method, in double whatever the type of the data.
/// FISTA (Beck & Teboulle 2009) needs only products. In float it resolves the conditions down to a
/// lambda of about 1e-5; below that, expect `max_iterations`.
#pragma once

#include <optional>
#include <percept/solvers/solution.hpp>

namespace percept::inline PERCEPT_ABI {

/// How L1 finds its minimum.
enum class L1Method {
  /// Working sets if the operator offers its entries or cheap columns. Otherwise FISTA, which hands
  /// a small problem over to them after 1000 steps. A tolerance of 0 asks for FISTA's steps alone.
  automatic,
  fista,         ///< Products with the whole operator, and no memory for columns.
  working_sets,  ///< Unless the columns outgrow about 1 GB, and FISTA takes over.
};

/// Options of L1.
struct L1Options {
  double lambda = 3e-4;      ///< Relative: with unit weights, x is 0 from 1 on.
  Vector<double> weights{};  ///< One for each column, none negative; by default all 1.
  /// Search for the largest lambda whose relative residual is at most this, to within 1%.
  std::optional<double> residual_bound{};
  Index max_iterations = 10000;  ///< Steps or sweeps, for each lambda tried.
  /// Of the duality gap against the objective, as far as rounding allows. For FISTA it is of a step
  /// against x, and the conditions get 100 times as much.
  double tolerance = 1e-6;
  std::optional<double> norm{};  ///< For FISTA: the largest singular value of A, if known.
  bool absolute = false;         ///< The penalty is lambda sum of w_j |x_j|, without max|A' b|.
  bool non_negative = false;     ///< No x_j goes below 0.
  L1Method method = L1Method::automatic;  ///< The minimum is the same for each.

  /// What a structured binding takes.
  using Bound =
      detail::Members<&L1Options::lambda, &L1Options::weights, &L1Options::residual_bound,
                      &L1Options::max_iterations, &L1Options::tolerance, &L1Options::norm>;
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
    return run(start, detail::OperatorRef<T>(detail::as_operator<T, false>(matrix)), data,
               progress);
  }

  /// A sparse x for each column of `signals`, across threads. A relative lambda is relative to
  /// each.
  template <ImageLike E, Real T = ScalarOf<E>, LinearOperatorOf<T> A>
  Solutions<T> solve_many(const A& matrix, const E& signals, const Progress& progress = {}) const {
    return run_many<T>(nullptr, detail::OperatorRef<T>(detail::as_operator<T, false>(matrix)),
                       detail::checked_signals(signals, matrix.rows(), matrix.cols()), progress);
  }

  /// The same, from the guesses in the columns of `starts`.
  template <ImageLike E, Real T = ScalarOf<E>, LinearOperatorOf<T> A>
  Solutions<T> solve_many_from(const Matrix<ScalarOf<E>>& starts, const A& matrix, const E& signals,
                               const Progress& progress = {}) const {
    return run_many(&starts, detail::OperatorRef<T>(detail::as_operator<T, false>(matrix)),
                    detail::checked_signals(signals, matrix.rows(), matrix.cols()), progress);
  }

  /// An answer for each of `lambdas`, in place of the options' own. It goes from the largest to the
  /// smallest, and starts each from the one before.
  template <ImageLike E, Real T = ScalarOf<E>, LinearOperatorOf<T> A>
  Solutions<T> path(const A& matrix, const E& b, const std::vector<double>& lambdas,
                    const Progress& progress = {}) const {
    const detail::ScaledData<T> data(b, matrix.rows(), matrix.cols());
    return run_path(detail::OperatorRef<T>(detail::as_operator<T, false>(matrix)), data, lambdas,
                    progress);
  }

 private:
  template <Real T>
  Solution<T> run(const Vector<T>& start, const detail::OperatorRef<T>& op,
                  const detail::ScaledData<T>& data, const Progress& progress) const;

  template <Real T>
  Solutions<T> run_many(const Matrix<T>* starts, const detail::OperatorRef<T>& op,
                        const Matrix<T>& signals, const Progress& progress) const;

  template <Real T>
  Solutions<T> run_path(const detail::OperatorRef<T>& op, const detail::ScaledData<T>& data,
                        const std::vector<double>& lambdas, const Progress& progress) const;

  L1Options options_;
};

static_assert(SparseSolverOf<L1, float> && SparseSolverOf<L1, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/solvers/l1.ipp>
#endif
