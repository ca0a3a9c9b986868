/// \file
/// The Hermann grid, whose crossings look darker than its lines, and a single crossing.
///
/// Lines are label 1 and crossings label 2. Barranca & Zhu (2018) do not give their geometry; the
/// defaults were fitted to their errors.
#pragma once

#include <numbers>
#include <percept/core/measures.hpp>
#include <percept/stimuli/stimulus.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of stimuli::hermann_grid(), in pixels.
struct HermannOptions {
  Index size = 100;   ///< Side of the image.
  Index period = 18;  ///< From one line to the next.
  Index width = 6;    ///< Of a line.
  Index offset = 2;   ///< Where the first line starts.
  double angle = 0;   ///< Of the whole grid, in degrees, anticlockwise.
  double wave = 0;  ///< The lines swing this far to each side, once a period (Geier et al., 2008).
};

namespace stimuli {

/// White lines between black squares.
template <Real T>
Stimulus<T> hermann_grid(const HermannOptions& options = {}) {
  detail::require_within("size", options.size, 3, 10000);
  detail::require_within("period", options.period, 2, options.size);
  detail::require_within("width", options.width, 1, options.period - 1);
  detail::require_within("offset", options.offset, 0, options.period - 1);
  detail::require_within("angle", options.angle, -360, 360);
  detail::require_within("wave", options.wave, 0, options.period);
  const auto period = double(options.period);
  // The waves pass through the crossings, which therefore stay in place.
  const double crossing = double(options.offset) + 0.5 * double(options.width - 1);
  const auto on_line = [&](double across, double along) {
    const double swing =
        options.wave * std::sin(2 * std::numbers::pi * (along - crossing) / period);
    return int(std::abs(std::remainder(across - swing - crossing, period)) <
               0.5 * double(options.width));
  };
  const double middle = 0.5 * double(options.size - 1);
  const double c = std::cos(options.angle * std::numbers::pi / 180);
  const double s = std::sin(options.angle * std::numbers::pi / 180);
  const Mask mask = Mask::NullaryExpr(options.size, options.size, [&](Index row, Index col) {
    const double x = middle + c * (double(col) - middle) - s * (double(row) - middle);
    const double y = middle + s * (double(col) - middle) + c * (double(row) - middle);
    return on_line(y, x) + on_line(x, y);
  });
  return {(mask > 0).cast<T>(), mask};
}

/// One white cross, a third of the image wide.
template <Real T>
Stimulus<T> single_crossing(Index size = 100) {
  return hermann_grid<T>(
      {.size = size, .period = size, .width = size - 2 * (size / 3), .offset = size / 3});
}

/// Crossings minus lines, in grey levels out of 255, after clipping to [0, 1]. The illusion is a
/// negative value.
template <ImageLike E>
double crossing_contrast(const E& image, const Mask& mask) {
  return -255 * target_difference(detail::checked_image(image).max(0).min(1), mask);
}

}  // namespace stimuli
}  // namespace percept::inline PERCEPT_ABI
