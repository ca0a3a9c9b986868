// NaN and infinity, told by their bits. Under -ffast-math a compiler deletes std::isfinite, and
// any comparison that would find them.
#pragma once

#include <bit>
#include <cstdint>
#include <percept/core/detail/abi.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline constexpr std::uint64_t infinite_bits = std::uint64_t{0x7FF} << 52;

/// `bits`, of which the optimiser is to know nothing.
inline std::uint64_t opaque(std::uint64_t bits) {
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__ == 0
  return bits;
#else
  const volatile std::uint64_t stored = bits;
  return stored;
#endif
}

inline std::uint64_t magnitude_bits(double x) {
  return opaque(std::bit_cast<std::uint64_t>(x)) << 1 >> 1;
}

inline bool is_finite(double x) { return magnitude_bits(x) < infinite_bits; }
inline bool is_nan(double x) { return magnitude_bits(x) > infinite_bits; }

inline double infinity() { return std::bit_cast<double>(opaque(infinite_bits)); }
inline double not_a_number() { return std::bit_cast<double>(opaque(std::uint64_t{0xFFF} << 51)); }

}  // namespace percept::inline PERCEPT_ABI::detail
