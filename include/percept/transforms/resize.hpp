/// \file
/// Resizing by area: each new pixel is the mean of the old image over its square.
#pragma once

#include <percept/core/detail/check.hpp>
#include <percept/transforms/border.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

template <Real T>
Image<T> resize_by_area(const Image<T>& in, Index rows, Index cols);

}  // namespace detail

/// `image` at `rows` x `cols`. The mean is kept.
template <ImageLike E, Real T = ScalarOf<E>>
Image<T> resize(const E& image, Index rows, Index cols) {
  return detail::resize_by_area<T>(detail::checked_image(image), rows, cols);
}

/// `mask` at `rows` x `cols`, by nearest neighbour, which makes up no labels.
inline Mask resize_mask(const Mask& mask, Index rows, Index cols) {
  detail::require_size(mask.rows(), mask.cols());
  detail::require_size(rows, cols);
  Mask result(rows, cols);
  for (Index row = 0; row < rows; ++row) {
    for (Index col = 0; col < cols; ++col)
      result(row, col) =
          mask((2 * row + 1) * mask.rows() / (2 * rows), (2 * col + 1) * mask.cols() / (2 * cols));
  }
  return result;
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/transforms/resize.ipp>
#endif
