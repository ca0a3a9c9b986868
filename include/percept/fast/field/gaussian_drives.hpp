// The interactions' drives for a kernel that lists its Gaussians. A drive is linear in the kernel,
// so each Gaussian takes the method that suits its width.
#pragma once

#include <percept/core/detail/polynomial.hpp>
#include <percept/fast/field/firing.hpp>
#include <percept/fast/field/low_rank.hpp>
#include <percept/transforms/gaussian.hpp>
#include <span>

namespace percept::inline PERCEPT_ABI::detail {

using Gaussians = std::span<const GaussianTerm>;

/// Calls `use(Gaussians)` with those of `kernel`.
template <class K>
auto with_gaussians(const K& kernel, const std::invocable<Gaussians> auto& use) {
  const auto& terms = kernel.gaussians();
  if constexpr (std::convertible_to<decltype(terms), Gaussians>) {
    return use(terms);
  } else {
    return use(std::vector<GaussianTerm>(std::begin(terms), std::end(terms)));
  }
}

/// LHE with s(r) = clamp(slope r, -1, 1).
template <Real T>
PreparedDrive<T> fused_clamp_lhe(Gaussians kernel, double slope, Shape shape);

/// LHE with any s.
template <Real T>
PreparedDrive<T> fused_lhe(Gaussians kernel, const Response& s, Shape shape);

/// LHE with an odd polynomial of the seventh degree.
template <Real T>
PreparedDrive<T> fused_polynomial_lhe(Gaussians kernel, const Polynomial& s, Shape shape);

/// Its copies share nothing.
template <Real T>
PreparedDrive<T> fused_wilson_cowan(Gaussians kernel, const FiringRate<T>& fire, Shape shape);

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/fast/field/gaussian_drives.ipp>
#endif
