// Reading PNG, through libpng. That knows no animations, so each frame of one is handed to it as a
// file of its own.
#pragma once

#include <percept/io/detail/animation.hpp>
#include <percept/io/detail/png_writer.hpp>
#include <percept/io/detail/zip.hpp>

namespace percept::inline PERCEPT_ABI::detail {

struct PngSource : JumpGuard {
  std::string_view rest;
  bool damaged = false;
};

inline void png_warned(png_structp png, png_const_charp message) {
  if (std::strstr(message, "CRC") != nullptr || std::strstr(message, "IDAT") != nullptr)
    static_cast<PngSource*>(static_cast<JumpGuard*>(png_get_error_ptr(png)))->damaged = true;
}

inline void png_take_bytes(png_structp png, png_bytep out, std::size_t count) {
  auto& rest = *static_cast<std::string_view*>(png_get_io_ptr(png));
  if (count > rest.size()) png_error(png, "the file is truncated");
  std::memcpy(out, rest.data(), count);
  rest.remove_prefix(count);
}

inline void read_png_colours(png_structp png, png_infop info, Raster& raster) {
  png_bytep alphas = nullptr;
  int alpha_count = 0;
  png_color_16p key = nullptr;
  png_get_tRNS(png, info, &alphas, &alpha_count, &key);
  if (png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE) {
    png_colorp colours = nullptr;
    int count = 0;
    png_get_PLTE(png, info, &colours, &count);
    raster.full_scale = 255;
    for (int i = 0; i < count; ++i) {
      raster.palette.push_back({double(colours[i].red), double(colours[i].green),
                                double(colours[i].blue), i < alpha_count ? alphas[i] : 255.0});
    }
  } else if (key != nullptr) {
    const auto grey = double(key->gray);
    raster.transparent = raster.channels == 1 ? Rgba{grey, grey, grey, raster.full_scale}
                                              : Rgba{double(key->red), double(key->green),
                                                     double(key->blue), raster.full_scale};
  }
}

inline Raster read_png(std::string_view bytes, Request& request) {
  PngSource source{JumpGuard("PNG"), bytes};
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, static_cast<JumpGuard*>(&source),
                                           png_failed, png_warned);
  png_infop info = png_create_info_struct(png);
  const OnExit release([&] { png_destroy_read_struct(&png, &info, nullptr); });
  if (info == nullptr) throw std::bad_alloc();
  int passes = 1;
  int depth = 8;
  source.run([&] {
    png_set_read_fn(png, &source.rest, png_take_bytes);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_read_info(png, info);
    depth = png_get_bit_depth(png, info);
    png_set_packing(png);
    passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
  });
  Raster raster =
      Raster::blank(png_get_image_height(png, info), png_get_image_width(png, info),
                    png_get_channels(png, info), {'u', depth == 16 ? 2 : 1, true}, request.options);
  raster.full_scale = (1 << depth) - 1;
  read_png_colours(png, info, raster);
  source.run([&] {
    for (Index line = 0; line < passes * raster.rows; ++line)
      png_read_row(png, raster.line(line % raster.rows), nullptr);
    png_read_end(png, info);
  });
  if (source.damaged)
    request.warn(
        {codes::maybe_damaged, "the PNG is damaged outside its pixels, or has data to spare"});
  return raster;
}

inline std::string png_chunk(const std::string& kind_and_body) {
  std::string chunk;
  store_bytes(chunk, kind_and_body.size() - 4, 4, true);
  store_bytes(chunk += kind_and_body, zip_checksum(kind_and_body), 4, true);
  return chunk;
}

/// Appends the compressed pixels in `chunks`, whose lengths are sound.
inline void append_png_data(std::string_view chunks, std::string& data) {
  while (!chunks.empty()) {
    const std::size_t length = load_bytes(chunks.data(), 4, true);
    if (chunks.substr(4, 4) == "IDAT") data += chunks.substr(8, length);
    if (chunks.substr(4, 4) == "fdAT" && length >= 4) data += chunks.substr(12, length - 4);
    chunks.remove_prefix(length + 12);
  }
}

