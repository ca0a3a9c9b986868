// The definitions of exponential.hpp.
#pragma once

#include <percept/transforms/exponential.hpp>

namespace percept::detail {

template <Real T>
ExponentialFilter<T>::ExponentialFilter(double length, double mass, Shape shape)
    : shape_(shape), fft_(shape.rows, padded(shape.rows, length), padded(shape.cols, length)) {
  const Index cols = fft_.cols();
  const auto x = Eigen::Array<T, 1, Eigen::Dynamic>::NullaryExpr(cols, [&](Index i) {
                   return T(signed_frequency(i, cols));
                 }).eval();
  Image<T> taps(shape.rows, cols);
  for (Index y = 0; y < shape.rows; ++y) {
    const auto dy = T(std::min(y, fft_.rows() - y));
    taps.row(y) = ((x.square() + dy * dy).sqrt() * T(-1 / length)).max(T(-40)).exp();
  }
  const auto spectrum = fft_.forward(taps, memory_.local(), true);
  gains_ = spectrum.topRows(fft_.rows() / 2 + 1).real() / T(mass * double(fft_.rows() * cols));
}

template <Real T>
void ExponentialFilter<T>::smooth(Volume<T>& field) {
  require_shape(field.shape(), shape_);
  parallel_for(shape_.channels, [&](Index k) {
    auto spectrum = fft_.forward(field.plane(k), memory_.local());
    for (Index v = 0; v < fft_.rows(); ++v)
      spectrum.row(v) *= gains_.row(std::min(v, fft_.rows() - v));
    field.plane(k) = fft_.inverse_unscaled(memory_.local()).topLeftCorner(shape_.rows, shape_.cols);
  });
}

}  // namespace percept::detail
