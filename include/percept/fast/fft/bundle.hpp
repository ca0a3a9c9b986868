// What LaneFft computes with, and what it plans.
#pragma once

#include <complex>
#include <percept/core/detail/list.hpp>
#include <percept/fast/simd.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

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
  List<std::complex<T>> roots;     ///< Of the radix.
  List<std::complex<T>> twiddles;  ///< `radix` for each place in a span.
  void (*run)(const FftStage&, T* line, Index length);
};

}  // namespace percept::inline PERCEPT_ABI::detail
