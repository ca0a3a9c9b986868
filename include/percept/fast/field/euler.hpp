// A field's Euler step in one pass, and if its drive comes row by row, within that drive's own
// pass.
#pragma once

#include <percept/fast/field/drive.hpp>
#include <percept/fast/stepping.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// a += dt (decay a + source + gain R(a))
struct EulerStep {
  double dt, decay, gain;
  bool whole;  ///< Whether the norms are of the state, or else of its sums over channels.
};

/// `lateral` is memory to reuse. `resumed` is as for a RowDrive.
template <Real T>
StepNorms fused_step(Volume<T>& field, const Volume<T>& source, const PreparedDrive<T>& drive,
                     const EulerStep& step, Volume<T>& lateral, bool resumed);

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/fast/field/euler.ipp>
#endif
