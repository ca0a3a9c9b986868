/// \file
/// Straight pieces of line in an image.
#pragma once

#include <complex>
#include <percept/core/detail/abi.hpp>

namespace percept::inline PERCEPT_ABI {

/// A straight piece of line, in (row, column) coordinates with pixel centres at integers.
struct Segment {
  double row0;  ///< Of one end.
  double col0;  ///< Of that end.
  double row1;  ///< Of the other end.
  double col1;  ///< Of that end.
};

namespace detail {

/// A place as column - i row, so that arguments turn counter-clockwise as displayed.
using Place = std::complex<double>;

inline Place place(double row, double col) { return {col, -row}; }
inline Place start_of(const Segment& line) { return place(line.row0, line.col0); }
inline Place end_of(const Segment& line) { return place(line.row1, line.col1); }
inline Place span_of(const Segment& line) { return end_of(line) - start_of(line); }

inline Segment segment(Place from, Place to) {
  return {-from.imag(), from.real(), -to.imag(), to.real()};
}

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI
