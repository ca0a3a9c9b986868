/// \file
/// The decoder of the percept program: a solver chosen by the size of the problem, with a lambda
/// that suits the size of the image, on a fixed budget.
#pragma once

#include <percept/solvers/l1.hpp>
#include <percept/solvers/omp.hpp>
#include <percept/solvers/sparse_decoder.hpp>
#include <percept/solvers/total_variation.hpp>
#include <percept/transforms/dct.hpp>

namespace percept::inline PERCEPT_ABI {

/// The solvers of an ImageDecoder.
enum class Recovery {
  automatic,  ///< OMP up to 7000 measurements, or if `atoms` is set; else weighted L1.
  omp,        ///< Omp over the basis.
  l1,         ///< L1 over the basis.
  tv,         ///< TotalVariation within [0, 1], which needs no basis.
};

/// Options of ImageDecoder. A solver ignores those of the others.
struct ImageDecoderOptions {
  Recovery solver = Recovery::automatic;  ///< Which one.
  std::optional<Index> atoms{};           ///< For OMP; by default 0.3 for each measurement.
  std::optional<double> lambda{};         ///< For L1 and TV; by default that of settled().
  std::optional<Index> iterations{};      ///< By default 500 for L1, and 300 for TV.
  bool weighted = false;                  ///< For L1: use frequency_weights().

  /// These options for a problem of that size, with the solver chosen and its defaults filled in.
  ImageDecoderOptions settled(Index measurements, Index pixels) const {
    ImageDecoderOptions all = *this;
    if (solver == Recovery::automatic) {
      const bool too_large = measurements > 7000 && !atoms;
      all.solver = too_large ? Recovery::l1 : Recovery::omp;
      all.weighted = weighted || too_large;
    }
    if (all.solver == Recovery::omp) return all;
    const bool tv = all.solver == Recovery::tv;
    // L1's lambda is relative to the constant's coefficient, which grows with the image's side.
    const double plain = 0.03 / std::sqrt(std::max<Index>(pixels, 10000));
    all.lambda = lambda.value_or(tv ? 2e-3 : all.weighted ? 5e-5 : plain);
    all.iterations = iterations.value_or(tv ? 300 : 500);
    return all;
  }
};

/// A Decoder for images in [0, 1], of any size.
template <Basis B = Dct>
struct ImageDecoder {
  B basis{};                      ///< Weighted L1 needs its `frequencies`.
  ImageDecoderOptions options{};  ///< What to use in place of the defaults.

  /// The flattened `rows` x `cols` image that `matrix` took to `b`.
  template <ImageLike E, Real T = ScalarOf<E>, LinearOperatorOf<T> A>
    requires BasisOf<B, T>
  Solution<T> decode(const A& matrix, const E& b, Index rows, Index cols,
                     const Progress& progress = {}) const {
    detail::require_size(rows, cols);
    const ImageDecoderOptions chosen = options.settled(matrix.rows(), rows * cols);
    const auto with = [&](const auto& decoder) {
      return decoder.decode(matrix, b, rows, cols, progress);
    };
    if (chosen.solver == Recovery::omp)
      return with(SparseDecoder{basis, Omp({.atoms = chosen.atoms})});
    if (chosen.solver == Recovery::tv) {
      return with(TotalVariation({.lambda = *chosen.lambda,
                                  .lower = 0,
                                  .upper = 1,
                                  .max_iterations = *chosen.iterations}));
    }
    L1Options l1{.lambda = *chosen.lambda, .max_iterations = *chosen.iterations};
    if (chosen.weighted) {
      if constexpr (requires { basis.frequencies(rows, cols); }) {
        l1.weights = frequency_weights(basis, rows, cols);
      } else {
        throw InvalidArgument("weighted L1 needs a basis with frequencies(); choose the solver");
      }
    }
    return with(SparseDecoder{basis, L1(l1)});
  }
};

/// Deduces the template arguments.
template <Basis B>
ImageDecoder(B, ImageDecoderOptions = {}) -> ImageDecoder<B>;

static_assert(Decoder<ImageDecoder<>>);

}  // namespace percept::inline PERCEPT_ABI
