/// \file
/// Random displays of plain simultaneous contrast, for two laws that a model should obey: the
/// target on the darker ground looks the brighter, wherever the targets lie; and the more so, the
/// more the grounds differ.
#pragma once

#include <algorithm>
#include <percept/core/random.hpp>
#include <percept/stimuli/detail/rasterise.hpp>

namespace percept::inline PERCEPT_ABI::stimuli {

/// `count` pairs of trials of the family "plain". Each has two grounds, and equal rectangles or
/// ellipses at the same distance from the border between them, which may be a single pixel. In half
/// of them the targets' grey may lie outside the grounds'. The second of a pair is the first with
/// the grounds further apart, and exceeds it.
template <Real T>
std::vector<Trial<T>> plain_displays(Index count, std::uint64_t seed = 0, double ppd = 16) {
  detail::require_within("count", count, 1, 1e6);
  Random random(seed, 3);
  const auto between = [&](double low, double high) {
    return low + (high - low) * random.uniform();
  };
  std::vector<Trial<T>> trials;
  for (Index n = 0; n < count; ++n) {
    // The logarithms of the greys.
    const double light = between(-1.5, 0);
    const double dark = light - std::exp(between(-1.5, 1.3));
    const double grey = n % 2 == 0 ? between(dark, light) : between(dark - 1, 0);
    const double side = std::round(between(4, 7));
    const double width = between(0.4, 2.5);
    const double height = between(0.4, 3);
    const double out = width / 2 + 1 / ppd + std::pow(random.uniform(), 2) * (side - width - 0.5);
    const double down = between(-0.5, 0.5) * (side - height - 0.5);
    const bool round = random.uniform() < 0.3;
    const bool upright = random.uniform() < 0.5;
    for (const double part : {0.6, 1.0}) {
      const auto paint = [&](double x, double y) -> detail::Paint {
        if (!upright) std::swap(x, y);
        const double a = (std::abs(x) - out) / width;
        const double b = (y - down) / height;
        if (round ? std::hypot(a, b) < 0.5 : detail::figures::in_box(a, b, 1, 1))
          return {std::exp(grey), x < 0 ? 1 : 2};
        const double pivot = std::clamp(grey, dark, light);
        return {std::exp(pivot + part * ((x < 0 ? dark : light) - pivot))};
      };
      Trial<T> trial{
          detail::rasterise<T>({upright ? 2 * side : side, upright ? side : 2 * side, paint}, ppd),
          detail::concat("plain-", n, part < 1 ? "-weaker" : ""),
          "plain",
          1,
          "a law of simultaneous contrast",
          ppd};
      if (part == 1) trial.exceeds.push_back(trials.back().name);
      trials.push_back(std::move(trial));
    }
  }
  return trials;
}

}  // namespace percept::inline PERCEPT_ABI::stimuli
