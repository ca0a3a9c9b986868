/// \file
/// Recovery of an image that is sparse in a basis Psi: solve (A Psi) c = b, and return Psi c.
#pragma once

#include <percept/solvers/solution.hpp>

namespace percept::inline PERCEPT_ABI {

/// A Decoder made of a Basis and a SparseSolver.
template <Basis B, SparseSolver S>
struct SparseDecoder {
  B basis;   ///< Where the image is sparse.
  S solver;  ///< What finds the coefficients.

  /// The flattened `rows` x `cols` image that `matrix` took to `b`.
  template <ImageLike E, Real T = ScalarOf<E>, LinearOperatorOf<T> A>
    requires BasisOf<B, T>
  Solution<T> decode(const A& matrix, const E& b, Index rows, Index cols,
                     const Progress& progress = {}) const {
    const BasisOperator<T, B> psi(basis, rows, cols);
    const auto op = product<T>(matrix, psi);
    Solution<T> solution = detail::call_watched(
        [&](const auto&... a) -> decltype(solver.solve(a...)) { return solver.solve(a...); },
        progress, op, b);
    solution.x = psi.apply(solution.x);
    return solution;
  }
};

/// Deduces the template arguments.
template <Basis B, SparseSolver S>
SparseDecoder(B, S) -> SparseDecoder<B, S>;

/// Weights for L1 that grow with spatial frequency, as the spectra of photographs fall with it. Use
/// them with a lambda of 5e-5. They are scaled so that this holds at any image size.
template <Basis B>
  requires requires(const B& basis) { basis.frequencies(1, 1); }
Vector<double> frequency_weights(const B& basis, Index rows, Index cols) {
  const Image<double> frequencies = basis.frequencies(rows, cols);
  return flatten(frequencies) * 2000 / std::sqrt(rows * cols);
}

}  // namespace percept::inline PERCEPT_ABI
