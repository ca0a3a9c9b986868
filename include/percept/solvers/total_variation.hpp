/// \file
/// Total-variation recovery of an image p, optionally within bounds. It minimises
///
///     |A p - b|^2 / 2 + lambda rms(A' b) sum over pixels of |grad p|
///
/// with forward differences, by the diagonally preconditioned primal-dual method of Pock &
/// Chambolle (2011). Its steps shrink with lambda, so small ones are not enough: it has converged
/// once the conditions of optimality also hold, to the square root of the tolerance.
#pragma once

#include <percept/solvers/solution.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of TotalVariation.
struct TotalVariationOptions {
  double lambda = 2e-3;  ///< Relative, so that scaling the data scales the answer.
  double lower = -std::numeric_limits<double>::infinity();  ///< No pixel goes below this.
  double upper = std::numeric_limits<double>::infinity();   ///< Nor above this.
  Index max_iterations = 300;                               ///< Where the solver gives up.
  double tolerance = 1e-6;                                  ///< Of the steps, against p.
};

/// Recovery of images that are flat in patches. A Decoder.
class TotalVariation {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit TotalVariation(TotalVariationOptions options = {}) : options_(options) {
    detail::require_at_least("lambda", options.lambda, 0);
    if (detail::is_nan(options.lower) || detail::is_nan(options.upper) ||
        options.lower >= options.upper)
      detail::reject("lower", options.lower, detail::concat("below upper, ", options.upper));
    detail::require_at_least("max_iterations", options.max_iterations, 1);
    detail::require_at_least("tolerance", options.tolerance, 0);
  }

  /// The flattened `rows` x `cols` image, starting from the flat one that fits `b` best.
  template <ImageLike E, Real T = ScalarOf<E>, LinearOperatorOf<T> A>
  Solution<T> decode(const A& matrix, const E& b, Index rows, Index cols,
                     const Progress& progress = {}) const {
    return run<T>(nullptr, matrix, b, rows, cols, progress);
  }

  /// The same, from the guess `start`.
  template <ImageLike E, Real T = ScalarOf<E>, LinearOperatorOf<T> A>
  Solution<T> decode_from(const Image<ScalarOf<E>>& start, const A& matrix, const E& b,
                          const Progress& progress = {}) const {
    const Vector<T> guess = flatten(start);
    return run<T>(&guess, matrix, b, start.rows(), start.cols(), progress);
  }

 private:
  template <Real T, LinearOperatorOf<T> A, ImageLike E>
  Solution<T> run(const Vector<T>* start, const A& matrix, const E& b, Index rows, Index cols,
                  const Progress& progress) const {
    detail::require_size(rows, cols);
    detail::require_within("the operator's columns", matrix.cols(), rows * cols, rows * cols);
    const detail::ScaledData<T> data(b, matrix.rows(), matrix.cols());
    return iterate(start, detail::OperatorRef<T>(detail::as_operator<T, false>(matrix)), data, rows,
                   cols, progress);
  }

  template <Real T>
  Solution<T> iterate(const Vector<T>* start, const detail::OperatorRef<T>& op,
                      const detail::ScaledData<T>& data, Index rows, Index cols,
                      const Progress& progress) const;

  TotalVariationOptions options_;
};

static_assert(DecoderOf<TotalVariation, float> && DecoderOf<TotalVariation, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/solvers/total_variation.ipp>
#endif
