/// \file
/// The bins and the sizes of a discrete Fourier transform.
#pragma once

#include <percept/core/detail/check.hpp>

namespace percept::inline PERCEPT_ABI {

/// The signed frequency of bin `index` of `size`; the Nyquist bin counts as negative.
constexpr Index signed_frequency(Index index, Index size) {
  return 2 * index < size ? index : index - size;
}

/// The first size from `size` on that has no prime factor above 7, where FFTs are fastest.
inline Index fast_fft_size(Index size) {
  detail::require_at_least("size", size, 1);
  for (;; ++size) {
    Index rest = size;
    for (const Index factor : {2, 3, 5, 7}) {
      while (rest % factor == 0) rest /= factor;
    }
    if (rest == 1) return size;
  }
}

}  // namespace percept::inline PERCEPT_ABI
