/// \file
/// How stored pixels become grey levels, and back.
#pragma once

#include <optional>
#include <percept/core/image.hpp>

namespace percept::io {

/// The values that stand for black and white.
struct Range {
  double black = 0;  ///< Maps to 0.
  double white = 1;  ///< Maps to 1.
};

/// Options of read_image().
struct ReadOptions {
  /// Stored black and white. By default integers scale by their bit depth, and floats and text
  /// stay as they are.
  std::optional<Range> range{};
  bool srgb = false;               ///< Undo the sRGB curve, before colour becomes grey.
  double background = 1;           ///< The grey that shows through transparent pixels.
  Index max_pixels = 100'000'000;  ///< A larger image is refused before it is decoded.
};

/// Options of write_image(). They apply to PNG and PGM; other formats hold the raw values.
struct WriteOptions {
  int depth = 8;  ///< Bits per pixel, 8 or 16.
  Range range{};  ///< Values beyond it are clipped.
};

/// The range from the lowest to the highest value of `image`.
template <ImageLike E>
Range full_range(const E& image) {
  const auto low = double(image.minCoeff());
  const auto high = double(image.maxCoeff());
  const double pad = high > low ? 0 : std::max(0.5, std::abs(low));
  return {low - pad, high + pad};
}

}  // namespace percept::io
