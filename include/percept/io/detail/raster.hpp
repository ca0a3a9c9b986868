// What every decoder is given, and what it hands back: samples exactly as they are stored.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <memory>
#include <percept/io/detail/bytes.hpp>
#include <percept/io/image_options.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

inline void require_image_size(Index rows, Index cols, const io::ReadOptions& options) {
  if (rows <= 0 || cols <= 0) malformed("the image is empty (", rows, " x ", cols, ")");
  if (rows > options.max_pixels / cols) {
    refuse({codes::too_large, concat("the image is ", rows, " x ", cols, ", past the limit of ",
                                     options.max_pixels, " pixels")});
  }
}

/// Red, green, blue and alpha.
using Rgba = std::array<double, 4>;

/// Pixels of 1 to 4 samples: a grey or an index, or RGB; each with or without alpha.
struct Raster {
  Index rows = 0, cols = 0, channels = 1;
  SampleType type{};
  double full_scale = 1;  ///< What stands for white and for opaque, unless the user says otherwise.
  const unsigned char* data = nullptr;
  std::array<Index, 3> strides{};              ///< In bytes: to the next row, column and sample.
  std::unique_ptr<unsigned char[]> storage{};  ///< Unless `data` is in the file's own bytes.
  std::vector<Rgba> palette{};                 ///< On the same scale.
  std::optional<Rgba> transparent{};           ///< A colour that stands for no colour.
  bool inverted = false;                       ///< The lowest value is white.
  bool premultiplied = false;
  std::string_view lossy{};  ///< The compression's name, if it changes values.
  int orientation = 1;       ///< As in EXIF: 1 to 8.
  bool array = false;        ///< Its format is one for numbers, and not for pictures.

  /// With its own memory, not yet filled.
  static Raster blank(Index rows, Index cols, Index channels, SampleType type,
                      const io::ReadOptions& options) {
    require_image_size(rows, cols, options);
    Raster raster{rows, cols, channels, type, type.full_scale()};
    raster.strides = {cols * channels * type.size, channels * type.size, type.size};
    raster.storage.reset(new unsigned char[std::size_t(
        rows * raster.strides[0])]);  // NOLINT(modernize-make-unique): that would clear it.
    raster.data = raster.storage.get();
    return raster;
  }

  unsigned char* line(Index row) const { return storage.get() + row * strides[0]; }

  template <Number T>
  void set(Index row, Index col, Index sample, T value) const {
    std::memcpy(line(row) + col * strides[1] + sample * strides[2], &value, sizeof value);
  }

  double at(Index row, Index col, Index sample) const {
    return type.load(data + row * strides[0] + col * strides[1] + sample * strides[2]);
  }

  /// The first sample of each pixel of a row.
  void load_row(Index row, double* out) const {
    const auto load_as = [&]<Number T>(T value) {
      const unsigned char* from = data + row * strides[0];
      for (Index col = 0; col < cols; ++col, from += strides[1]) {
        std::memcpy(&value, from, sizeof value);
        out[col] = value;
      }
    };
    const bool native = type.big_endian == SampleType().big_endian;
    if (type.kind == 'u' && type.size == 1) return load_as(std::uint8_t());
    if (native && type.kind == 'f' && type.size == 4) return load_as(float());
    if (native && type.kind == 'f' && type.size == 8) return load_as(double());
    for (Index col = 0; col < cols; ++col) out[col] = at(row, col, 0);
  }

  bool has_colour() const { return channels >= 3 || !palette.empty(); }
  bool has_alpha() const { return channels % 2 == 0 || transparent || !palette.empty(); }

  Rgba pixel(Index row, Index col) const {
    const double first = at(row, col, 0);
    Rgba value{first, first, first, full_scale};
    if (channels >= 3) value = {first, at(row, col, 1), at(row, col, 2), full_scale};
    if (!palette.empty()) {
      if (first >= double(palette.size()))
        malformed("the index ", first, " lies beyond the palette");
      value = palette[std::size_t(first)];
    }
    if (transparent && value == *transparent) value[3] = 0;
    if (channels % 2 == 0) value[3] = at(row, col, channels - 1);
    for (const double sample : value) {
      if (!is_finite(sample))
        malformed("the value at row ", row, ", column ", col, " is ", sample,
                  "; every value must be finite");
    }
    return value;
  }

