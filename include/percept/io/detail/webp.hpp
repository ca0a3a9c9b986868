// WebP, still or animated, through libwebp.
#pragma once

#include <webp/demux.h>

#include <percept/io/detail/c_library.hpp>
#include <percept/io/detail/raster.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline void decode_webp(std::string_view bytes, Request& request) {
  const auto check = [](bool ok) {
    if (!ok) malformed("bad WebP: the file is truncated or damaged");
  };
  const WebPData data{reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()};
  WebPBitstreamFeatures features{};
  check(WebPGetFeatures(data.bytes, data.size, &features) == VP8_STATUS_OK);
  require_image_size(features.height, features.width, request.options);
  WebPAnimDecoder* const decoder = WebPAnimDecoderNew(&data, nullptr);
  const OnExit release([&] { WebPAnimDecoderDelete(decoder); });
  WebPAnimInfo info{};
  check(decoder != nullptr && WebPAnimDecoderGetInfo(decoder, &info) != 0 && info.frame_count > 0);

  Raster raster{info.canvas_height,
                info.canvas_width,
                4,
                {},
                255,
                nullptr,
                {4 * Index{info.canvas_width}, 4, 1}};
  if (features.format == 1) raster.lossy = "lossy WebP";
  WebPChunkIterator exif{};
  if (WebPDemuxGetChunk(WebPAnimDecoderGetDemuxer(decoder), "EXIF", 1, &exif) != 0)
    raster.orientation =
        exif_orientation({reinterpret_cast<const char*>(exif.chunk.bytes), exif.chunk.size});
  WebPDemuxReleaseChunkIterator(&exif);

  const auto [first, end] = request.frames(info.frame_count, "the WebP");
  for (Index i = 0; i < end; ++i) {
    std::uint8_t* pixels = nullptr;
    int time = 0;
    check(WebPAnimDecoderGetNext(decoder, &pixels, &time) != 0);
    raster.data = pixels;
    if (i >= first) request.deliver(raster);
  }
}

}  // namespace percept::inline PERCEPT_ABI::detail
