// The definitions of haar.hpp.
#pragma once

#include <percept/transforms/haar.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// One level down the rows of `block`, whose rows stand for `cell` of the axis's `size` pixels
/// each.
template <bool Inverse, ImageLike Block>
void haar_level(Block&& block, Index size, Index cell) {
  using T = ScalarOf<Block>;
  const typename std::remove_cvref_t<Block>::PlainObject old = block;
  const Index lows = (old.rows() + 1) / 2;
  for (Index i = 0; i < old.rows() / 2; ++i) {
    const auto second = double(std::min(cell, size - (2 * i + 1) * cell));
    const T c = T(std::sqrt(double(cell) / (double(cell) + second)));
    const T s = T(std::sqrt(second / (double(cell) + second)));
    const auto a = old.row(Inverse ? i : 2 * i);
    const auto b = old.row(Inverse ? lows + i : 2 * i + 1);
    block.row(Inverse ? 2 * i : i) = c * a + s * b;
    block.row(Inverse ? 2 * i + 1 : lows + i) = s * a - c * b;
  }
  if (old.rows() % 2 == 1)
    block.row(Inverse ? old.rows() - 1 : lows - 1) = old.row(Inverse ? lows - 1 : old.rows() - 1);
}

template <bool Inverse, Real T>
Image<T> haar(Image<T> values) {
  const auto levels = int(std::bit_width(std::size_t(std::max(values.rows(), values.cols()) - 1)));
  for (int level = 0; level < levels; ++level) {
    const Index cell = Index{1} << (Inverse ? levels - 1 - level : level);
    auto corner =
        values.topLeftCorner((values.rows() + cell - 1) / cell, (values.cols() + cell - 1) / cell);
    haar_level<Inverse>(corner, values.rows(), cell);
    haar_level<Inverse>(corner.transpose(), values.cols(), cell);
  }
  return values;
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI {

PERCEPT_INLINE Image<double> Haar::frequencies(Index rows, Index cols) {
  detail::require_size(rows, cols);
  Image<double> result(rows, cols);
  for (Index cell = 1; cell < std::max(rows, cols); cell *= 2) {
    result.topLeftCorner((rows + cell - 1) / cell, (cols + cell - 1) / cell) = 0.5 / double(cell);
  }
  result(0, 0) = 0;
  return result;
}

}  // namespace percept::inline PERCEPT_ABI
