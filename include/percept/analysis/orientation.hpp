/// \file
/// The orientation tuning of a receptive field, from its power spectrum P:
///
///     z = sum of P exp(2 i theta) / sum of P,   theta = atan2(fx, fy).
#pragma once

#include <percept/core/measures.hpp>
#include <percept/transforms/fft.hpp>

namespace percept::inline PERCEPT_ABI {

/// What a field prefers.
struct OrientationTuning {
  double selectivity = 0;  ///< |z|: 0 for a round field, 1 for a pure grating.
  double orientation =
      0;  ///< Of its contours, in radians counter-clockwise from horizontal, in [-pi/2, pi/2].
};

namespace detail {

OrientationTuning spectral_tuning(const Image<double>& values);

}  // namespace detail

/// The tuning of `field`, padded to at least 64 x 64, with the zero frequency left out.
template <ImageLike E>
OrientationTuning orientation_tuning(const E& field) {
  return detail::spectral_tuning(detail::widened(field, "field"));
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/analysis/orientation.ipp>
#endif
