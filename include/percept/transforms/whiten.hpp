/// \file
/// Whitening, which flattens the 1/f spectrum of a photograph (Olshausen & Field 1997):
///
///     gain(f) = f exp(-(f / f0)^4),   f in cycles per pixel.
#pragma once

#include <percept/transforms/dct.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

template <Real T>
Image<T> whitened(const Image<T>& values, double f0);

}  // namespace detail

/// `image` whitened, with mirrored borders, and scaled to unit variance. A flat image gives zeros.
template <ImageLike E, Real T = ScalarOf<E>>
Image<T> whiten(const E& image, double f0 = 200.0 / 512) {
  return detail::whitened<T>(detail::checked_image(image), f0);
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/transforms/whiten.ipp>
#endif
