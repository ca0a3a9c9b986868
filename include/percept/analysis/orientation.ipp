// The definitions of orientation.hpp.
#pragma once

#include <percept/analysis/orientation.hpp>

namespace percept::inline PERCEPT_ABI::detail {

PERCEPT_INLINE OrientationTuning spectral_tuning(const Image<double>& values) {
  const auto size = std::max<Index>({64, 2 * values.rows(), 2 * values.cols()});
  Image<double> padded = Image<double>::Zero(size, size);
  padded.topLeftCorner(values.rows(), values.cols()) = values;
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

}  // namespace percept::inline PERCEPT_ABI::detail
