/// \file
/// What the orientation models say of a line.
#pragma once

#include <percept/core/segment.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI {

/// A line, as it is seen.
struct SeenLine {
  Segment ends{};   ///< Where its ends are seen.
  double tilt = 0;  ///< How far the line through them has turned, in degrees counter-clockwise.
  /// How far its middle lies to the left of that line, in pixels: up, if it runs to the right.
  double bow = 0;
  /// The share of it that lies on a contour. Under a half, it was probably misplaced.
  double support = 0;
  /// The shift of evenly spaced points from end to end, as (right, up).
  std::vector<std::complex<double>> shifts{};
};

}  // namespace percept::inline PERCEPT_ABI
