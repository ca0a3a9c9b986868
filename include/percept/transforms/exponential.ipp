// The definitions of exponential.hpp.
#pragma once

#include <percept/transforms/exponential.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
ExponentialFilter<T>::ExponentialFilter(double length, double mass, Shape shape)
    : shape_(shape),
      fft_({shape.rows, shape.cols}, {padded(shape.rows, length), padded(shape.cols, length)}) {
  const Index rows = fft_.rows();
  Image<T> taps = Image<T>::Zero(rows, std::min(shape.cols, fft_.cols() / 2 + 1));
  const auto squares =
      Eigen::Array<T, 1, Eigen::Dynamic>::LinSpaced(taps.cols(), 0, T(taps.cols() - 1))
          .square()
          .eval();
  for (Index y = 0; y < std::min(shape.rows, rows / 2 + 1); ++y) {
    taps.row(y) = ((squares + T(y * y)).sqrt() * T(-1 / length)).max(T(-40)).exp() * T(1 / mass);
    if (y > 0) taps.row(rows - y) = taps.row(y);
  }
  gains_ = fft_.even_gains(taps);
}

template <Real T>
void ExponentialFilter<T>::smooth(Volume<T>& field) {
  require_shape(field.shape(), shape_);
  parallel_for(shape_.channels,
               [&](Index k) { fft_.convolve(field.plane(k).data(), gains_, memory_.local()); });
}

}  // namespace percept::inline PERCEPT_ABI::detail
