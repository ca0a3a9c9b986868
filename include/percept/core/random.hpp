/// \file
/// Seeded random numbers that do not depend on the standard library's distributions.
///
/// The generator is SplitMix64: Steele, Lea & Flood (2014), "Fast splittable pseudorandom number
/// generators".
#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <percept/core/detail/check.hpp>

namespace percept::inline PERCEPT_ABI {

/// A stream of random numbers. Give each independent piece of work its own `stream`, and the
/// result will not depend on the order in which the pieces run.
class Random {
 public:
  /// Stream number `stream` of the family that `seed` picks.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
      : state_(mix(seed) ^ mix(mix(stream) * golden)) {}

  /// 64 random bits.
  std::uint64_t bits() { return mix(state_ += golden); }

  /// Uniform on [0, 1).
  double uniform() { return double(bits() >> 11) * 0x1p-53; }

  /// Uniform on [low, high).
  double uniform(double low, double high) { return low + (high - low) * uniform(); }

  /// Uniform on 0 .. count - 1, without bias.
  Index below(Index count) {
    detail::require_at_least("count", count, 1);
    const auto range = std::uint64_t(count);
    const std::uint64_t uneven = (0 - range) % range;
    std::uint64_t draw = bits();
    while (draw < uneven) draw = bits();
    return Index(draw % range);
  }

  /// Standard normal, by the Box-Muller transform.
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

 private:
  static constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;

  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
    return z ^ (z >> 31);
  }

  std::uint64_t state_;
};

}  // namespace percept::inline PERCEPT_ABI
