// Several times faster than Eigen's transpose() on large images.
#pragma once

#include <percept/core/detail/transpose.hpp>

namespace percept::detail {

template <Real T>
Image<T> swap_axes(const Image<T>& image) {
  Image<T> result(image.cols(), image.rows());
  transpose<T>({image.data(), image.cols()}, {result.data(), image.rows()}, image.rows(),
               image.cols());
  return result;
}

}  // namespace percept::detail
