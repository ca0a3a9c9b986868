// Turns a figure into pixels.
#pragma once

#include <percept/core/detail/check.hpp>
#include <percept/stimuli/detail/brightness_figures.hpp>
#include <percept/stimuli/stimulus.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The figure alone, without a margin, sampled at the centres of the pixels.
template <Real T>
Stimulus<T> rasterise(const figures::Figure& figure, double ppd) {
  require_within("ppd", ppd, 8, 256);
  const Index rows = std::lround(figure.height * ppd);
  const Index cols = std::lround(figure.width * ppd);
  // Just off the centre, so that an edge through it falls on one side only.
  const auto degrees = [](Index i, Index size, double whole) {
    return ((double(i) + 0.5 + 1e-6) / double(size) - 0.5) * whole;
  };
  Stimulus<T> stimulus{Image<T>(rows, cols), Mask(rows, cols)};
  for (Index row = 0; row < rows; ++row) {
    const double y = degrees(row, rows, figure.height);
    for (Index col = 0; col < cols; ++col) {
      const Paint point = figure.paint(degrees(col, cols, figure.width), y);
      stimulus.image(row, col) = T(point.grey);
      stimulus.mask(row, col) = point.label;
    }
  }
  return stimulus;
}

}  // namespace percept::inline PERCEPT_ABI::detail