/// The chunks of a PNG that say how its frames are made and turned.
class PngChunks {
 public:
  struct Frame {
    std::string_view control;
    std::string_view chunks;  ///< From the first of its data to the last.
  };
  std::vector<Frame> frames;
  Index declared = 0;  ///< Frames; 0 unless it is animated.
  int orientation = 0;

  PngChunks(std::string_view bytes, const Request& request) {
    for (std::size_t at = 8; at + 12 <= bytes.size();) {
      const std::size_t length = load_bytes(&bytes[at], 4, true);
      if (length > bytes.size() - at - 12) break;
      const std::string_view chunk = bytes.substr(at, length + 12);
      const std::string_view kind = chunk.substr(4, 4);
      const std::string_view body = chunk.substr(8, length);
      at += length + 12;
      if (kind == "IHDR") header_ = body;
      if (kind == "PLTE" || kind == "tRNS") colours_ += chunk;
      if (kind == "eXIf") orientation = exif_orientation(body);
      if (kind == "acTL" && length == 8) declared = Index(load_bytes(body.data(), 4, true));
      if (kind == "IEND") break;
      if (declared == 0) continue;
      if (zip_checksum(chunk.substr(4, length + 4)) != load_bytes(&chunk[length + 8], 4, true))
        malformed("bad PNG: a checksum is wrong");
      if (kind == "fcTL" && length == 26) frames.push_back({body, ""});
      if (!frames.empty() && (kind == "IDAT" || kind == "fdAT")) {
        const char* const start =
            frames.back().chunks.empty() ? chunk.data() : frames.back().chunks.data();
        frames.back().chunks = {start, chunk.data() + chunk.size()};
      }
      request.pages.forget();
    }
    if (std::ssize(frames) != declared || (declared > 0 && header_.size() != 13))
      malformed("bad PNG: the animation is truncated or damaged");
  }

  std::string file_of(const Frame& frame) const {
    std::string data = "IDAT";
    append_png_data(frame.chunks, data);
    return "\x89PNG\r\n\x1A\n" +
           png_chunk(concat("IHDR", frame.control.substr(4, 8), header_.substr(8))) + colours_ +
           png_chunk(data) + png_chunk("IEND");
  }

 private:
  std::string_view header_;
  std::string colours_;
};

inline void decode_png(std::string_view bytes, Request& request) {
  const auto number = [](std::string_view text, std::size_t at) {
    return Index(load_bytes(&text[at], 4, true));
  };
  // The header comes first and has a fixed layout, so the limit applies even to a damaged file.
  const bool headed = bytes.size() >= 24 && bytes.substr(12, 4) == "IHDR";
  if (headed) require_image_size(number(bytes, 20), number(bytes, 16), request.options);
  const PngChunks chunks(bytes, request);
  const auto read = [&](std::string_view file) {
    Raster raster = read_png(file, request);
    raster.orientation = chunks.orientation;
    return raster;
  };
  if (chunks.declared <= 1 || !headed) return request.deliver_only(read(bytes));

  const auto [first, end] = request.frames(chunks.declared, "the animated PNG");
  Animation animation(number(bytes, 20), number(bytes, 16), request);
  for (Index i = 0; i < end; ++i) {
    const PngChunks::Frame& frame = chunks.frames[std::size_t(i)];
    require_image_size(number(frame.control, 8), number(frame.control, 4), request.options);
    using enum Animation::Disposal;
    animation.show(read(chunks.file_of(frame)),
                   {number(frame.control, 16), number(frame.control, 12)}, frame.control[25] == 1,
                   frame.control[24] == 0   ? keep
                   : frame.control[24] == 1 ? clear
                                            : restore,
                   i >= first);
  }
}

}  // namespace percept::inline PERCEPT_ABI::detail
