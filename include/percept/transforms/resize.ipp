// The definitions of resize.hpp.
#pragma once

#include <percept/fast/filters/area_resize.hpp>
#include <percept/transforms/resize.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
Image<T> resize_by_area(const Image<T>& in, Index rows, Index cols) {
  require_size(rows, cols);
  return AreaResize<T>({in.rows(), in.cols()}, {rows, cols})(in.data());
}

}  // namespace percept::inline PERCEPT_ABI::detail
