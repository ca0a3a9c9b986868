// A complex FFT of as many signals as a packet has lanes. An image offers that many side by side,
// so nothing is ever shuffled, and the zeros of a padded or smooth image can be skipped by whole
// strips. The DCT, the cake lift and the padded convolutions are built on it; Fft stays with FFTW.
#pragma once

#include <complex>
#include <percept/core/detail/memory.hpp>
#include <percept/core/parallel.hpp>
#include <percept/fast/fft/bundle.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

/// Any size; one with a large prime factor takes Bluestein's route through a longer transform.
/// Lanes that a thin image leaves empty cost as much as the others. Any number of threads may use
/// one.
template <Real T>
class LaneFft {
 public:
  explicit LaneFft(Index size);

  Index size() const { return size_; }

  /// The values that a line must have room for.
  Index room() const;

  /// Transforms the first size() bundles of `line` in place, leaving bin k at `line + places()[k]`.
  /// For the unscaled inverse, put bin k in at mirror(k).
  void transform(T* line) const;

  const Index* places() const { return places_.data(); }
  Index mirror(Index k) const { return k == 0 ? 0 : size_ - k; }

 private:
  using Roots = List<std::complex<T>>;

  void plan(Index length);
  void plan_chirp();
  void descend(std::size_t stage, T* block) const;

  Index size_;
  std::vector<FftStage<T>> stages_;
  List<Index> places_;
  List<Index> long_places_;
  Roots chirp_, chirp_bins_;
};

/// Calls `body(strip, lines)` for each of `count` strips, in parallel, with `room` values to work
/// in.
template <Real T>
void for_strips(Index count, Index room, const std::invocable<Index, T*> auto& body) {
  parallel_chunks(count, std::max<Index>((1 << 16) / room, 4), [&](Index first, Index length) {
    Buffer<T> memory;
    T* const lines = memory.reserve(room);
    for (Index strip = first; strip < first + length; ++strip) body(strip, lines);
  });
}

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/fast/fft/lane_fft.ipp>
#endif
