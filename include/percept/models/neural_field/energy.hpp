/// \file
/// The energy that an LHE field descends when its kernel is symmetric (Bertalmio et al. 2020):
///
///     E = sum_p [(a - mu)^2 + lambda (a - f)^2] / 2 - sum_p sum_q w(p, q) S(a(p) - a(q)) / (4 M)
///
/// with S' = s and S(0) = 0. A replicated border makes w asymmetric; a mirrored one does not.
#pragma once

#include <percept/models/neural_field/field.hpp>
#include <percept/models/neural_field/lhe.hpp>

namespace percept::inline PERCEPT_ABI {

/// E for `field`, a state of `model` under `image`. With the clamp sigmoid it costs one smoothing
/// for each 0.005 of the field's range, and is within 4e-6 slope / (4 M) per element.
template <Lift L, Kernel K, ImageLike E, Real T = ScalarOf<E>>
double lhe_energy(const NeuralField<L, K, Lhe>& model, const E& image, const Volume<T>& field) {
  const NeuralFieldOptions& options = model.options();
  const Image<T> input = detail::checked_image(image);
  const Volume<T> f = model.lift().lift(input);
  const Volume<T> mu = model.lift().lift(gaussian_blur(input, options.mean));
  detail::require_shape(field.shape(), f.shape());
  detail::require_finite("field", field.values());

  const auto [low, high] = detail::value_range(field);
  detail::require_within("the field's range", high - low, 0, 1000);
  detail::PairSums<T, K> sums(model.kernel(), field.shape());
  Volume<T> contrast(field.shape());
  const double slope = model.interaction().options().slope;
  if (model.interaction().options().sigmoid == Sigmoid::polynomial) {
    const auto integral = detail::antiderivative(detail::sigmoid_polynomial(slope));
    sums.by_powers(integral, (low + high) / 2, field, contrast);
  } else {
    const Index gaps = Index((high - low) * 200) + 1;
    const Vector<T> levels = Vector<T>::LinSpaced(gaps + 1, low, low + T(gaps) / 200);
    const auto huber = [slope](const auto& r) {
      const auto s = detail::clamp_sigmoid(r, slope);
      return s * (r - s / T(2 * slope));
    };
    sums.by_levels(levels, huber, field, contrast);
  }
  const auto total = [](const auto& terms) { return terms.template cast<double>().sum(); };
  return total((field.values() - mu.values()).square()) / 2 +
         total((field.values() - f.values()).square()) * options.lambda / 2 -
         total(contrast.values()) / (4 * options.m);
}

}  // namespace percept::inline PERCEPT_ABI
