/// \file
/// Which discs and lines of a Drawing a pixel or a mask means.
#pragma once

#include <percept/figures/drawing.hpp>

namespace percept::inline PERCEPT_ABI {

/// Some discs and lines.
struct Picked {
  std::vector<DrawnDisc> discs{};  ///< Or rings.
  std::vector<Segment> lines{};    ///< Whole lines, or parts.

  /// Adds those of `other`.
  void append(const Picked& other) {
    discs.insert(discs.end(), other.discs.begin(), other.discs.end());
    lines.insert(lines.end(), other.lines.begin(), other.lines.end());
  }
};

/// Every disc and line.
Picked pick(const Drawing& drawing);

/// The smallest disc around a pixel, or else the line that it lies on.
/// \throws InvalidArgument if there is neither.
Picked pick(const Drawing& drawing, Pixel at);

/// All that lies under one label of a mask. If nothing does so wholly, it is the disc or the part
/// of a line that is most like that region in place and size. \throws InvalidArgument if the region
/// touches no line and holds no disc's centre.
Picked pick(const Drawing& drawing, const Mask& mask, int label);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/figures/picking.ipp>
#endif
