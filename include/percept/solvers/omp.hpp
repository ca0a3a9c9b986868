/// \file
/// Orthogonal matching pursuit: add the column most correlated with the residual, refit all the
/// chosen columns by least squares, and repeat.
///
/// Pati, Rezaiifar & Krishnaprasad (1993). The Cholesky factor of the chosen columns' Gram matrix
/// grows by one row an atom. Gram-Schmidt yields that row and the new residual in a single pass.
/// A dense matrix is searched in a copy of 16 bits an entry, and the few columns that may be the
/// best are then compared exactly. Many signals share one Gram matrix.
///
/// Correlation grows with a column's length, so where lengths differ much, the long columns are
/// chosen whether they belong or not, and a sparse x is seldom found. Set OmpOptions::normalise for
/// such a matrix. Solution::warning says when they differ some 30-fold or more, and when the search
/// ends short of the tolerance, unless only the number of atoms was asked for.
#pragma once

#include <optional>
#include <percept/solvers/solution.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of Omp.
struct OmpOptions {
  std::optional<Index> atoms{};  ///< Columns to choose; by default 0.3 for each row.
  /// Stop at this relative residual. Values under 1e-6 count as 1e-6 in float.
  double tolerance = 1e-10;
  /// Compare columns at unit length. Behind smooth receptive fields this favours fine detail that
  /// they hardly see, and gives worse images.
  bool normalise = false;
  double max_gigabytes = 1;  ///< Refuse to store more than this for the chosen columns.
};

/// Greedy sparse recovery. A SparseSolver.
class Omp {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit Omp(OmpOptions options = {}) : options_(options) {
    detail::require_at_least("atoms", options.atoms.value_or(1), 1);
    detail::require_within("tolerance", options.tolerance, 0, 1);
    detail::require_positive("max_gigabytes", options.max_gigabytes);
  }

  /// A sparse x with `matrix` x close to `b`.
  template <ImageLike E, Real T = ScalarOf<E>, LinearOperatorOf<T> A>
  Solution<T> solve(const A& matrix, const E& b, const Progress& progress = {}) const {
    const detail::ScaledData<T> data(b, matrix.rows(), matrix.cols());
    return run(detail::OperatorRef<T>(detail::as_operator<T, false>(matrix)), data, progress);
  }

  /// The same for each column of `signals`, across threads.
  template <ImageLike E, Real T = ScalarOf<E>, LinearOperatorOf<T> A>
  Solutions<T> solve_many(const A& matrix, const E& signals, const Progress& progress = {}) const {
    return run_many(detail::OperatorRef<T>(detail::as_operator<T, false>(matrix)),
                    detail::checked_signals(signals, matrix.rows(), matrix.cols()), progress);
  }

 private:
  template <Real T>
  Solution<T> run(const detail::OperatorRef<T>& op, const detail::ScaledData<T>& data,
                  const Progress& progress) const;

  template <Real T>
  Solutions<T> run_many(const detail::OperatorRef<T>& op, const Matrix<T>& signals,
                        const Progress& progress) const;

  OmpOptions options_;
};

static_assert(SparseSolverOf<Omp, float> && SparseSolverOf<Omp, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/solvers/omp.ipp>
#endif
