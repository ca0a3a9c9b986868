// A complex FFT of as many signals as a packet has lanes. An image offers that many side by side,
// so nothing is ever shuffled, and the zeros of a padded or smooth image can be skipped by whole
// strips. The DCT and the padded convolutions are built on it; Fft stays with FFTW.
#pragma once

#include <complex>
#include <percept/core/detail/memory.hpp>
#include <percept/core/detail/simd.hpp>
#include <percept/core/parallel.hpp>
#include <vector>

namespace percept::detail {

/// A complex number in each lane. In memory, the real parts and then the imaginary ones.
template <Real T>
struct Bundle {
  using Packet = simd::Packet<T>;
  static constexpr Index lanes = simd::lanes<T>;
  static constexpr Index width = 2 * lanes;

  Packet re, im;

  EIGEN_ALWAYS_INLINE static Bundle load(const T* from) {
    return {simd::ploadu<Packet>(from), simd::ploadu<Packet>(from + lanes)};
  }
  /// What lies at or beyond `end` counts as 0.
  EIGEN_ALWAYS_INLINE static Bundle load(const T* from, const T* end) {
    if (end - from >= width) return load(from);
    T values[std::size_t(width)]{};
    std::copy(from, end, values);
    return load(values);
  }
  EIGEN_ALWAYS_INLINE void store(T* to) const {
    simd::pstoreu(to, re);
    simd::pstoreu(to + lanes, im);
  }

  EIGEN_ALWAYS_INLINE Bundle operator+(const Bundle& z) const {
    return {simd::padd(re, z.re), simd::padd(im, z.im)};
  }
  EIGEN_ALWAYS_INLINE Bundle operator-(const Bundle& z) const {
    return {simd::psub(re, z.re), simd::psub(im, z.im)};
  }
  EIGEN_ALWAYS_INLINE Bundle plus_i(const Bundle& z) const {
    return {simd::psub(re, z.im), simd::padd(im, z.re)};
  }
  EIGEN_ALWAYS_INLINE Bundle minus_i(const Bundle& z) const {
    return {simd::padd(re, z.im), simd::psub(im, z.re)};
  }
  EIGEN_ALWAYS_INLINE Bundle scaled(const Packet& gain) const {
    return {simd::pmul(gain, re), simd::pmul(gain, im)};
  }
  EIGEN_ALWAYS_INLINE Bundle plus_scaled(const Bundle& z, const Packet& gain) const {
    return {simd::pmadd(gain, z.re, re), simd::pmadd(gain, z.im, im)};
  }
  EIGEN_ALWAYS_INLINE Bundle operator*(const std::complex<T>& w) const {
    using namespace simd;
    const auto c = pset1<Packet>(w.real());
    const auto s = pset1<Packet>(w.imag());
    return {psub(pmul(c, re), pmul(s, im)), pmadd(c, im, pmul(s, re))};
  }
};

/// One round of decimation in frequency, which cuts each block into `radix` blocks of `span`.
template <Real T>
struct FftStage {
  Index radix, span;
  std::vector<std::complex<T>> roots;     ///< Of the radix.
  std::vector<std::complex<T>> twiddles;  ///< `radix` for each place in a span.
  void (*run)(const FftStage&, T* line, Index length);
};

/// Any size; one with a large prime factor takes Bluestein's route through a longer transform. Any
/// number of threads may use one at once.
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
  void plan(Index length);
  void plan_chirp();
  void descend(std::size_t stage, T* block) const;

  Index size_;
  std::vector<FftStage<T>> stages_;
  std::vector<Index> places_;
  std::vector<Index> long_places_;
  std::vector<std::complex<T>> chirp_, chirp_bins_;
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

}  // namespace percept::detail

#ifndef PERCEPT_COMPILED
#include <percept/transforms/detail/lane_fft.ipp>
#endif
