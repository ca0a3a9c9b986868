/// \file
/// Where each perceptual unit is and how round, and which discs a figure is about.
#pragma once

#include <percept/figures/units.hpp>

namespace percept::inline PERCEPT_ABI {

/// A unit, by its moments. Unlike a distance to the boundary, they resolve a fraction of a pixel.
struct UnitShape {
  double row = 0;        ///< Of its centroid.
  double col = 0;        ///< Of its centroid.
  double diameter = 0;   ///< Of the disc with its area.
  double roundness = 0;  ///< That disc's polar moment over its own: near 0 for a line or a ring.
};

/// The shape of each label; that of label 0 is empty.
std::vector<UnitShape> unit_shapes(const Units& units);

/// A pixel in each disc that lies at the centre of a ring or of other shapes, from left to right
/// (or downwards, if they are stacked). Only the largest set of alike ones is kept. Bare discs
/// count if they make up just one alike pair.
std::vector<Pixel> central_discs(const Units& units);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/figures/targets.ipp>
#endif
