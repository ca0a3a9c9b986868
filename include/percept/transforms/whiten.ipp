// The definitions of whiten.hpp.
#pragma once

#include <percept/transforms/whiten.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
Image<T> whitened(const Image<T>& values, double f0) {
  require_positive("f0", f0);
  const T span = values.maxCoeff() - values.minCoeff();
  if (span == 0) return 0 * values;
  const Image<double> f = Dct::frequencies(values.rows(), values.cols());
  const Image<T> spectrum = Dct().analyze((values - values(0, 0)) / span) *
                            (f * (-(f / f0).square().square()).exp()).template cast<T>();
  const T deviation = T(std::sqrt(spectrum.template cast<double>().square().mean()));
  return Dct().synthesize(spectrum / (deviation > 0 ? deviation : 1));
}

}  // namespace percept::inline PERCEPT_ABI::detail
