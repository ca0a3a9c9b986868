// GIF, through giflib, a frame at a time.
#pragma once

#include <gif_lib.h>

#include <percept/io/detail/animation.hpp>

namespace percept::inline PERCEPT_ABI::detail {

class GifReader {
 public:
  explicit GifReader(std::string_view bytes) : rest_(bytes) {
    const auto take = [](GifFileType* file, GifByteType* out, int count) {
      auto& rest = *static_cast<std::string_view*>(file->UserData);
      const std::size_t taken = rest.copy(reinterpret_cast<char*>(out), std::size_t(count));
      rest.remove_prefix(taken);
      return int(taken);
    };
    int error = 0;
    gif_ = DGifOpen(&rest_, take, &error);
    if (gif_ == nullptr) fail(error);
  }
  GifReader(const GifReader&) = delete;
  GifReader& operator=(const GifReader&) = delete;
  ~GifReader() { DGifCloseFile(gif_, nullptr); }

  [[noreturn]] static void fail(int error) {
    const char* const text = GifErrorString(error);
    malformed("bad GIF, truncated or damaged: ", text != nullptr ? text : "it has no image");
  }

  Pixel screen() const { return {gif_->SHeight, gif_->SWidth}; }
  Pixel corner() const { return {gif_->Image.Top, gif_->Image.Left}; }

  Animation::Disposal disposal() const {
    using enum Animation::Disposal;
    if (control_.DisposalMode == DISPOSE_BACKGROUND) return clear;
    return control_.DisposalMode == DISPOSE_PREVIOUS ? restore : keep;
  }

  /// Goes to the next frame, if there is one. Either skip() or read() must follow.
  bool next() {
    control_ = {DISPOSAL_UNSPECIFIED, false, 0, NO_TRANSPARENT_COLOR};
    while (true) {
      GifRecordType record{};
      check(DGifGetRecordType(gif_, &record));
      if (record == TERMINATE_RECORD_TYPE) return false;
      if (record == IMAGE_DESC_RECORD_TYPE) break;
      int kind = 0;
      GifByteType* block = nullptr;
      check(DGifGetExtension(gif_, &kind, &block));
      if (kind == GRAPHICS_EXT_FUNC_CODE && block != nullptr)
        DGifExtensionToGCB(block[0], block + 1, &control_);
      while (block != nullptr) check(DGifGetExtensionNext(gif_, &block));
    }
    check(DGifGetImageDesc(gif_));
    return true;
  }

  void skip() {
    int size = 0;
    GifByteType* block = nullptr;
    check(DGifGetCode(gif_, &size, &block));
    while (block != nullptr) check(DGifGetCodeNext(gif_, &block));
  }

  Raster read(const io::ReadOptions& options) {
    const GifImageDesc& place = gif_->Image;
    Raster raster = Raster::blank(place.Height, place.Width, 1, {}, options);
    const auto read_lines = [&](Index first, Index step) {
      for (Index row = first; row < raster.rows; row += step)
        check(DGifGetLine(gif_, raster.line(row), place.Width));
    };
    read_lines(0, place.Interlace ? 8 : 1);
    for (Index first = 4; place.Interlace && first > 0; first /= 2) read_lines(first, 2 * first);
    const ColorMapObject* const map = place.ColorMap != nullptr ? place.ColorMap : gif_->SColorMap;
    if (map == nullptr) malformed("bad GIF: it has no palette");
    for (int i = 0; i < map->ColorCount; ++i) {
      const auto [red, green, blue] = map->Colors[i];
      raster.palette.push_back({double(red), double(green), double(blue), 255});
    }
    if (const int clear = control_.TransparentColor; clear >= 0) {
      raster.palette.resize(std::max(raster.palette.size(), std::size_t(clear) + 1));
      raster.palette[std::size_t(clear)][3] = 0;
    }
    return raster;
  }

 private:
  void check(int status) const {
    if (status != GIF_OK) fail(gif_->Error);
  }

  std::string_view rest_;
  GifFileType* gif_ = nullptr;
  GraphicsControlBlock control_{};
};

inline void decode_gif(std::string_view bytes, Request& request) {
  GifReader gif(bytes);
  const Pixel screen = gif.screen();
  require_image_size(screen.row, screen.col, request.options);
  Index count = 0;
  for (GifReader counter(bytes); counter.next(); ++count) {
    counter.skip();
    request.pages.forget();
  }
  if (count == 0) GifReader::fail(0);

  const auto [first, end] = request.frames(count, "the GIF");
  std::optional<Animation> animation;
  for (Index i = 0; i < end && gif.next(); ++i) {
    const Raster patch = gif.read(request.options);
    if (end == 1 && patch.rows == screen.row && patch.cols == screen.col)
      return request.deliver(patch);
    if (!animation) animation.emplace(screen.row, screen.col, request);
    animation->show(patch, gif.corner(), true, gif.disposal(), i >= first);
  }
}

}  // namespace percept::inline PERCEPT_ABI::detail
