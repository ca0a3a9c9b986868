// Resizing by area, for many planes of one size.
#pragma once

#include <percept/fast/filters/axis_filter.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T, Along Axis>
AxisFilter<T, Axis> area_filter(Index from, Index to) {
  return {to, [=](Index i) {
            // In units of 1 / (from * to) of the axis, every boundary is a whole number.
            BandRow row{i * from / to, {}};
            row.weights.resize(((i + 1) * from + to - 1) / to - row.first);
            for (Index x = row.first; x < row.end(); ++x) {
              row.weights[x - row.first] =
                  double(std::min((x + 1) * to, (i + 1) * from) - std::max(x * to, i * from)) /
                  double(from);
            }
            return row;
          }};
}

template <Real T>
class AreaResize {
 public:
  AreaResize(Pixel from, Pixel to)
      : width_(from.col),
        to_(to),
        down_(area_filter<T, Along::down>(from.row, to.row)),
        across_(area_filter<T, Along::across>(from.col, to.col)) {}

  Image<T> operator()(const T* plane) const {
    Image<T> half(to_.row, width_);
    Image<T> out(to_.row, to_.col);
    down_.apply({plane, width_}, {half.data(), width_}, width_);
    across_.apply({half.data(), width_}, {out.data(), to_.col}, to_.row);
    return out;
  }

 private:
  Index width_;
  Pixel to_;
  AxisFilter<T, Along::down> down_;
  AxisFilter<T, Along::across> across_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
