// The one place where stored samples become grey levels, for every format.
#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <percept/core/detail/check.hpp>
#include <percept/io/file.hpp>
#include <percept/io/image_options.hpp>

namespace percept::detail {

template <class... Parts>
[[noreturn]] void malformed(const Parts&... parts) {
  throw io::FormatError(concat(parts...));
}

/// The unsigned integer of `size` bytes at `bytes`.
inline std::uint64_t load_bytes(const void* bytes, Index size, bool big_endian) {
  std::uint64_t value = 0;
  for (Index i = 0; i < size; ++i) {
    value = value << 8 | static_cast<const unsigned char*>(bytes)[big_endian ? i : size - 1 - i];
  }
  return value;
}

inline void store_bytes(std::string& out, std::uint64_t value, int size, bool big_endian) {
  for (int i = 0; i < size; ++i) out += char(value >> 8 * (big_endian ? size - 1 - i : i));
}

/// A binary number: 'b' for bool, 'u' unsigned, 'i' signed or 'f' floating-point.
struct SampleType {
  char kind = 'u';
  Index size = 1;
  bool big_endian = false;

  bool supported() const {
    return std::has_single_bit(std::size_t(size)) && size <= 8 &&
           (kind == 'u' || kind == 'i' || (kind == 'b' && size == 1) || (kind == 'f' && size > 1));
  }

  /// The value that stands for white.
  double full_scale() const {
    if (kind == 'f' || kind == 'b') return 1;
    return std::ldexp(1.0, int(8 * size) - (kind == 'i' ? 1 : 0)) - 1;
  }

  double load(const void* bytes) const {
    const std::uint64_t bits = load_bytes(bytes, size, big_endian);
    if (kind == 'u') return double(bits);
    if (kind == 'b') return bits == 0 ? 0 : 1;
    if (kind == 'i') return double(std::int64_t(bits << (64 - 8 * size)) >> (64 - 8 * size));
    if (size == 8) return std::bit_cast<double>(bits);
    if (size == 4) return std::bit_cast<float>(std::uint32_t(bits));
    return float(Eigen::numext::bit_cast<Eigen::half>(std::uint16_t(bits)));
  }
};

inline void require_image_size(Index rows, Index cols, const io::ReadOptions& options) {
  if (rows <= 0 || cols <= 0) malformed("the image is empty (", rows, " x ", cols, ")");
  if (rows > options.max_pixels / cols) {
    malformed("the image is ", rows, " x ", cols, ", past the limit of ", options.max_pixels,
              " pixels");
  }
}

/// Collects pixels of 1 to 4 samples: grey, grey and alpha, RGB, or RGB and alpha.
class Raster {
 public:
  using Samples = std::array<double, 4>;

  Raster(Index rows, Index cols, Index channels, double full_scale, const io::ReadOptions& options)
      : channels_(channels),
        opaque_(full_scale),
        range_(options.range.value_or(io::Range{0, full_scale})),
        options_(options) {
    require_image_size(rows, cols, options);
    image_.resize(rows, cols);
  }

  void set(Index row, Index col, const Samples& samples) {
    for (Index i = 0; i < channels_; ++i) {
      if (std::isfinite(samples[std::size_t(i)])) continue;
      malformed("the value at row ", row, ", column ", col, " is ", samples[std::size_t(i)],
                "; every value must be finite");
    }
    double grey = level(samples[0]);
    if (channels_ >= 3) {  // Rec. 601, in a form that leaves a grey pixel exact.
      grey += 0.587 * (level(samples[1]) - grey) + 0.114 * (level(samples[2]) - grey);
    }
    if (channels_ % 2 == 0) {
      const double alpha = std::clamp(samples[std::size_t(channels_ - 1)] / opaque_, 0.0, 1.0);
      grey = alpha * grey + (1 - alpha) * options_.background;
    }
    if (!std::isfinite(grey)) malformed("the value at row ", row, ", column ", col, " overflows");
    image_(row, col) = grey;
  }

  /// Sets a row from interleaved binary samples.
  void set_row(Index row, const void* bytes, SampleType type) {
    const auto* next = static_cast<const char*>(bytes);
    for (Index col = 0; col < image_.cols(); ++col) {
      Samples samples{};
      for (Index i = 0; i < channels_; ++i, next += type.size)
        samples[std::size_t(i)] = type.load(next);
      set(row, col, samples);
    }
  }

  /// The image, turned upright by its EXIF or TIFF orientation (1 to 8).
  Image<double> take(int orientation = 1) {
    if (orientation < 2 || orientation > 8) return std::move(image_);
    if (orientation >= 5) image_ = image_.transpose().eval();
    if (orientation % 4 >= 2) image_.rowwise().reverseInPlace();
    if (orientation % 4 == 3 || orientation % 4 == 0) image_.colwise().reverseInPlace();
    return std::move(image_);
  }

 private:
  double level(double stored) const {
    const double value = (stored - range_.black) / (range_.white - range_.black);
    if (!options_.srgb) return value;
    return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
  }

  Index channels_;
  double opaque_;
  io::Range range_;
  io::ReadOptions options_;
  Image<double> image_;
};

inline void validate(const io::Range& range) {
  const double span = range.white - range.black;
  if (span != 0 && std::isfinite(span)) return;
  throw InvalidArgument(concat("range is ", range.black, ",", range.white,
                               "; black and white must be finite and differ"));
}

/// Big-endian integer samples, row after row, as PNG and PGM store them.
inline std::string quantise(const Image<double>& image, const io::WriteOptions& options) {
  if (options.depth != 8 && options.depth != 16) reject("depth", options.depth, "8 or 16");
  validate(options.range);
  const auto [black, white] = options.range;
  std::string bytes;
  bytes.reserve(std::size_t(image.size() * options.depth / 8));
  for (Index i = 0; i < image.size(); ++i) {
    const double level = std::clamp((image(i) - black) / (white - black), 0.0, 1.0);
    store_bytes(bytes, std::uint64_t(std::lround(level * ((1 << options.depth) - 1))),
                options.depth / 8, true);
  }
  return bytes;
}

}  // namespace percept::detail
