/// \file
/// Perceptual units in figures as people draw them. This is perceptual_units(), and gives the same
/// units for filled, separate grey shapes, with these steps added:
///
/// 1. a border around the figure is left out;
/// 2. contrast with the ground is taken in the colour channel where it is largest;
/// 3. lines too thin or pale for the threshold are traced along their crests;
/// 4. an outline is filled, and a fixation mark joins the shape that it lies in;
/// 5. shapes that touch are parted at their necks, and the ground between them stays ground.
#pragma once

#include <percept/figures/detail/planes.hpp>
#include <percept/figures/units.hpp>

namespace percept::inline PERCEPT_ABI {

/// What had to be interpreted in order to read a figure.
struct Repairs {
  bool border = false;      ///< A border was left out.
  bool colour = false;      ///< Colour was read.
  bool thin_lines = false;  ///< Lines under the threshold were traced.
  Index filled = 0;         ///< Outlines filled, and fixation marks painted over.
  Index parted = 0;         ///< Shapes gained by parting those that touch.
};

/// What read_figure() returns.
struct FigureUnits {
  Units units;      ///< The shapes, and the gaps inside rings.
  Repairs repairs;  ///< How they were come by.
};

namespace detail {

template <Real T>
FigureUnits read_planes(Planes<T> planes, const UnitOptions& options);

}  // namespace detail

/// The units of a grey figure.
template <ImageLike E, Real T = ScalarOf<E>>
FigureUnits read_figure(const E& image, const UnitOptions& options = {}) {
  return detail::read_planes<T>({detail::checked_image(image)}, options);
}

/// The units of a figure in red, green and blue. A threshold, if given, applies to its luma.
template <Real T>
FigureUnits read_figure(const Volume<T>& colour, const UnitOptions& options = {}) {
  return detail::read_planes(detail::checked_planes(colour), options);
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/figures/figure.ipp>
#endif
