/// \file
/// The bars of Raman (2017): -1 on 0, two pixels wide, in a patch of 30 x 30 whose central 8 x 8
/// pixels are the blind spot. Transpose one for its vertical form.
#pragma once

#include <algorithm>
#include <numbers>
#include <percept/core/detail/check.hpp>

namespace percept::inline PERCEPT_ABI::stimuli {

/// A horizontal bar over the columns `first` to `last` inclusive, `shift` rows below the middle.
template <Real T>
Image<T> bar(Index first, Index last, Index shift = 0) {
  detail::require_within("first", first, 0, 29);
  detail::require_within("last", last, first, 29);
  detail::require_within("shift", shift, -14, 14);
  Image<T> image = Image<T>::Zero(30, 30);
  image.block(14 + shift, first, 2, last + 1 - first) = -1;
  return image;
}

/// A bar that starts `pivot` pixels right of the centre and ends 13 right of it, then turned
/// clockwise about its start by `degrees`. The blind spot's rim is at 4.
template <Real T>
Image<T> turned_bar(double degrees, double pivot = 0) {
  detail::require_within("degrees", degrees, -360, 360);
  detail::require_within("pivot", pivot, 0, 12);
  const double half = (13 - pivot) / 2;
  const double c = std::cos(degrees * std::numbers::pi / 180);
  const double s = std::sin(degrees * std::numbers::pi / 180);
  Image<T> image = Image<T>::Zero(30, 30);
  for (Index row = 0; row < 240; ++row) {  // 8 x 8 samples in each pixel.
    for (Index col = 0; col < 240; ++col) {
      const double y = (double(row) + 0.5) / 8 - 15;
      const double x = (double(col) + 0.5) / 8 - 15 - pivot;
      if (std::abs(c * x + s * y - half) < half && std::abs(c * y - s * x) < 1)
        image(row / 8, col / 8) -= T(1) / 64;
    }
  }
  return image;
}

}  // namespace percept::inline PERCEPT_ABI::stimuli
