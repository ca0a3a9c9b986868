/// \file
/// Diffusion that stops at the edges of a guide image. Along a row or a column, u solves
///
///     u(i) + sum over neighbours j of (u(i) - u(j)) / R(i, j) = signal(i),
///     R(i, j) = (1 / spread + |guide(i) - guide(j)| / barrier) / spread.
///
/// The result is the mean of rows-then-columns and columns-then-rows, so it favours neither. The
/// sum of the signal is kept. A step resists as much as one `spread` of flat ground for each
/// `barrier` of its height, however many pixels it takes, so resolution does not matter.
#pragma once

#include <percept/core/detail/check.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of fill_in().
struct FillOptions {
  double spread = 16;     ///< How far the signal goes where the guide is flat, in pixels.
  double barrier = 0.01;  ///< The step in the guide that begins to hold it back.
};

namespace detail {

template <Real T>
Image<T> diffuse_within(Image<T> signal, const Image<T>& guide, const FillOptions& options);

}  // namespace detail

/// `signal`, spread within the regions of `guide`.
template <ImageLike E, ImageLike G>
  requires std::same_as<ScalarOf<E>, ScalarOf<G>>
Image<ScalarOf<E>> fill_in(const E& signal, const G& guide, const FillOptions& options = {}) {
  return detail::diffuse_within(detail::checked_image(signal, "signal"),
                                detail::checked_image(guide, "guide"), options);
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/solvers/fill_in.ipp>
#endif
