// The definitions of oriented_gaussian.hpp.
#pragma once

#include <numbers>
#include <percept/transforms/oriented_gaussian.hpp>

namespace percept::detail {

template <Real T>
OrientedFilter<T>::OrientedFilter(const OrientedGaussianOptions& options, Shape shape)
    : shape_(shape), fft_(canvas(options, shape.rows), canvas(options, shape.cols)) {
  require_at_least("channels", shape.channels, 1);
  gains_.resize(std::size_t(shape.channels));
  using Row = Eigen::Array<T, 1, Eigen::Dynamic>;
  const Row x =
      Row::NullaryExpr(fft_.cols(), [&](Index i) { return T(signed_frequency(i, fft_.cols())); });
  const double scale =
      2 * std::numbers::pi * options.along * options.across * double(fft_.rows() * fft_.cols());
  parallel_for(shape.channels, [&](Index k) {
    const double angle = std::numbers::pi * double(k) / double(shape.channels);
    const T cos = T(std::cos(angle));
    const T sin = T(std::sin(angle));
    Image<T> weights(fft_.rows(), fft_.cols());
    for (Index i = 0; i < weights.rows(); ++i) {
      const T up = -T(signed_frequency(i, weights.rows()));
      weights.row(i) = (T(-0.5) * (((x * cos + up * sin) / T(options.along)).square() +
                                   ((up * cos - x * sin) / T(options.across)).square()))
                           .max(T(-50))
                           .exp();
    }
    gains_[std::size_t(k)] = fft_.forward(weights).real() / T(scale);
  });
}

template <Real T>
void OrientedFilter<T>::smooth(Volume<T>& field) const {
  require_shape(field.shape(), shape_);
  parallel_for(field.channels(), [&](Index k) {
    Image<T> padded = Image<T>::Zero(fft_.rows(), fft_.cols());
    padded.topLeftCorner(field.rows(), field.cols()) = field.plane(k);
    Spectrum<T> spectrum;
    fft_.forward(padded, spectrum);
    spectrum *= gains_[std::size_t(k)];
    fft_.inverse_unscaled(spectrum, padded);
    field.plane(k) = padded.topLeftCorner(field.rows(), field.cols());
  });
}

}  // namespace percept::detail
