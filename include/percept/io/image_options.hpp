/// \file
/// How stored pixels become grey levels, and back.
#pragma once

#include <optional>
#include <percept/core/image.hpp>
#include <string_view>

namespace percept::inline PERCEPT_ABI::io {

/// The values that stand for black and white.
struct Range {
  double black = 0;  ///< Maps to 0.
  double white = 1;  ///< Maps to 1.
};

/// Which axis of an array counts the images of a stack.
enum class FrameAxis {
  usual,  ///< The first in NumPy's files, and the last in MATLAB's and Octave's.
  first,  ///< (frames, rows, cols)
  last,   ///< (rows, cols, frames)
};

/// What to make of a sample beyond the grey or the colours, where the file does not say.
enum class ExtraSample {
  usual,   ///< Alpha in an array, and nothing in a TIFF, with a warning where that is doubtful.
  alpha,   ///< Opacity.
  ignore,  ///< Nothing.
};

/// What marks the decimals of a number in text. The other mark may then group thousands.
enum class Decimal {
  usual,  ///< Whichever occurs, with a warning where it might group thousands.
  point,  ///< 1,234.5
  comma,  ///< 1.234,5
};

/// Options of read_image().
struct ReadOptions {
  /// Stored black and white. By default integers scale by their bit depth, and floats and text
  /// stay as they are. It applies before a palette or an inversion, and to alpha.
  std::optional<Range> range{};
  bool srgb = false;               ///< Undo the sRGB curve, before colour becomes grey.
  double background = 1;           ///< The grey that shows through transparent pixels.
  Index max_pixels = 100'000'000;  ///< A larger image is refused before it is decoded.
  bool auto_range =
      false;  ///< Without a `range`, stretch from the lowest stored value to the highest.
  std::string_view variable{};              ///< The array to read, in a file that has several.
  std::optional<Index> frame{};             ///< The image to read from a stack, counting from 0.
  FrameAxis frame_axis = FrameAxis::usual;  ///< Where an array keeps its frames.
  ExtraSample extra_sample = ExtraSample::usual;  ///< See ExtraSample.
  bool colour = false;                            ///< Fill in Picture::colour too.
  bool channels_first = false;       ///< An array ends in (channels, rows, cols), as in PyTorch.
  Decimal decimal = Decimal::usual;  ///< See Decimal.
  /// Fill in Picture::colour with linear light. A picture file's whole numbers are then taken for
  /// sRGB, unless a range is given; and if all its pixels are grey, it is read as a grey file is.
  bool light = false;
  bool linear = false;  ///< With `light`: they are not sRGB, but linear already.
};

/// Options of write_image(). Depth and range apply to PNG and PGM; other formats hold raw values.
struct WriteOptions {
  int depth = 8;         ///< Bits per pixel, 8 or 16.
  Range range{};         ///< Values beyond it are clipped.
  bool mat_7_3 = false;  ///< Write a MAT file as HDF5, which is done anyway from 2 GB on.
  bool linear = false;   ///< Leave the sRGB curve out of a PNG or PPM in colour.
};

/// The range from `low` to `high`; if they are equal, one that has them in its middle.
inline Range full_range(double low, double high) {
  const double pad = high > low ? 0 : std::max(0.5, std::abs(low));
  return {low - pad, high + pad};
}

/// The range from the lowest to the highest value of `image`.
template <ImageLike E>
Range full_range(const E& image) {
  return full_range(double(image.minCoeff()), double(image.maxCoeff()));
}

}  // namespace percept::inline PERCEPT_ABI::io
