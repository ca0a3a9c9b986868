// PNG, through libpng.
#pragma once

#include <png.h>

#include <percept/io/detail/c_library.hpp>

namespace percept::detail {

inline void png_failed(png_structp png, png_const_charp message) {
  static_cast<JumpGuard*>(png_get_error_ptr(png))->jump(message);
}
inline void png_warned(png_structp /*png*/, png_const_charp /*message*/) {}

inline void png_take_bytes(png_structp png, png_bytep out, std::size_t count) {
  auto& rest = *static_cast<std::string_view*>(png_get_io_ptr(png));
  if (count > rest.size()) png_error(png, "the file is truncated");
  std::memcpy(out, rest.data(), count);
  rest.remove_prefix(count);
}

inline Image<double> decode_png(std::string_view bytes, const io::ReadOptions& options) {
  JumpGuard guard("PNG");
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &guard, png_failed, png_warned);
  png_infop info = png_create_info_struct(png);
  const OnExit release([&] { png_destroy_read_struct(&png, &info, nullptr); });
  if (info == nullptr) throw std::bad_alloc();
  // The header comes first and has a fixed layout, so the limit applies even to a damaged file.
  if (bytes.size() >= 24 && bytes.substr(12, 4) == "IHDR") {
    require_image_size(Index(load_bytes(&bytes[20], 4, true)),
                       Index(load_bytes(&bytes[16], 4, true)), options);
  }
  int passes = 1;
  guard.run([&] {
    png_set_read_fn(png, &bytes, png_take_bytes);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_read_info(png, info);
    png_set_expand(png);  // Palettes, transparency chunks and depths under 8.
    passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
  });
  const Index rows = png_get_image_height(png, info);
  const SampleType type{'u', png_get_bit_depth(png, info) / 8, true};
  Raster raster(rows, png_get_image_width(png, info), png_get_channels(png, info),
                type.full_scale(), options);
  Image<png_byte> stored(passes > 1 ? rows : 1, Index(png_get_rowbytes(png, info)));
  for (int pass = 1; pass <= passes; ++pass) {
    for (Index row = 0; row < rows; ++row) {
      png_byte* const line = &stored(row % stored.rows(), 0);
      guard.run([&] { png_read_row(png, line, nullptr); });
      if (pass == passes) raster.set_row(row, line, type);
    }
  }
  guard.run([&] { png_read_end(png, nullptr); });
  return raster.take();
}

inline std::string encode_png(const Image<double>& image, const io::WriteOptions& options) {
  const std::string samples = quantise(image, options);
  std::string out;
  out.reserve(2 * samples.size() + 1024);  // Enough that the callback cannot throw.
  JumpGuard guard("PNG");
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, &guard, png_failed, png_warned);
  png_infop info = png_create_info_struct(png);
  const OnExit release([&] { png_destroy_write_struct(&png, &info); });
  if (info == nullptr) throw std::bad_alloc();
  guard.run([&] {
    const auto put = [](png_structp self, png_bytep data, std::size_t count) {
      static_cast<std::string*>(png_get_io_ptr(self))->append(reinterpret_cast<char*>(data), count);
    };
    png_set_write_fn(png, &out, put, [](png_structp /*self*/) {});
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_IHDR(png, info, png_uint_32(image.cols()), png_uint_32(image.rows()), options.depth,
                 PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, info);
    const std::size_t stride = samples.size() / std::size_t(image.rows());
    for (std::size_t at = 0; at < samples.size(); at += stride) {
      png_write_row(png, reinterpret_cast<png_const_bytep>(&samples[at]));
    }
    png_write_end(png, nullptr);
  });
  return out;
}

}  // namespace percept::detail
