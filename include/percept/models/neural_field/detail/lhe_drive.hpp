// Chooses the method for the LHE drive, by kernel and sigmoid: the `clamp`, or the polynomial.
#pragma once

#include <memory>
#include <percept/models/neural_field/detail/levels.hpp>
#include <percept/transforms/gaussian_mixture.hpp>

namespace percept::detail {

template <Real T, Index Lowest, class Expand, KernelOf<T> K>
Drive<T> polynomial_drive(const K& kernel, Shape shape) {
  return
      [expand = std::make_shared<Expand>(kernel, shape)](const Volume<T>& field, Volume<T>& out) {
        const auto [low, high] = value_range(field);
        (*expand)(PolynomialTerms<T, 7, Lowest>(sigmoid_polynomial, (low + high) / 2), field, out);
      };
}

template <Real T, KernelOf<T> K>
PreparedDrive<T> lhe_drive(bool clamp, const K& kernel, Shape shape) {
  if (!clamp) return {shape, polynomial_drive<T, 0, PlainExpansion<T, K>>(kernel, shape)};
  const auto expansion = std::make_shared<PlainExpansion<T, K>>(kernel, shape);
  const auto drive = [expansion](const Volume<T>& field, Volume<T>& out) {
    const auto [low, high] = value_range(field);
    const auto s = [](const auto& r) { return clamp_sigmoid(r); };
    sum_by_levels(*expansion, Levels<T>(low, high).values(), s, field, out);
  };
  return {shape, drive};
}

template <Real T>
PreparedDrive<T> lhe_drive(bool clamp, const GaussianKernel& kernel, Shape shape);

/// The drive is linear in the kernel, so each Gaussian keeps its own fast path.
template <Real T>
PreparedDrive<T> lhe_drive(bool clamp, const GaussianMixture& mixture, Shape shape);

}  // namespace percept::detail

#ifndef PERCEPT_COMPILED
#include <percept/models/neural_field/detail/lhe_drive.ipp>
#endif
