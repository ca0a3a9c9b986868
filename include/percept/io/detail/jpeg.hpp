// JPEG, through libjpeg.
#pragma once

#include <percept/io/detail/c_library.hpp>
#include <percept/io/detail/raster.hpp>

// jpeglib.h needs FILE declared before it.
#include <percept/io/detail/hide_macros.ipp>

#include <jpeglib.h>

#include <percept/io/detail/restore_macros.ipp>

namespace percept::inline PERCEPT_ABI::detail {

// With these two defined, jerror.h yields its list of messages and none of its macros.
enum class JpegMessage {
#pragma push_macro("JERROR_H")
#undef JERROR_H
#define JERROR_H
#define JMESSAGE(code, text) code,
#include <jerror.h>
#undef JERROR_H
#pragma pop_macro("JERROR_H")
};

struct JpegSource {
  JumpGuard guard{"JPEG"};
  std::array<char, JMSG_LENGTH_MAX> doubt{};
};

inline void jpeg_failed(j_common_ptr jpeg) {
  std::array<char, JMSG_LENGTH_MAX> message{};
  jpeg->err->format_message(jpeg, message.data());
  static_cast<JpegSource*>(jpeg->client_data)
      ->guard.jump(JpegMessage(jpeg->err->msg_code) == JpegMessage::JWRN_JPEG_EOF
                       ? "the file is truncated"
                       : message.data());
}

// libjpeg only warns of missing data, and paints it grey. Bytes to spare may be padding, or all
// that shows of damage.
inline void jpeg_warned(j_common_ptr jpeg, int level) {
  using enum JpegMessage;
  const auto code = JpegMessage(jpeg->err->msg_code);
  if (level >= 0 || code == JWRN_JFIF_MAJOR) return;
  if (code != JWRN_EXTRANEOUS_DATA && code != JWRN_ADOBE_XFORM && code != JWRN_NOT_SEQUENTIAL)
    jpeg_failed(jpeg);
  jpeg->err->format_message(jpeg, static_cast<JpegSource*>(jpeg->client_data)->doubt.data());
}

inline void decode_jpeg(std::string_view bytes, Request& request) {
  const auto length = static_cast<unsigned long>(bytes.size());  // 32 bits on Windows.
  if (length != bytes.size()) malformed("the JPEG is too long to read on this system");
  JpegSource source;
  JumpGuard& guard = source.guard;
  jpeg_error_mgr errors{};
  jpeg_decompress_struct jpeg{};
  jpeg.err = jpeg_std_error(&errors);
  errors.error_exit = jpeg_failed;
  errors.emit_message = jpeg_warned;
  jpeg.client_data = &source;
  const OnExit release([&] { jpeg_destroy_decompress(&jpeg); });
  guard.run([&] {
    jpeg_create_decompress(&jpeg);
    jpeg_mem_src(&jpeg, reinterpret_cast<const unsigned char*>(bytes.data()), length);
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
  const bool inks = channels == 4;
  Raster raster = Raster::blank(jpeg.image_height, jpeg.image_width, inks ? 3 : channels,
                                inks ? SampleType{'f', 8} : SampleType{}, request.options);
  raster.full_scale = 255;
  raster.orientation = orientation;
  raster.lossy = "JPEG";
  guard.run([&] { jpeg_start_decompress(&jpeg); });
  std::vector<JSAMPLE> line(std::size_t(raster.cols * channels));
  for (Index row = 0; row < raster.rows; ++row) {
    JSAMPLE* target = inks ? line.data() : raster.line(row);
    guard.run([&] { jpeg_read_scanlines(&jpeg, &target, 1); });
    for (Index col = 0; inks && col < raster.cols; ++col) {  // CMYK, which Adobe stores inverted.
      const auto paper = [&](Index i) {
        return double(jpeg.saw_Adobe_marker != 0 ? target[4 * col + i] : 255 - target[4 * col + i]);
      };
      for (Index i = 0; i < 3; ++i) raster.set(row, col, i, paper(i) * (paper(3) / 255));
    }
  }
  guard.run([&] { jpeg_finish_decompress(&jpeg); });
  if (source.doubt[0] != 0)
    request.warn({codes::maybe_damaged,
                  concat("the JPEG may be damaged, so look at it (", source.doubt.data(), ")")});
  request.deliver_only(raster);
}

}  // namespace percept::inline PERCEPT_ABI::detail
