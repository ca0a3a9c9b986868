// The definitions of lhe_drive.hpp.
#pragma once

#include <percept/models/neural_field/detail/bilateral_grid.hpp>
#include <percept/models/neural_field/detail/direct_sum.hpp>
#include <percept/models/neural_field/detail/lhe_drive.hpp>

namespace percept::detail {

template <Real T>
[[gnu::cold]] PreparedDrive<T> clamp_drive(const SeparableStencil& stencil) {
  // Holding a method by pointer spares compiling a copy of it that nothing makes.
  if (DirectSum<T>::pays(stencil)) {
    const auto sum = std::make_shared<DirectSum<T>>(stencil);
    return {stencil.shape(), [sum](const Volume<T>& field, Volume<T>& out) { (*sum)(field, out); }};
  }
  const auto grid = std::make_shared<BilateralGrid<T>>(stencil);
  const RowDrive<T> by_rows = [grid](const Volume<T>& field, const RowSink<T>& sink, bool resumed) {
    (*grid)(field, sink, resumed);
  };
  const auto whole = [by_rows](const Volume<T>& field, Volume<T>& out) {
    const auto store = [&](Index k, Index row, const T* drive) {
      std::copy_n(drive, out.cols(), &out(k, row, 0));
    };
    by_rows(field, store, false);
  };
  return {stencil.shape(), whole, by_rows};
}

template <Real T>
[[gnu::cold]] PreparedDrive<T> lhe_drive(bool clamp, const GaussianKernel& kernel, Shape shape) {
  const GaussianOptions& options = kernel.options();
  if (clamp) return clamp_drive<T>(gaussian_stencils(options, shape));
  Drive<T> drive = polynomial_drive<T, 1, FusedExpansion<T>>(kernel, shape);
  if (options.border != Border::zero && options.channel_border != Border::zero)
    return {shape, drive};

  // That takes the weights to sum to 1. What a zero border lacks belongs to the zeroth power.
  const auto weights = std::make_shared<Volume<T>>(shape);
  std::fill_n(weights->values().data(), weights->values().size(), T(1));
  kernel.prepare<T>(shape).smooth(*weights);
  const auto corrected = [drive, weights](const Volume<T>& field, Volume<T>& out) {
    drive(field, out);
    const auto [low, high] = value_range(field);
    for (Index i = 0; i < field.values().size(); ++i) {
      double power_sum = 0;
      for (std::size_t n = sigmoid_polynomial.size(); n-- > 0;)
        power_sum = power_sum * (field.values()(i) - (low + high) / 2) + sigmoid_polynomial[n];
      out.values()(i) += (weights->values()(i) - 1) * T(power_sum);
    }
  };
  return {shape, corrected};
}

template <Real T>
PreparedDrive<T> lhe_drive(bool clamp, const GaussianMixture& mixture, Shape shape) {
  std::vector<std::pair<T, Drive<T>>> parts;
  for (const auto& [weight, kernel] : mixture.parts()) {
    if (weight != 0) parts.emplace_back(T(weight), lhe_drive<T>(clamp, kernel, shape));
  }
  auto sum = [parts = std::move(parts), part = Volume<T>(shape)](const Volume<T>& field,
                                                                 Volume<T>& out) mutable {
    out.values().setZero();
    for (const auto& [weight, drive] : parts) {
      drive(field, part);
      out.values() += weight * part.values();
    }
  };
  return {shape, std::move(sum)};
}

}  // namespace percept::detail
