/// \file
/// Image files in colour. In memory a colour is linear light. A picture's whole numbers are sRGB,
/// and the values of an array are linear; docs/files.md has the rules.
#pragma once

#include <percept/io/image.hpp>
#include <percept/transforms/colour.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Red, green and blue for one pixel after another, along each row.
template <Real T>
Image<T> interleaved(const ColourImage<T>& image) {
  Image<T> samples(image.rows(), 3 * image.cols());
  for (Index i = 0; i < samples.size(); ++i) samples(i) = image.plane(i % 3)(i / 3);
  return samples;
}

/// Those of a picture file, from 0 to 1.
Image<double> picture_samples(const ColourImage<double>& image, const io::Range& range,
                              bool linear);

template <Real T>
std::string encode_colours(const ColourImage<T>& image, io::Format format,
                           const io::WriteOptions& options);

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI::io {

/// Whether a file of this format can be in colour.
inline bool holds_colour(Format format) {
  return format != Format::pgm && format != Format::csv && format != Format::text;
}

/// The colours of `picture`; or if it has none, its grey in all three planes.
template <Real T>
ColourImage<T> colours_of(const Picture<T>& picture) {
  if (picture.colour.channels() == 0) return ColourImage<T>(picture.grey);
  return {picture.colour.plane(0), picture.colour.plane(1), picture.colour.plane(2)};
}

/// The file `path` as linear light, read with ReadOptions::light and without its warnings.
template <Real T = float>
ColourImage<T> read_colour_image(const Path& path, ReadOptions options = {}) {
  options.light = true;
  return colours_of(read_picture<T>(path, options));
}

/// The bytes of a file that holds `image`: as (rows, cols, 3) in NPY and MAT, as RGB in TIFF, and
/// through the sRGB curve in PNG and PPM. \throws InvalidArgument unless it holds_colour().
template <Real T>
std::string encode_image(const ColourImage<T>& image, Format format,
                         const WriteOptions& options = {}) {
  return detail::encode_colours(image, format, options);
}

/// Writes `image` atomically, in the format that the extension names.
template <Real T>
void write_image(const Path& path, const ColourImage<T>& image, const WriteOptions& options = {}) {
  write_file(path, encode_image(image, format_of(path), options));
}

}  // namespace percept::inline PERCEPT_ABI::io

#ifndef PERCEPT_COMPILED
#include <percept/io/colour.ipp>
#endif
