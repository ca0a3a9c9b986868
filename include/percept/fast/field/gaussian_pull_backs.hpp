// The pull-backs of gaussian_drives.hpp: of each sum as it is computed, approximations included.
#pragma once

#include <percept/fast/field/gaussian_drives.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
PullBack<T> clamp_lhe_pull_back(Gaussians kernel, double slope, Shape shape);

template <Real T>
PullBack<T> lhe_pull_back(Gaussians kernel, const Response& s, Shape shape);

template <Real T>
PullBack<T> polynomial_lhe_pull_back(Gaussians kernel, const Polynomial& s, Shape shape);

/// `slope` is the derivative of the firing rate.
template <Real T>
PullBack<T> wilson_cowan_pull_back(Gaussians kernel, const FiringRate<T>& slope, Shape shape);

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/fast/field/gaussian_pull_backs.ipp>
#endif
