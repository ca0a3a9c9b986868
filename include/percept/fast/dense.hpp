// Products and inverses of small row-major matrices. At a hundred rows these are about twice as
// fast as Eigen's, which packs its operands first.
#pragma once

#include <percept/core/error.hpp>
#include <percept/core/image.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The left operand of a product, possibly transposed.
template <Real T>
struct Factor {
  const T* data;
  Index rows, cols, row_step, col_step;
};

template <Real T>
Factor<T> plain(const Image<T>& a) {
  return {a.data(), a.rows(), a.cols(), a.cols(), 1};
}

template <Real T>
Factor<T> transposed(const Image<T>& a) {
  return {a.data(), a.cols(), a.rows(), 1, a.cols()};
}

/// out = a b. `out` must be neither operand.
template <Real T>
void multiply(Factor<T> a, const Image<T>& b, Image<T>& out);

template <Real T>
Image<T> multiply(Factor<T> a, const Image<T>& b) {
  Image<T> out;
  multiply(a, b, out);
  return out;
}

/// a' a, for about half the work of a product.
template <Real T>
Image<T> gram(const Image<T>& a);

/// Copies `count` runs of `length` values, each `from_step` and `to_step` after the last. For short
/// runs this is several times as fast as memmove.
template <Real T>
void copy_runs(const T* from, Index from_step, T* to, Index to_step, Index count, Index length);

/// Starts to bring such runs into the cache.
template <Real T>
void fetch_runs(const T* from, Index from_step, Index count, Index length);

/// The inverse of a symmetric positive-definite matrix, by Gauss-Jordan steps, which then need no
/// pivoting.
template <Real T>
Image<T> inverse(const Image<T>& matrix);

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/fast/dense.ipp>
#endif
