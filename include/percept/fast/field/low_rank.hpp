// The LHE drive for any kernel and any s, by a short expansion of s over the field's range:
//
//     s(a - b) = sum over j of left_j(a) right_j(b),   R = sum over j of left_j(a) [w *
//     right_j(a)].
#pragma once

#include <percept/fast/field/drive.hpp>
#include <percept/fast/field/response.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
using Smoothing = std::function<void(Volume<T>&)>;

template <Real T>
PreparedDrive<T> low_rank_lhe(Smoothing<T> smooth, const Response& s, Shape shape);

/// The pull-back of that drive, given the transpose of its smoothing too.
template <Real T>
PullBack<T> low_rank_pull_back(Smoothing<T> smooth, Smoothing<T> adjoint, const Response& s,
                               Shape shape);

/// The kernel must outlive it.
template <Real T, KernelOf<T> K>
Smoothing<T> smoothing_of(const K& kernel, Shape shape) {
  return [w = std::make_shared<Smoother<T, K>>(kernel, shape)](Volume<T>& field) { (*w)(field); };
}

/// Likewise, its transpose.
template <Real T, KernelOf<T> K>
Smoothing<T> adjoint_of(const K& kernel, Shape shape) {
  return [w = std::make_shared<AdjointSmoother<T, K>>(kernel, shape)](Volume<T>& field) {
    (*w)(field);
  };
}

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/fast/field/low_rank.ipp>
#endif
