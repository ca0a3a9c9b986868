/// \file
/// Whitening, which flattens the 1/f spectrum of a photograph (Olshausen & Field 1997):
///
///     gain(f) = f exp(-(f / f0)^4),   f in cycles per pixel.
#pragma once

#include <percept/transforms/dct.hpp>

namespace percept {

/// `image` whitened, with mirrored borders, and scaled to unit variance. A flat image gives zeros.
template <ImageLike E, Real T = ScalarOf<E>>
Image<T> whiten(const E& image, double f0 = 200.0 / 512) {
  detail::require_positive("f0", f0);
  const Image<T> values = detail::checked_image(image);
  const T span = values.maxCoeff() - values.minCoeff();
  if (span == 0) return 0 * values;
  const Image<double> f = Dct::frequencies(values.rows(), values.cols());
  const Image<T> spectrum = Dct().analyze((values - values(0, 0)) / span) *
                            (f * (-(f / f0).square().square()).exp()).template cast<T>();
  const T deviation = T(std::sqrt(spectrum.template cast<double>().square().mean()));
  return Dct().synthesize(spectrum / (deviation > 0 ? deviation : 1));
}

}  // namespace percept
