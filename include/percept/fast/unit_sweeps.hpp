// Coordinate descent on z' G z - 2 b' z + alpha sum of g(z_i), for a batch of b at once.
//
// A sweep updates one unit after another, so it costs one product with G, and needs no inverse.
// With w = g'(z) / z, the parabola of curvature w through z lies above g if w falls as |z| grows.
// Any step of up to twice that parabola's then lowers the energy. Within that limit each unit takes
// 1.1 times Newton's step, with g'' = w (2 w / g''(0) - 1), which is exact for the Cauchy prior.
#pragma once

#include <functional>
#include <percept/fast/dense.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
struct SweptEnergy {
  const Image<T>& gram;                                  ///< G
  std::function<void(const Image<T>&, Image<T>&)> pull;  ///< Sets its second argument to g'.
  double alpha;
  double curvature;  ///< The largest g''.
};

/// z for each row b of `drive`. It stops once a sweep gains under `tolerance` times what the first
/// did, or after `sweeps` more.
template <Real T>
Image<T> sweep_units(const SweptEnergy<T>& energy, const Image<T>& drive, Index sweeps,
                     double tolerance);

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/fast/unit_sweeps.ipp>
#endif
