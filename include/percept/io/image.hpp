/// \file
/// Image files. Reading goes by content and writing by extension; docs/files.md has the rules.
#pragma once

#include <percept/core/volume.hpp>
#include <percept/io/detail/jpeg.hpp>
#include <percept/io/detail/npy.hpp>
#include <percept/io/detail/png.hpp>
#include <percept/io/detail/pnm.hpp>
#include <percept/io/detail/text_image.hpp>
#include <percept/io/detail/tiff.hpp>

namespace percept::io {

/// The formats that are written.
enum class Format {
  png,   ///< Grey, 8 or 16 bits.
  pgm,   ///< Grey, 8 or 16 bits.
  tiff,  ///< 32-bit floats.
  npy,   ///< The image's own scalar type.
  csv,   ///< Commas; reads back exactly.
  text,  ///< Tabs; reads back exactly.
};

/// The format that the extension of `path` names.
inline Format format_of(const Path& path) {
  const std::string extension = detail::lower_case(path.extension().string());
  if (extension == ".png") return Format::png;
  if (extension == ".pgm") return Format::pgm;
  if (extension == ".tif" || extension == ".tiff") return Format::tiff;
  if (extension == ".npy") return Format::npy;
  if (extension == ".csv") return Format::csv;
  if (extension == ".txt" || extension == ".tsv") return Format::text;
  throw FileError(path, "cannot write the format '" + extension +
                            "'; use .png, .pgm, .tif, .npy, .csv or .txt");
}

/// The grey image in the bytes of a PNG, JPEG, TIFF, PNM, NPY or text file.
/// \throws FormatError naming the cause.
inline Image<double> decode_image(std::string_view bytes, const ReadOptions& options = {}) {
  using namespace std::string_view_literals;
  if (options.range) detail::validate(*options.range);
  detail::require_within("background", options.background, 0, 1);
  detail::require_within("max_pixels", options.max_pixels, 1, Index{1} << 40);
  if (bytes.starts_with("\x89PNG")) return detail::decode_png(bytes, options);
  if (bytes.starts_with("\xFF\xD8")) return detail::decode_jpeg(bytes, options);
  for (const auto magic : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (bytes.starts_with(magic)) return detail::decode_tiff(bytes, options);
  }
  if (bytes.starts_with(detail::npy_magic)) return detail::decode_npy(bytes, options);
  if (detail::is_pnm(bytes)) return detail::decode_pnm(bytes, options);
  return detail::decode_text(bytes, options);
}

/// The grey image in the file `path`. \throws FileError naming the file and the cause.
template <Real T = float>
Image<T> read_image(const Path& path, const ReadOptions& options = {}) {
  return decode_file(path, [&](std::string_view bytes) -> Image<T> {
    Image<double> image = decode_image(bytes, options);
    if constexpr (std::same_as<T, double>) {
      return image;
    } else {
      if (image.abs().maxCoeff() > std::numeric_limits<T>::max()) {
        detail::malformed("the value ", image.abs().maxCoeff(),
                          " is too large for single precision");
      }
      return image.cast<T>();
    }
  });
}

/// The bytes of a file that holds `image`.
template <ImageLike E>
std::string encode_image(const E& image, Format format, const WriteOptions& options = {}) {
  const auto values = detail::checked_image(image);
  if (format == Format::npy)
    return detail::encode_npy(values.data(), {values.rows(), values.cols()});
  if (format == Format::csv) return detail::encode_text(values, ',');
  if (format == Format::text) return detail::encode_text(values, '\t');
  const Image<double>& wide = values.template cast<double>();
  if (format == Format::tiff) return detail::encode_tiff(wide);
  return format == Format::png ? detail::encode_png(wide, options)
                               : detail::encode_pgm(wide, options);
}

/// The bytes of a file that holds the labels of `mask` as they are: 0, 1, 2 and so on.
inline std::string encode_mask(const Mask& mask, Format format) {
  const Image<double> labels = detail::checked_image(mask.cast<double>(), "mask");
  detail::require_within("a label", labels.minCoeff(), 0, 65535);
  detail::require_within("a label", labels.maxCoeff(), 0, 65535);
  if (format == Format::npy) return detail::encode_npy(mask.data(), {mask.rows(), mask.cols()});
  const bool wide = mask.maxCoeff() > 255;
  return encode_image(labels, format, {wide ? 16 : 8, {0, wide ? 65535.0 : 255.0}});
}

/// The bytes of an NPY file of shape (channels, rows, cols).
template <Real T>
std::string encode_volume(const Volume<T>& volume) {
  return detail::encode_npy(volume.values().data(),
                            {volume.channels(), volume.rows(), volume.cols()});
}

/// Writes `image` atomically, in the format that the extension names.
template <ImageLike E>
void write_image(const Path& path, const E& image, const WriteOptions& options = {}) {
  write_file(path, encode_image(image, format_of(path), options));
}

}  // namespace percept::io
