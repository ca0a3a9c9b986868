// What the recipes of procedural stimuli share.
#pragma once

#include <percept/core/image.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// A point of a display: its grey on a scale from 0 to 1, and its label.
struct Paint {
  double grey;
  int label = 0;
};

constexpr bool within(double x, double low, double high) { return x >= low && x < high; }

/// 0 in the first `period` from 0 on, 1 in the next, and so on.
inline double parity(double x, double period) { return double(Index(x / period) % 2); }

}  // namespace percept::inline PERCEPT_ABI::detail
