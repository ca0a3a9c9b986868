/// \file
/// Perceptual units: the 4-connected regions, dark and light alike, of a thresholded image.
#pragma once

#include <numeric>
#include <percept/figures/unit_options.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept::inline PERCEPT_ABI {

/// The units of an image.
struct Units {
  Mask labels;              ///< From 1 up; 0 for regions that touch the frame.
  std::vector<Index> area;  ///< For each label, in pixels.
  std::vector<char> light;  ///< For each label, whether it is lighter than what surrounds it.
  std::vector<char>
      hole;       ///< For each label, whether it is a piece of ground that a shape encloses.
  Index cut = 0;  ///< Shapes that were left out because the frame cuts them.

  /// The number of units.
  Index count() const { return std::ssize(area) - 1; }
};

namespace detail {

template <Real T>
Units find_units(Image<T> values, const UnitOptions& options);

}  // namespace detail

/// The filled shapes in `image`, and the gaps that they enclose.
template <ImageLike E, Real T = ScalarOf<E>>
Units perceptual_units(const E& image, const UnitOptions& options = {}) {
  return detail::find_units<T>(detail::checked_image(image), options);
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/figures/units.ipp>
#endif
