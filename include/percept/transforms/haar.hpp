/// \file
/// Orthonormal Haar wavelets. Each level takes neighbours a and b, which stand for m and n pixels,
/// to
///
///     (sqrt(m) a + sqrt(n) b) / sqrt(m + n)   and   (sqrt(n) a - sqrt(m) b) / sqrt(m + n).
///
/// With m = n that is Haar's transform; the weights extend it to any size (Girardi & Sweldens
/// 1997).
#pragma once

#include <bit>
#include <percept/core/concepts.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

template <bool Inverse, Real T>
Image<T> haar(Image<T> values);

}  // namespace detail

/// Steps at every scale, on an image of any size. A Basis.
struct Haar {
  /// The coefficients of `image`, coarse ones towards (0, 0).
  template <ImageLike E>
  Image<ScalarOf<E>> analyze(const E& image) const {
    return detail::haar<false>(detail::checked_image(image));
  }

  /// The image that has these coefficients.
  template <ImageLike E>
  Image<ScalarOf<E>> synthesize(const E& coefficients) const {
    return detail::haar<true>(detail::checked_image(coefficients, "coefficients"));
  }

  /// The spatial frequency of each coefficient's level, in cycles per pixel.
  static Image<double> frequencies(Index rows, Index cols);
};

static_assert(BasisOf<Haar, float> && BasisOf<Haar, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/transforms/haar.ipp>
#endif
