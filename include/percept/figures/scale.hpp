/// \file
/// The scale of each pixel and the size of each perceptual unit, by two methods (Franceschiello,
/// Sarti & Citti 2019, sections 3.2 and 3.3).
#pragma once

#include <percept/figures/units.hpp>
#include <percept/solvers/advection.hpp>
#include <percept/transforms/centre_surround.hpp>

namespace percept::inline PERCEPT_ABI {

/// How large things are.
template <Real T>
struct Scales {
  Image<T> radius;  ///< At each pixel of a unit; 0 elsewhere.
  Vector<T> size;   ///< A diameter for each label; 0 for label 0.
};

namespace detail {

template <Real T>
Scales<T> select_scales(const Image<T>& values, const Units& units, const Progress& progress);

}  // namespace detail

/// The exact Euclidean distance from each labelled pixel to the nearest one with another label, or
/// beyond the frame. It is 0 where the label is 0.
template <Real T>
Image<T> distance_transform(const Mask& labels);

/// Radius is the distance to the unit's boundary, and size twice its largest value.
template <Real T>
Scales<T> scales_by_distance(const Units& units) {
  Scales<T> scales{distance_transform<T>(units.labels), {}};
  scales.size = 2 * region_maxima(scales.radius, units.labels);
  return scales;
}

/// Radius is sqrt(2) sigma at the pixel's strongest response -sigma^2 Lap(G * image), negated in
/// dark units, with all other scales suppressed. Size is twice that at the unit's strongest,
/// refined by a parabola. There are 8 scales an octave, from 1 pixel to an eighth of the longer
/// side. Neighbours bias this method, and it misses the gap inside a thin ring.
template <ImageLike E, Real T = ScalarOf<E>>
Scales<T> scales_by_laplacian(const E& image, const Units& units, const Progress& progress = {}) {
  return detail::select_scales<T>(detail::checked_image(image), units, progress);
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/figures/scale.ipp>
#endif
