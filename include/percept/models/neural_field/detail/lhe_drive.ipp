// The definitions of lhe_drive.hpp.
#pragma once

#include <percept/models/neural_field/detail/direct_sum.hpp>
#include <percept/models/neural_field/detail/lhe_drive.hpp>

namespace percept::detail {

/// Holding the method by pointer spares compiling a copy of it that nothing makes.
template <Real T, std::constructible_from<SeparableStencil> Method>
Drive<T> shared_drive(const SeparableStencil& stencil) {
  return [method = std::make_shared<Method>(stencil)](const Volume<T>& field, Volume<T>& out) {
    (*method)(field, out);
  };
}

template <Real T>
Drive<T> lhe_drive(bool clamp, const GaussianKernel& kernel, Shape shape) {
  const GaussianOptions& options = kernel.options();
  if (clamp) {
    const SeparableStencil stencil = gaussian_stencils(options, shape);
    if (DirectSum<T>::pays(stencil)) return shared_drive<T, DirectSum<T>>(stencil);
    return shared_drive<T, BilateralGrid<T>>(stencil);
  }
  Drive<T> drive = polynomial_drive<T, 1, FusedExpansion<T>>(kernel, shape);
  if (options.border != Border::zero && options.channel_border != Border::zero) return drive;

  // That takes the weights to sum to 1. What a zero border lacks belongs to the zeroth power.
  const auto weights = std::make_shared<Volume<T>>(shape);
  std::fill_n(weights->values().data(), weights->values().size(), T(1));
  kernel.prepare<T>(shape).smooth(*weights);
  return [drive, weights](const Volume<T>& field, Volume<T>& out) {
    drive(field, out);
    const auto [low, high] = value_range(field);
    for (Index i = 0; i < field.values().size(); ++i) {
      double power_sum = 0;
      for (std::size_t n = sigmoid_polynomial.size(); n-- > 0;)
        power_sum = power_sum * (field.values()(i) - (low + high) / 2) + sigmoid_polynomial[n];
      out.values()(i) += (weights->values()(i) - 1) * T(power_sum);
    }
  };
}

template <Real T>
Drive<T> lhe_drive(bool clamp, const GaussianMixture& mixture, Shape shape) {
  std::vector<std::pair<T, Drive<T>>> parts;
  for (const auto& [weight, kernel] : mixture.parts()) {
    if (weight != 0) parts.emplace_back(T(weight), lhe_drive<T>(clamp, kernel, shape));
  }
  return [parts = std::move(parts), part = Volume<T>(shape)](const Volume<T>& field,
                                                             Volume<T>& out) mutable {
    out.values().setZero();
    for (const auto& [weight, drive] : parts) {
      drive(field, part);
      out.values() += weight * part.values();
    }
  };
}

}  // namespace percept::detail
