/// \file
/// The orthonormal 2D discrete cosine transform (DCT-II). Along each axis of length n,
///
///     c(k) = sqrt((k == 0 ? 1 : 2) / n) sum over x of f(x) cos(pi k (x + 1/2) / n).
#pragma once

#include <percept/core/concepts.hpp>
#include <percept/fast/fft/dct_plan.hpp>
#include <percept/transforms/fft.hpp>

namespace percept::inline PERCEPT_ABI {

namespace detail {

template <class B, ImageLike E>
Image<ScalarOf<E>> analyze_once(const B& basis, const E& image) {
  const auto values = checked_image(image);
  return basis.template prepare<ScalarOf<E>>({1, image.rows(), image.cols()}).analyze(values);
}

}  // namespace detail

/// Cosines, on an image of any size. A Basis.
struct Dct {
  /// The coefficients of `image`, with the constant at (0, 0).
  template <ImageLike E>
  Image<ScalarOf<E>> analyze(const E& image) const {
    return detail::analyze_once(*this, image);
  }

  /// The image that has these coefficients.
  template <ImageLike E>
  Image<ScalarOf<E>> synthesize(const E& coefficients) const {
    const auto values = detail::checked_image(coefficients, "coefficients");
    return prepare<ScalarOf<E>>({1, values.rows(), values.cols()}).synthesize(values);
  }

  /// An object whose `analyze` and `synthesize` reuse their plans.
  template <Real T>
  detail::DctPlan<T> prepare(Shape shape) const {
    return {shape.rows, shape.cols};
  }

  /// The spatial frequency of each coefficient, in cycles per pixel.
  static Image<double> frequencies(Index rows, Index cols) {
    return detail::radial_frequencies(rows, cols, detail::dct_frequency);
  }
};

static_assert(BasisOf<Dct, float> && BasisOf<Dct, double>);

}  // namespace percept::inline PERCEPT_ABI
