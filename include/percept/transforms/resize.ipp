// The definitions of resize.hpp.
#pragma once

#include <percept/transforms/detail/axis_filter.hpp>
#include <percept/transforms/resize.hpp>

namespace percept::detail {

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
Image<T> resize_by_area(const Image<T>& in, Index rows, Index cols) {
  require_size(rows, cols);
  Image<T> half(rows, in.cols());
  Image<T> out(rows, cols);
  area_filter<T, Along::down>(in.rows(), rows)
      .apply({in.data(), in.cols()}, {half.data(), in.cols()}, in.cols());
  area_filter<T, Along::across>(in.cols(), cols)
      .apply({half.data(), in.cols()}, {out.data(), cols}, rows);
  return out;
}

}  // namespace percept::detail
