/// \file
/// The discs and straight lines of a drawn figure, read from its pixels.
///
/// Edges are placed to a fraction of a pixel, in the colour channel where they are strongest, and
/// linked into chains. A circle is kept if edges confirm two thirds of it, so discs may touch or
/// overlap. Two straight edges with ink between them make a line, which is followed through
/// whatever crosses it and ends on the middle of a line that it meets, or at the edge of a shape.
#pragma once

#include <percept/core/segment.hpp>
#include <percept/figures/detail/planes.hpp>

namespace percept::inline PERCEPT_ABI {

/// A disc, or a ring.
struct DrawnDisc {
  double row = 0;       ///< Of its centre.
  double col = 0;       ///< Of its centre.
  double diameter = 0;  ///< To its outer edge.
  double stroke = 0;    ///< The width of a ring or an outline; 0 for a plain disc.
};

/// A straight line. A bar that is under four times as long as it is wide is a shape, unless the
/// figure's longest line is as wide.
struct DrawnLine {
  Segment ends{};  ///< The left end comes first, or the upper one if it is steeper than 45 degrees.
  double width = 0;  ///< A line under about 2.5 pixels wide is read as that wide.
};

/// What read_drawing() finds.
struct Drawing {
  std::vector<DrawnDisc> discs{};  ///< From left to right.
  std::vector<DrawnLine> lines{};  ///< From top to bottom, by their middles.
  std::vector<Segment> edges{};    ///< The straight sides of filled shapes.
  double unread = 0;  ///< The share of the image's edges that belongs to none of these.
};

namespace detail {

/// The planes span at most 1.
Drawing read_scaled_drawing(Planes<float> planes);

template <Real T>
Drawing drawing_of(const Planes<T>& planes);

}  // namespace detail

/// Reads a grey figure. The ground is its median.
template <ImageLike E, Real T = ScalarOf<E>>
Drawing read_drawing(const E& image) {
  return detail::drawing_of<T>({detail::checked_image(image)});
}

/// Reads a figure in red, green and blue.
template <Real T>
Drawing read_drawing(const Volume<T>& colour) {
  return detail::drawing_of(detail::checked_planes(colour));
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/figures/drawing.ipp>
#endif