  /// The size once it is turned upright.
  Pixel upright_size() const { return turned() ? Pixel{cols, rows} : Pixel{rows, cols}; }

  /// Where a stored pixel then lies, counting row after row.
  Index upright_index(Index row, Index col) const {
    const Pixel size = upright_size();
    const int flips = orientation >= 1 && orientation <= 8 ? orientation % 4 : 1;
    if (turned()) std::swap(row, col);
    if (flips >= 2) col = size.col - 1 - col;
    if (flips == 3 || flips == 0) row = size.row - 1 - row;
    return row * size.col + col;
  }

  bool turned() const { return orientation >= 5 && orientation <= 8; }
};

/// A file that is mapped into memory, if it is.
struct FilePages {
  std::string_view mapping{};
  void (*drop)(std::string_view mapping) = nullptr;

  /// Gives back the memory of what has been read. It comes back when it is next needed.
  void forget() const {
    if (drop != nullptr) drop(mapping);
  }
};

/// What the user wants from a file.
struct Request {
  io::ReadOptions options;
  std::function<void(const Raster&)> deliver;  ///< Called for each frame that is wanted.
  bool every_frame = false;                    ///< Unless the options name one.
  double ppd = 0;                              ///< As Picture::ppd.
  std::vector<Notice> notices{};
  bool variable_used = false;
  Index wanted = 1;         ///< How many frames, once frames() knows.
  bool one_by_one = false;  ///< The frames are not kept, so they need not be loaded together.
  FilePages pages{};

  void warn(const Notice& notice) {
    for (const Notice& said : notices) {
      if (said.text == notice.text) return;
    }
    notices.push_back(notice);
  }

  /// Adds what was said of the file to a Picture or to Labels.
  void sign(auto& result) const {
    for (const Notice& own : std::exchange(result.notices, notices)) result.notices.push_back(own);
    for (const Notice& notice : result.notices) result.warnings.push_back(notice.text);
  }

  void sign_picture(auto& picture) {
    if (!options.variable.empty() && !variable_used)
      warn({codes::unused_variable,
            "this kind of file names no arrays, so there is no variable to pick"});
    picture.ppd = ppd;
    sign(picture);
  }

  /// The frames wanted, from `first` up to `end`, of a file that `what` describes.
  struct Frames {
    Index first, end;
  };
  Frames frames(Index count, std::string_view what = "the file") {
    if (options.frame && (*options.frame < 0 || *options.frame >= count)) {
      malformed("there is no frame ", *options.frame, ": ", what, " has ",
                count == 1 ? "only frame 0" : concat("frames 0 to ", count - 1));
    }
    if (options.frame) return {*options.frame, *options.frame + 1};
    if (count > 1 && !every_frame) {
      refuse(
          {codes::stack,
           concat(what, " is a stack of ", count, " images, frames 0 to ", count - 1, "; pick one"),
           {"0"}});
    }
    return {0, wanted = count};
  }

  void deliver_only(const Raster& raster) {
    frames(1);
    deliver(raster);
  }
};

/// The orientation in an EXIF block, or 0.
inline int exif_orientation(std::string_view tiff) {
  if (tiff.starts_with(std::string_view("Exif\0\0", 6))) tiff.remove_prefix(6);
  if (!tiff.starts_with("II") && !tiff.starts_with("MM")) return 0;
  const auto number = [&](std::uint64_t at, Index size) -> std::uint64_t {
    if (at + std::uint64_t(size) > tiff.size()) return 0;
    return load_bytes(&tiff[at], size, tiff[0] == 'M');
  };
  const std::uint64_t directory = number(4, 4);
  for (std::uint64_t i = 0; i < number(directory, 2); ++i) {
    const std::uint64_t entry = directory + 2 + 12 * i;
    if (number(entry, 2) == 0x0112) return int(number(entry + 8, 2));
  }
  return 0;
}

}  // namespace percept::inline PERCEPT_ABI::detail
