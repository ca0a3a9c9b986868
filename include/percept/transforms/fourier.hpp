/// \file
/// The Fourier basis in its real, orthonormal form (Hartley 1942), which is its own inverse:
///
///     c(v, u) = sum of f(y, x) [cos + sin](2 pi (v y / rows + u x / cols)) / sqrt(rows cols).
#pragma once

#include <percept/transforms/dct.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

template <Real T>
struct HartleyPlan {
  Fft<T> fft;

  Image<T> analyze(const Image<T>& image) const;

  Image<T> synthesize(const Image<T>& coefficients) const { return analyze(coefficients); }
};

}  // namespace detail

/// Periodic waves, on an image of any size. A Basis.
struct Fourier {
  /// The coefficients of `image`, in the order of an FFT.
  template <ImageLike E>
  Image<ScalarOf<E>> analyze(const E& image) const {
    return detail::analyze_once(*this, image);
  }

  /// The image that has these coefficients.
  template <ImageLike E>
  Image<ScalarOf<E>> synthesize(const E& coefficients) const {
    return analyze(coefficients);
  }

  /// An object whose `analyze` and `synthesize` reuse their plans.
  template <Real T>
  detail::HartleyPlan<T> prepare(Shape shape) const {
    return {{shape.rows, shape.cols}};
  }

  /// The spatial frequency of each coefficient, in cycles per pixel.
  static Image<double> frequencies(Index rows, Index cols) {
    return detail::radial_frequencies(rows, cols, [](Index k, Index size) {
      return double(signed_frequency(k, size)) / double(size);
    });
  }
};

static_assert(BasisOf<Fourier, float> && BasisOf<Fourier, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/transforms/fourier.ipp>
#endif
