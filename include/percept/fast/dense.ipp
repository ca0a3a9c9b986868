// The definitions of dense.hpp.
#pragma once

#include <percept/core/detail/memory.hpp>
#include <percept/fast/dense.hpp>
#include <percept/fast/tile.hpp>
#include <percept/fast/transpose.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Index Count, Real T>
void copy_columns(const Image<T>& from, Index first, Image<T>& to) {
  for (Index k = 0; k < from.rows(); ++k)
    Eigen::Array<T, Count, 1>::Map(&to(k, 0)) = Eigen::Array<T, Count, 1>::Map(&from(k, first));
}

/// Columns `begin` to `end` of a product. The last tiles step back to end exactly at the edges.
template <class Sum, Real T>
void product_tiles(Factor<T> a, const Image<T>& b, Image<T>& out, Index begin, Index end) {
  // A shallow product is bound by its stores, which go faster along the rows.
  const Index band = a.cols <= 32 ? Sum::rows : a.rows;
  // Many rows repay a copy of the columns they use, if those lie far apart.
  const bool copied = Sum::cols > 1 && band >= 64 && b.size() * Index{sizeof(T)} > 48 << 10;
  Image<T> panel(copied ? b.rows() : 0, Sum::cols);
  for (Index top = 0; top < a.rows; top += band) {
    for (Index x = begin; x < end; x += Sum::cols) {
      const Index col = std::min(x, end - Sum::cols);
      if (copied) copy_columns<Sum::cols>(b, col, panel);
      const T* const right = copied ? panel.data() : b.data() + col;
      for (Index y = top; y < std::min(top + band, a.rows); y += Sum::rows) {
        const Index row = std::min(y, a.rows - Sum::rows);
        Sum sum;
        sum.add(a.data + row * a.row_step, a.row_step, a.col_step, right,
                copied ? Sum::cols : b.cols(), a.cols);
        sum.store(&out(row, col), out.cols());
      }
    }
  }
}

template <Real T>
void multiply(Factor<T> a, const Image<T>& b, Image<T>& out) {
  constexpr Index lanes = simd::lanes<T>;
  constexpr int wide = simd::registers == 32 ? 4 : 2;
  const Index cols = b.cols();
  if (out.size() != a.rows * cols) out = fresh<Image<T>>(a.rows, cols);
  out.resize(a.rows, cols);
  if (cols < lanes) return product_tiles<Tile<T, 1, 1, false>>(a, b, out, 0, cols);
  if (a.rows < 10 && cols >= 4 * lanes) return product_tiles<Tile<T, 1, 4>>(a, b, out, 0, cols);
  if (a.rows < 10) return product_tiles<Tile<T, 1, 1>>(a, b, out, 0, cols);
  // Narrow tiles take the remainder, unless it needs as many packets as a wide one has.
  const Index rest = cols % (wide * lanes);
  const Index bulk = cols > wide * lanes && rest > (wide - 1) * lanes ? cols : cols - rest;
  if (wide == 2 && (a.rows % 6 == 0 || a.rows > 128)) {
    product_tiles<Tile<T, 6, 2>>(a, b, out, 0, bulk);
  } else {
    product_tiles<Tile<T, 5, wide>>(a, b, out, 0, bulk);
  }
  product_tiles<Tile<T, 10, 1>>(a, b, out, bulk, cols);
}

template <Real T>
Image<T> gram(const Image<T>& a) {
  constexpr Index lanes = simd::lanes<T>;
  constexpr Index band = 2 * lanes;
  const Index size = a.cols();
  if (size < std::max<Index>(band, 6)) return multiply(transposed(a), a);
  Image<T> out(size, size);
  Image<T> panel(a.rows(), band);
  for (Index x = 0; x < size; x += band) {
    const Index col = std::min(x, size - band);
    copy_columns<band>(a, col, panel);
    for (Index y = x; y < size; y += 6) {
      const Index row = std::min(y, size - 6);
      Tile<T, 6, 2> sum;
      sum.add(a.data() + row, 1, size, panel.data(), band, a.rows());
      sum.store(&out(row, col), size);
    }
    if (const Index rest = size - col - band; rest > 0)
      transpose<T>({&out(col + band, col), size}, {&out(col, col + band), size}, rest, band);
  }
  return out;
}

template <Real T>
void copy_runs(const T* from, Index from_step, T* to, Index to_step, Index count, Index length) {
  const auto by_pieces = [&]<Index Size>(std::integral_constant<Index, Size>) {
    using Piece = Eigen::Array<T, Size, 1>;
    const Index last = length - Size;
    for (; count > 0; --count, from += from_step, to += to_step) {
      for (Index i = 0; i < last; i += Size) Piece::Map(to + i) = Piece::Map(from + i);
      Piece::Map(to + last) = Piece::Map(from + last);
    }
  };
  if (length >= 8) return by_pieces(std::integral_constant<Index, 8>());
  by_pieces(std::integral_constant<Index, 1>());
}

template <Real T>
void fetch_runs(const T* from, Index from_step, Index count, Index length) {
  for (; count > 0; --count, from += from_step) {
    simd::prefetch(from, length);
    simd::prefetch(from + length - 1);
  }
}

template <Real T>
Image<T> inverse(const Image<T>& matrix) {
  const Index size = matrix.rows();
  constexpr Index lanes = simd::lanes<T>;
  Image<T> a = Image<T>::Zero(size, (size + lanes - 1) / lanes * lanes);
  a.leftCols(size) = matrix;
  const Index width = a.cols();
  Eigen::Array<T, 1, Eigen::Dynamic> step(width);
  for (Index k = 0; k < size; ++k) {
    if (!(a(k, k) > 0)) throw NumericalError("the network's Hessian is singular; raise alpha");
    const T scale = 1 / a(k, k);
    a(k, k) = 1;
    step = a.row(k) *= scale;
    const T* const pivot = step.data();
    for (Index i = 0; i < size; ++i) {
      if (i == k) continue;
      T* const row = &a(i, 0);
      const T factor = row[k];
      const auto packet = simd::pset1<simd::Packet<T>>(-factor);
      for (Index j = 0; j < width; j += lanes) {
        simd::pstoreu(row + j, simd::pmadd(packet, simd::ploadu<simd::Packet<T>>(pivot + j),
                                           simd::ploadu<simd::Packet<T>>(row + j)));
      }
      row[k] = -factor * scale;
    }
  }
  return a.leftCols(size);
}

}  // namespace percept::inline PERCEPT_ABI::detail
