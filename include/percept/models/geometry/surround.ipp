// The definitions of surround.hpp.
#pragma once

#include <numbers>
#include <percept/core/segment.hpp>
#include <percept/models/geometry/surround.hpp>

namespace percept::inline PERCEPT_ABI {

namespace detail {

PERCEPT_INLINE void validate(const GeneralSize& p) {
  require_within("gain", p.gain, 0, 2);
  require_within("ground", p.ground, 0, 10);
  require_within("reach", p.reach, 0.01, 100);
  require_within("neutral_gap", p.neutral_gap, 0, 100);
}

}  // namespace detail

PERCEPT_INLINE Surround surround_of(const Units& units, int target) {
  detail::require_within("target", target, 1, units.count());
  constexpr double step = 0.5;
  const std::vector<UnitShape> shapes = unit_shapes(units);
  const UnitShape& own = shapes[std::size_t(target)];
  Surround surround;
  for (Index ray = 0; ray < surround.directions; ++ray) {
    const detail::Place way =
        std::polar(1.0, 2 * std::numbers::pi * (double(ray) + 0.5) / double(surround.directions));
    double edge = -1;
    for (Index i = 0;; ++i) {
      // Staggered from ray to ray, so that the steps' rounding averages out.
      const double r = step * (double(i) + double(ray % 5) / 5);
      const double row = own.row + r * way.imag() + 0.5;
      const double col = own.col + r * way.real() + 0.5;
      if (std::min(row, col) < 0 || Index(row) >= units.labels.rows() ||
          Index(col) >= units.labels.cols())
        break;
      const int label = units.labels(Index(row), Index(col));
      if (label == target) edge = r;
      if (label == target || label == 0 || edge < 0 || units.hole[std::size_t(label)] != 0)
        continue;
      const UnitShape& met = shapes[std::size_t(label)];
      surround.sightings.push_back(
          {(r - edge - step) / own.diameter, met.diameter / own.diameter, met.roundness});
      break;
    }
  }
  return surround;
}

PERCEPT_INLINE double size_ratio(const Surround& surround, const GeneralSize& p) {
  detail::validate(p);
  detail::require_at_least("directions", surround.directions, 1);
  double activity = 0;
  for (const auto& [gap, size, roundness] : surround.sightings) {
    activity += std::exp(-gap / p.reach) *
                (roundness * std::tanh(size - 1) + p.ground * std::tanh(gap - p.neutral_gap));
  }
  return std::exp(-p.gain * activity / double(surround.directions));
}

}  // namespace percept::inline PERCEPT_ABI
