// The definitions of field.hpp.
#pragma once

#include <percept/models/neural_field/field.hpp>

namespace percept::detail {

template <Real T>
SteppingResult evolve(Volume<T>& field, Volume<T> mu, const Drive<T>& drive,
                      const NeuralFieldOptions& options, const Progress& progress) {
  require_shape(mu.shape(), field.shape());
  const Index pixels = field.shape().pixels();
  const auto line = [](Volume<T>& volume, Index k, Index first, Index count) {
    return Eigen::ArrayX<T>::Map(volume.plane(k).data() + first, count);
  };
  Volume<T>& source = mu;  // lambda f + mu
  parallel_for(field.channels(), [&](Index k) {
    line(source, k, 0, pixels) += T(options.lambda) * line(field, k, 0, pixels);
  });
  Volume<T> lateral(field.shape());
  const auto step = [&](Index first, Index length) {
    ColumnStepper<T> stepper(options.stepping, length);
    T rates[ColumnStepper<T>::piece];
    for (Index k = 0; k < field.channels(); ++k) {
      for (Index at = 0; at < length; at += ColumnStepper<T>::piece) {
        const Index count = std::min(ColumnStepper<T>::piece, length - at);
        auto a = line(field, k, first + at, count);
        Eigen::ArrayX<T>::Map(rates, count) =
            line(source, k, first + at, count) - T(1 + options.lambda) * a +
            T(0.5 / options.m) * line(lateral, k, first + at, count);
        stepper.advance(a.data(), rates, at, count);
      }
    }
    return stepper.norms();
  };
  return run_steps(
      pixels, [&] { drive(field, lateral); }, step, options.stepping, progress);
}

template <Real T>
void rescale_percept(Image<T>& image) {
  const T low = image.minCoeff();
  const T span = image.maxCoeff() - low;
  // Stretching a flat image would show only its rounding errors.
  for (Index i = 0; i < image.size(); ++i)
    image(i) = span > T(1e-4) ? T(0.15) + T(0.7) * (image(i) - low) / span : T(0.5);
}

}  // namespace percept::detail
