// GIF, through giflib.
#pragma once

#include <gif_lib.h>

#include <percept/io/detail/animation.hpp>
#include <percept/io/detail/c_library.hpp>

namespace percept::detail {

inline Raster gif_frame(const GifFileType& gif, const SavedImage& image, int transparent) {
  const GifImageDesc& place = image.ImageDesc;
  const ColorMapObject* const map = place.ColorMap != nullptr ? place.ColorMap : gif.SColorMap;
  if (map == nullptr) malformed("bad GIF: it has no palette");
  Raster raster{place.Height, place.Width, 1, {}, 255, image.RasterBits, {place.Width, 1, 0}};
  for (int i = 0; i < map->ColorCount; ++i) {
    const GifColorType& colour = map->Colors[i];
    raster.palette.push_back({double(colour.Red), double(colour.Green), double(colour.Blue), 255});
  }
  if (transparent >= 0) {
    raster.palette.resize(std::max(raster.palette.size(), std::size_t(transparent) + 1));
    raster.palette[std::size_t(transparent)][3] = 0;
  }
  return raster;
}

inline void decode_gif(std::string_view bytes, Request& request) {
  const auto take = [](GifFileType* file, GifByteType* out, int count) {
    auto& rest = *static_cast<std::string_view*>(file->UserData);
    const std::size_t taken = rest.copy(reinterpret_cast<char*>(out), std::size_t(count));
    rest.remove_prefix(taken);
    return int(taken);
  };
  const auto fail = [](int error) {
    const char* const text = GifErrorString(error);
    malformed("bad GIF, truncated or damaged: ", text != nullptr ? text : "it has no image");
  };
  int error = 0;
  GifFileType* const gif = DGifOpen(&bytes, take, &error);
  if (gif == nullptr) fail(error);
  const OnExit release([&] { DGifCloseFile(gif, &error); });
  require_image_size(gif->SHeight, gif->SWidth, request.options);
  if (DGifSlurp(gif) != GIF_OK || gif->ImageCount < 1) fail(gif->Error);

  const auto [first, end] = request.frames(gif->ImageCount, "the GIF");
  std::optional<Animation> animation;
  for (int i = 0; i < end; ++i) {
    GraphicsControlBlock control{};
    DGifSavedExtensionToGCB(gif, i, &control);
    const Raster patch = gif_frame(*gif, gif->SavedImages[i], control.TransparentColor);
    if (end == 1 && patch.rows == gif->SHeight && patch.cols == gif->SWidth)
      return request.deliver(patch);
    if (!animation) animation.emplace(gif->SHeight, gif->SWidth, request);
    using enum Animation::Disposal;
    const GifImageDesc& place = gif->SavedImages[i].ImageDesc;
    animation->show(patch, {place.Top, place.Left}, true,
                    control.DisposalMode == DISPOSE_BACKGROUND ? clear
                    : control.DisposalMode == DISPOSE_PREVIOUS ? restore
                                                               : keep,
                    i >= first);
  }
}

}  // namespace percept::detail
