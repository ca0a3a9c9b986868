/// \file
/// The orientation tuning of a receptive field, from its power spectrum P:
///
///     z = sum of P exp(2 i theta) / sum of P,   theta = atan2(fx, fy).
#pragma once

#include <percept/transforms/fft.hpp>

namespace percept {

/// What a field prefers.
struct OrientationTuning {
  double selectivity = 0;  ///< |z|: 0 for a round field, 1 for a pure grating.
  double orientation =
      0;  ///< Of its contours, in radians counter-clockwise from horizontal, in [-pi/2, pi/2].
};

/// The tuning of `field`, padded to at least 64 x 64, with the zero frequency left out.
template <ImageLike E>
OrientationTuning orientation_tuning(const E& field) {
  const auto values = detail::checked_image(field, "field");
  const auto size = std::max<Index>({64, 2 * values.rows(), 2 * values.cols()});
  Image<double> padded = Image<double>::Zero(size, size);
  padded.topLeftCorner(values.rows(), values.cols()) = values.template cast<double>();
  const Image<double> power = Fft<double>(size, size).forward(padded).abs2();
  std::complex<double> z;
  double total = 0;
  for (Index bin = 1; bin < power.size(); ++bin) {
    const Index u = bin % power.cols();
    const Index v = signed_frequency(bin / power.cols(), size);
    if (2 * u == size || 2 * v == -size) continue;  // A Nyquist wave has two orientations.
    const std::complex<double> direction{double(v), double(u)};
    const double weight = power(bin) * (u == 0 ? 1 : 2);
    z += weight * direction * direction / std::norm(direction);
    total += weight;
  }
  return {total > 0 ? std::abs(z) / total : 0, std::arg(z) / 2};
}

}  // namespace percept
