// The figure of the tilt illusion.
#pragma once

#include <numbers>
#include <percept/core/image.hpp>

namespace support {

/// An upright grating, inside one that is turned counter-clockwise by `degrees`.
inline percept::Image<float> tilted_surround(double degrees) {
  percept::Image<float> image(257, 257);
  for (percept::Index row = 0; row < image.rows(); ++row) {
    for (percept::Index col = 0; col < image.cols(); ++col) {
      const auto x = double(col - 128);
      const auto y = double(128 - row);
      const double turn = std::hypot(x, y) < 40 ? 0 : degrees * std::numbers::pi / 180;
      const double wave =
          std::cos((x * std::cos(turn) + y * std::sin(turn)) * std::numbers::pi / 8);
      image(row, col) = std::hypot(x, y) < 120 ? float(0.5 + wave / 2) : 0.5F;
    }
  }
  return image;
}

}  // namespace support
