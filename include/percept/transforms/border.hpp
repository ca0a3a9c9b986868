/// \file
/// What a filter finds beyond the edge of an image.
#pragma once

#include <algorithm>
#include <percept/core/image.hpp>

namespace percept::inline PERCEPT_ABI {

/// A rule that extends `a b c d` on both sides.
enum class Border {
  replicate,  ///< `a a | a b c d | d d`
  mirror,     ///< `b a | a b c d | d c`
  periodic,   ///< `c d | a b c d | a b`
  zero,       ///< `0 0 | a b c d | 0 0`
};

/// The sample of an axis of `size` that stands at `position`, or -1 where the rule gives zero.
constexpr Index border_index(Index position, Index size, Border border) {
  if (position >= 0 && position < size) return position;
  if (border == Border::zero) return -1;
  if (border == Border::replicate) return position < 0 ? 0 : size - 1;
  const Index period = border == Border::mirror ? 2 * size : size;
  const Index phase = (position % period + period) % period;
  return phase < size ? phase : period - 1 - phase;
}

}  // namespace percept::inline PERCEPT_ABI
