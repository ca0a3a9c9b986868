/// \file
/// The screened Poisson equation on the pixel grid, with the five-point Laplacian and mirrored
/// borders:
///
///     (1 / reach^2 - Laplacian) u = f
///
/// Cosines diagonalise it, so one DCT and its inverse solve it exactly. With f = -div(G grad I),
/// u is the image whose gradient is closest to G grad I, at distances below `reach`.
#pragma once

#include <percept/core/detail/check.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

template <Real T>
Image<T> solve_screened(const Image<T>& source, double reach);

template <Real T>
Image<T> diverge(const Image<T>& image, const Image<T>& gain);

}  // namespace detail

/// Solves for u, with `reach` in pixels. An infinite reach gives Poisson's equation: the mean of
/// `source` is then ignored, and that of u is 0.
template <ImageLike E>
Image<ScalarOf<E>> screened_poisson(const E& source, double reach) {
  return detail::solve_screened(detail::checked_image(source, "source"), reach);
}

/// div(gain grad image), where the gain between two pixels is the mean of theirs and nothing
/// crosses the border.
template <ImageLike E, ImageLike G>
  requires std::same_as<ScalarOf<E>, ScalarOf<G>>
Image<ScalarOf<E>> weighted_laplacian(const E& image, const G& gain) {
  return detail::diverge(detail::checked_image(image), detail::checked_image(gain, "gain"));
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/solvers/screened_poisson.ipp>
#endif
