// The definitions of oriented_gaussian.hpp.
#pragma once

#include <numbers>
#include <percept/transforms/oriented_gaussian.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
OrientedFilter<T>::OrientedFilter(const OrientedGaussianOptions& options, Shape shape)
    : shape_(shape),
      fft_({shape.rows, shape.cols}, {canvas(options, shape.rows), canvas(options, shape.cols)}) {
  require_at_least("channels", shape.channels, 1);
  gains_.resize(std::size_t(shape.channels));
  using Row = Eigen::Array<T, 1, Eigen::Dynamic>;
  const Index width = std::min(shape.cols, fft_.cols() / 2 + 1);
  const Row x = Row::LinSpaced(width, 0, T(width - 1));
  const T scale = T(0.5 / (std::numbers::pi * options.along * options.across));
  parallel_for(shape.channels, [&](Index k) {
    const double angle = std::numbers::pi * double(k) / double(shape.channels);
    const T cos = T(std::cos(angle));
    const T sin = T(std::sin(angle));
    Image<T> weights(fft_.rows(), width);
    for (Index i = 0; i < weights.rows(); ++i) {
      const T up = -T(signed_frequency(i, weights.rows()));
      weights.row(i) = scale * (T(-0.5) * (((x * cos + up * sin) * T(1 / options.along)).square() +
                                           ((up * cos - x * sin) * T(1 / options.across)).square()))
                                   .max(T(-50))
                                   .exp();
    }
    gains_[std::size_t(k)] = fft_.even_gains(weights);
  });
}

template <Real T>
void OrientedFilter<T>::smooth(Volume<T>& field) const {
  require_shape(field.shape(), shape_);
  PerThread<Buffer<T>> half;
  parallel_for(field.channels(), [&](Index k) {
    fft_.convolve(field.plane(k).data(), gains_[std::size_t(k)], half.local());
  });
}

}  // namespace percept::inline PERCEPT_ABI::detail
