// BMP, through stb_image.
#pragma once

#include <percept/io/detail/c_library.hpp>
#include <percept/io/detail/raster.hpp>

// A program may have its own copy, whose definitions must be included only once.
#ifndef STBI_INCLUDE_STB_IMAGE_H
#pragma push_macro("STB_IMAGE_IMPLEMENTATION")
#undef STB_IMAGE_IMPLEMENTATION
#include <stb_image.h>
#pragma pop_macro("STB_IMAGE_IMPLEMENTATION")
#endif

namespace percept::detail {

inline void decode_bmp(std::string_view original, Request& request) {
  std::string bytes(original);
  const auto number = [&](std::size_t at, Index size) {
    if (at + std::size_t(size) > bytes.size()) malformed("bad BMP: the file is truncated");
    return Index(SampleType{size == 4 ? 'i' : 'u', size, false}.load(&bytes[at]));
  };
  const Index header = number(14, 4);
  if (header < 40) malformed("a BMP of OS/2 is not supported; save it as PNG");
  const Index start = number(10, 4);
  const Index bits = number(28, 2);
  const Index rows = std::abs(number(22, 4));
  const Index cols = number(18, 4);
  if (number(30, 4) != 0 && number(30, 4) != 3)
    malformed("a compressed BMP is not supported; save it uncompressed, or as PNG");
  require_image_size(rows, cols, request.options);
  // stb_image would fill in what is missing with black.
  if (start < 14 + header ||
      start + (rows - 1) * ((cols * bits + 31) / 32 * 4) + (cols * bits + 7) / 8 >
          std::ssize(bytes))
    malformed("bad BMP: the file is truncated");

  // It also hides the indices, unless the palette maps each to itself. The full one leaves none
  // undefined.
  std::vector<Rgba> palette;
  if (bits <= 8) {
    std::string identity;
    for (Index i = 0; i < 256; ++i) {
      const auto at = std::size_t(14 + header + 4 * i);
      if (Index(at) + 4 <= start)
        palette.push_back(
            {double(number(at + 2, 1)), double(number(at + 1, 1)), double(number(at, 1)), 255});
      identity.append(4, char(i));
    }
    if (palette.empty()) malformed("bad BMP: it has no palette");
    std::string offset;
    store_bytes(offset, std::uint64_t(14 + header) + identity.size(), 4, false);
    bytes.replace(std::size_t(14 + header), std::size_t(start - 14 - header), identity)
        .replace(10, 4, offset);
  }

  int width = 0;
  int height = 0;
  int channels = 0;
  stbi_uc* const pixels = stbi_load_from_memory(reinterpret_cast<const stbi_uc*>(bytes.data()),
                                                int(std::min<std::size_t>(bytes.size(), INT32_MAX)),
                                                &width, &height, &channels, 0);
  const OnExit release([&] { stbi_image_free(pixels); });
  if (pixels == nullptr) malformed("bad BMP: ", stbi_failure_reason());
  request.deliver_only({height,
                        width,
                        bits <= 8 ? 1 : channels,
                        {},
                        255,
                        pixels,
                        {Index{width} * channels, channels, 1},
                        nullptr,
                        palette});
}

}  // namespace percept::detail
