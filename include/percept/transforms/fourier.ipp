// The definitions of fourier.hpp.
#pragma once

#include <percept/transforms/fourier.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
Image<T> HartleyPlan<T>::analyze(const Image<T>& image) const {
  Spectrum<T> spectrum;
  fft.forward(image, spectrum);
  const Index rows = fft.rows();
  const Index cols = fft.cols();
  const T scale = T(1 / std::sqrt(double(rows * cols)));
  Image<T> out(rows, cols);
  for (Index v = 0; v < rows; ++v) {
    for (Index u = 0; u < spectrum.cols(); ++u) {
      const std::complex<T> bin = scale * spectrum(v, u);
      out(v, u) = bin.real() - bin.imag();
      if (u > 0 && 2 * u < cols) out(v == 0 ? 0 : rows - v, cols - u) = bin.real() + bin.imag();
    }
  }
  return out;
}

}  // namespace percept::inline PERCEPT_ABI::detail
