/// \file
/// Spreading the largest value of each region over it, by the advection equation
///
///     rho_t = |grad rho|,   with no flow between regions.
///
/// This repairs Eq. 6 of Franceschiello, Sarti & Citti (2019), which grows without bound.
#pragma once

#include <percept/solvers/time_stepping.hpp>

namespace percept::inline PERCEPT_ABI {

/// What advect_maximum() returns.
template <Real T>
struct Advected {
  Image<T> values;          ///< rho
  SteppingResult stepping;  ///< How the stepping ended.
};

namespace detail {

template <Real T>
Advected<T> advect(Image<T> rho, const Mask& labels, const SteppingOptions& options,
                   const Progress& progress);

}  // namespace detail

/// Steps the equation by the upwind scheme, within each connected region of equal `labels`.
template <ImageLike E, Real T = ScalarOf<E>>
Advected<T> advect_maximum(const E& values, const Mask& labels,
                           const SteppingOptions& options = {.dt = 0.7,
                                                             .max_steps = 100000,
                                                             .tolerance = 1e-7},
                           const Progress& progress = {}) {
  detail::require_same_size("labels", labels, values);
  detail::require_within("dt", options.dt, 0, std::sqrt(0.5));  // Beyond it, values overshoot.
  return detail::advect<T>(detail::checked_image(values, "values"), labels, options, progress);
}

/// The steady state, in one pass: the largest of `values` for each label from 0 up. A label that
/// does not occur gets minus infinity.
template <ImageLike E, Real T = ScalarOf<E>>
Vector<T> region_maxima(const E& values, const Mask& labels) {
  detail::require_same_size("labels", labels, values);
  const Image<T> checked = detail::checked_image(values, "values");
  detail::require_at_least("a label", labels.minCoeff(), 0);
  Vector<T> maxima = Vector<T>::Constant(Index(labels.maxCoeff()) + 1, T(-detail::infinity()));
  // By runs of one label, or each maximum would wait for the last to be stored.
  for (Index i = 0; i < labels.size();) {
    const int label = labels(i);
    T top = maxima[label];
    for (; i < labels.size() && labels(i) == label; ++i) top = std::max(top, checked(i));
    maxima[label] = top;
  }
  return maxima;
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/solvers/advection.ipp>
#endif
