/// \file
/// Image files. Reading goes by content and writing by extension; docs/files.md has the rules.
#pragma once

#include <percept/io/file.hpp>
#include <percept/io/picture.hpp>

namespace percept::inline PERCEPT_ABI::io {

/// The formats that are written.
enum class Format {
  png,   ///< 8 or 16 bits.
  pgm,   ///< Grey, 8 or 16 bits.
  tiff,  ///< 32-bit floats.
  npy,   ///< The image's own scalar type.
  csv,   ///< Commas; reads back exactly.
  text,  ///< Tabs; reads back exactly.
  mat,   ///< MATLAB's, with the variable `image` or `mask`.
  ppm,   ///< As PGM, but it can hold colour.
};

}  // namespace percept::inline PERCEPT_ABI::io

namespace percept::inline PERCEPT_ABI::detail {

/// One frame, or with `every_frame` all.
template <Real T>
std::vector<io::Picture<T>> decode_pictures(std::string_view bytes, const io::ReadOptions& options,
                                            bool every_frame);

struct ArrayView;

/// The same for an array in memory.
template <Real T>
std::vector<io::Picture<T>> array_pictures(const ArrayView& array, const io::ReadOptions& options,
                                           bool every_frame);

template <Real T>
std::string encode_checked(const Image<T>& image, io::Format format,
                           const io::WriteOptions& options);

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI::io {

/// The format that the extension of `path` names.
Format format_of(const Path& path);

/// The image in the bytes of a file. \throws FormatError naming the cause.
template <Real T = double>
Picture<T> decode_picture(std::string_view bytes, const ReadOptions& options = {}) {
  return std::move(detail::decode_pictures<T>(bytes, options, false).front());
}

/// The image in the file `path`. \throws FileError naming the file and the cause.
template <Real T = float>
Picture<T> read_picture(const Path& path, const ReadOptions& options = {}) {
  return decode_file(path, [&](std::string_view bytes) {
    return std::move(detail::decode_pictures<T>(bytes, options, false).front());
  });
}

/// Every image in the file `path`, be it one or a stack.
template <Real T = float>
std::vector<Picture<T>> read_stack(const Path& path, const ReadOptions& options = {}) {
  return decode_file(path, [&](std::string_view bytes) {
    return detail::decode_pictures<T>(bytes, options, true);
  });
}

/// The grey of decode_picture(), without its warnings.
Image<double> decode_image(std::string_view bytes, const ReadOptions& options = {});

/// The grey of read_picture(), without its warnings.
template <Real T = float>
Image<T> read_image(const Path& path, const ReadOptions& options = {}) {
  return std::move(read_picture<T>(path, options).grey);
}

/// The bytes of a file that holds `image`.
template <ImageLike E>
std::string encode_image(const E& image, Format format, const WriteOptions& options = {}) {
  return detail::encode_checked(detail::checked_image(image), format, options);
}

/// The bytes of a file that holds the labels of `mask` as they are: 0, 1, 2 and so on.
std::string encode_mask(const Mask& mask, Format format);

/// The bytes of an NPY file of shape (channels, rows, cols).
template <Real T>
std::string encode_volume(const Volume<T>& volume);

/// Writes `image` atomically, in the format that the extension names.
template <ImageLike E>
void write_image(const Path& path, const E& image, const WriteOptions& options = {}) {
  write_file(path, encode_image(image, format_of(path), options));
}

}  // namespace percept::inline PERCEPT_ABI::io

#ifndef PERCEPT_COMPILED
#include <percept/io/image.ipp>
#endif
