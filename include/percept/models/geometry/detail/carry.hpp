// Drawing displacements that are too large for warp(), which is right only to first order.
#pragma once

#include <percept/solvers/displacement.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// `image` with each point x moved to x + u(x). The x that lands on a pixel is found by iteration.
template <Real T>
Image<T> carry(const Image<T>& image, const Displacement<T>& u) {
  Image<T> result(image.rows(), image.cols());
  parallel_for(image.rows(), [&](Index row) {
    for (Index col = 0; col < image.cols(); ++col) {
      double down = u.y(row, col);
      double right = u.x(row, col);
      for (int step = 0; step < 8; ++step) {
        const double y = double(row) - down;
        const double x = double(col) - right;
        down = interpolate(u.y, y, x);
        right = interpolate(u.x, y, x);
        if (std::abs(y + down - double(row)) + std::abs(x + right - double(col)) < 0.05) break;
      }
      result(row, col) = T(interpolate(image, double(row) - down, double(col) - right));
    }
  });
  return result;
}

}  // namespace percept::inline PERCEPT_ABI::detail
