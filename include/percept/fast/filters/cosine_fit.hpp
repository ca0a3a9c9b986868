// The few cosines that stand for the taps of a Gaussian in sliding_gaussian.hpp.
#pragma once

#include <percept/transforms/detail/band.hpp>

namespace percept::inline PERCEPT_ABI::detail {

struct CosineFit {
  Image<double> terms;            ///< For each cosine, the three factors of its recurrence.
  std::vector<Stencil> stencils;  ///< For each, the sums that start it.

  /// `tied` cosines all change by one ratio at the window's edge. That suits fewer than seven.
  CosineFit(double sigma, Index radius, Index size, Border border, Index count, bool tied);
};

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/fast/filters/cosine_fit.ipp>
#endif
