/// \file
/// Resizing by area: each new pixel is the mean of the old image over its square.
#pragma once

#include <percept/core/detail/check.hpp>
#include <percept/transforms/border.hpp>

namespace percept {
namespace detail {

template <Real T>
Image<T> resize_by_area(const Image<T>& in, Index rows, Index cols);

}  // namespace detail

/// `image` at `rows` x `cols`. The mean is kept.
template <ImageLike E, Real T = ScalarOf<E>>
Image<T> resize(const E& image, Index rows, Index cols) {
  return detail::resize_by_area<T>(detail::checked_image(image), rows, cols);
}

}  // namespace percept

#ifndef PERCEPT_COMPILED
#include <percept/transforms/resize.ipp>
#endif
