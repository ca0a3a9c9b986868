// JPEG, through libjpeg.
#pragma once

#include <percept/io/detail/c_library.hpp>

// jpeglib.h needs FILE declared before it, and jerror.h needs jpeglib.h.
#include <jpeglib.h>

#include <jerror.h>

namespace percept::detail {

/// The orientation tag of an APP1 segment, or 0.
inline int exif_orientation(std::string_view segment) {
  if (!segment.starts_with(std::string_view("Exif\0\0", 6))) return 0;
  const std::string_view tiff = segment.substr(6);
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

inline void jpeg_failed(j_common_ptr jpeg) {
  std::array<char, JMSG_LENGTH_MAX> message{};
  jpeg->err->format_message(jpeg, message.data());
  static_cast<JumpGuard*>(jpeg->client_data)
      ->jump(jpeg->err->msg_code == JWRN_JPEG_EOF ? "the file is truncated" : message.data());
}

// libjpeg only warns of missing data, and paints it grey.
inline void jpeg_warned(j_common_ptr jpeg, int level) {
  const int code = jpeg->err->msg_code;
  const bool harmless = code == JWRN_EXTRANEOUS_DATA || code == JWRN_JFIF_MAJOR ||
                        code == JWRN_ADOBE_XFORM || code == JWRN_NOT_SEQUENTIAL;
  if (level < 0 && !harmless) jpeg_failed(jpeg);
}

inline Image<double> decode_jpeg(std::string_view bytes, const io::ReadOptions& options) {
  JumpGuard guard("JPEG");
  jpeg_error_mgr errors{};
  jpeg_decompress_struct jpeg{};
  jpeg.err = jpeg_std_error(&errors);
  errors.error_exit = jpeg_failed;
  errors.emit_message = jpeg_warned;
  jpeg.client_data = &guard;
  const OnExit release([&] { jpeg_destroy_decompress(&jpeg); });
  guard.run([&] {
    jpeg_create_decompress(&jpeg);
    jpeg_mem_src(&jpeg, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
    jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xFFFF);
    jpeg_read_header(&jpeg, TRUE);
  });
  int orientation = 0;
  for (auto* marker = jpeg.marker_list; marker != nullptr && orientation == 0;
       marker = marker->next) {
    orientation = exif_orientation({reinterpret_cast<char*>(marker->data), marker->data_length});
  }
  const Index channels = jpeg.num_components;
  if (channels == 2 || channels > 4)
    malformed("a JPEG of ", channels, " components is not supported");
  const Index cols = jpeg.image_width;
  Raster raster(jpeg.image_height, cols, std::min<Index>(channels, 3), 255, options);
  guard.run([&] { jpeg_start_decompress(&jpeg); });
  Image<JSAMPLE> line(cols, channels);
  for (Index row = 0; row < jpeg.image_height; ++row) {
    JSAMPLE* target = line.data();
    guard.run([&] { jpeg_read_scanlines(&jpeg, &target, 1); });
    if (channels < 4) raster.set_row(row, target, {});
    for (Index col = 0; channels == 4 && col < cols; ++col) {  // CMYK, which Adobe stores inverted.
      const auto paper = [&](Index i) {
        return double(jpeg.saw_Adobe_marker != 0 ? line(col, i) : 255 - line(col, i));
      };
      const double key = paper(3) / 255;
      raster.set(row, col, {paper(0) * key, paper(1) * key, paper(2) * key});
    }
  }
  guard.run([&] { jpeg_finish_decompress(&jpeg); });
  return raster.take(orientation);
}

}  // namespace percept::detail
