// Writing PNG, PGM and PPM, which store their samples alike.
#pragma once

#include <png.h>

#include <percept/core/detail/check.hpp>
#include <percept/io/detail/c_library.hpp>
#include <percept/io/image_options.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline void png_failed(png_structp png, png_const_charp message) {
  static_cast<JumpGuard*>(png_get_error_ptr(png))->jump(message);
}

inline void validate(const io::Range& range) {
  const double span = range.white - range.black;
  if (span != 0 && is_finite(span)) return;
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

/// With 3 `channels`, each row of `image` holds red, green and blue for one pixel after another.
inline std::string encode_png(const Image<double>& image, const io::WriteOptions& options,
                              Index channels = 1) {
  const std::string samples = quantise(image, options);
  std::string out;
  out.reserve(2 * samples.size() + 1024);  // Enough that the callback cannot throw.
  JumpGuard guard("PNG");
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, &guard, png_failed,
                                            [](png_structp, png_const_charp) {});
  png_infop info = png_create_info_struct(png);
  const OnExit release([&] { png_destroy_write_struct(&png, &info); });
  if (info == nullptr) throw std::bad_alloc();
  guard.run([&] {
    const auto put = [](png_structp self, png_bytep data, std::size_t count) {
      static_cast<std::string*>(png_get_io_ptr(self))->append(reinterpret_cast<char*>(data), count);
    };
    png_set_write_fn(png, &out, put, [](png_structp /*self*/) {});
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_IHDR(png, info, png_uint_32(image.cols() / channels), png_uint_32(image.rows()),
                 options.depth, channels == 3 ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_GRAY,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, info);
    const std::size_t stride = samples.size() / std::size_t(image.rows());
    for (std::size_t at = 0; at < samples.size(); at += stride) {
      png_write_row(png, reinterpret_cast<png_const_bytep>(&samples[at]));
    }
    png_write_end(png, nullptr);
  });
  return out;
}

inline std::string encode_pnm(const Image<double>& image, const io::WriteOptions& options,
                              Index channels = 1) {
  const std::string samples = quantise(image, options);
  return concat(channels == 3 ? "P6\n" : "P5\n", image.cols() / channels, " ", image.rows(), "\n",
                (1 << options.depth) - 1, "\n", samples);
}

}  // namespace percept::inline PERCEPT_ABI::detail
