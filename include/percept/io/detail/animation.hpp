// The frames of a GIF or an animated PNG, each of which is painted over those before it.
#pragma once

#include <percept/io/detail/raster.hpp>

namespace percept::inline PERCEPT_ABI::detail {

class Animation {
 public:
  /// What becomes of a frame's rectangle afterwards.
  enum class Disposal { keep, clear, restore };

  Animation(Index rows, Index cols, Request& request)
      : request_(request), canvas_(Raster::blank(rows, cols, 4, {'u', 2}, request.options)) {
    std::fill_n(canvas_.line(0), bytes(), 0);
  }

  /// Paints `patch` at `corner`, and delivers the whole if it is `wanted`.
  void show(const Raster& patch, Pixel corner, bool blend, Disposal disposal, bool wanted) {
    if (corner.row + patch.rows > canvas_.rows || corner.col + patch.cols > canvas_.cols)
      malformed("a frame of the animation lies outside it");
    std::vector<unsigned char> before;
    if (disposal == Disposal::restore) before.assign(canvas_.data, canvas_.data + bytes());
    const double opaque = canvas_.full_scale = patch.full_scale;
    canvas_.orientation = patch.orientation;
    for (Index i = 0; i < patch.rows * patch.cols; ++i) {
      const Pixel at{corner.row + i / patch.cols, corner.col + i % patch.cols};
      Rgba top = patch.pixel(i / patch.cols, i % patch.cols);
      if (blend && top[3] < opaque) {
        const Rgba below = canvas_.pixel(at.row, at.col);
        const double showing = below[3] * (1 - top[3] / opaque);
        for (std::size_t c = 0; c < 3 && top[3] + showing > 0; ++c)
          top[c] = (top[c] * top[3] + below[c] * showing) / (top[3] + showing);
        top[3] += showing;
      }
      for (Index c = 0; c < 4; ++c)
        canvas_.set(at.row, at.col, c, std::uint16_t(std::lround(top[std::size_t(c)])));
    }
    if (wanted) request_.deliver(canvas_);
    std::copy(before.begin(), before.end(), canvas_.line(0));
    for (Index row = 0; disposal == Disposal::clear && row < patch.rows; ++row) {
      std::fill_n(canvas_.line(corner.row + row) + corner.col * canvas_.strides[1],
                  patch.cols * canvas_.strides[1], 0);
    }
  }

 private:
  Index bytes() const { return canvas_.rows * canvas_.strides[0]; }

  Request& request_;
  Raster canvas_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
