// Strided memory, and its transposition in registers.
#pragma once

#include <algorithm>
#include <percept/fast/simd.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Row-major memory with `stride` elements from one row to the next.
template <class T>
struct Strided {
  T* data = nullptr;
  Index stride = 0;
};

/// Calls `put(i, column)` for each column of the square whose rows are the packets `get(i)`.
template <Real T>
EIGEN_ALWAYS_INLINE void turn_square(const std::invocable<Index> auto& get, const auto& put) {
  simd::Square<T> square;
#pragma GCC unroll 16
  for (Index i = 0; i < simd::lanes<T>; ++i) square.packet[i] = get(i);
  simd::transpose(square);
#pragma GCC unroll 16
  for (Index i = 0; i < simd::lanes<T>; ++i) put(i, square.packet[i]);
}

/// Writes the transpose of `in`, which is `rows` x `cols`. The last squares overlap.
template <Real T>
[[gnu::flatten]] void transpose(Strided<const T> in, Strided<T> out, Index rows, Index cols) {
  constexpr Index lanes = simd::lanes<T>;
  if (rows < lanes || cols < lanes) {
    for (Index i = 0; i < rows * cols; ++i) {
      out.data[i % cols * out.stride + i / cols] = in.data[i / cols * in.stride + i % cols];
    }
    return;
  }
  for (Index y = 0; y < rows; y += lanes) {
    const Index row = std::min(y, rows - lanes);
    for (Index x = 0; x < cols; x += lanes) {
      const Index col = std::min(x, cols - lanes);
      turn_square<T>(
          [&](Index i) {
            return simd::ploadu<simd::Packet<T>>(in.data + (row + i) * in.stride + col);
          },
          [&](Index i, const simd::Packet<T>& values) {
            simd::pstoreu(out.data + (col + i) * out.stride + row, values);
          });
    }
  }
}

/// Several times faster than Eigen's transpose() on large images.
template <Real T>
Image<T> swap_axes(const Image<T>& image) {
  Image<T> result(image.cols(), image.rows());
  transpose<T>({image.data(), image.cols()}, {result.data(), image.rows()}, image.rows(),
               image.cols());
  return result;
}

}  // namespace percept::inline PERCEPT_ABI::detail
