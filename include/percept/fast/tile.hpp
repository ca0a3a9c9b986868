// A register tile of a matrix product. Filters are thin, banded products on data that is already
// in cache: a general GEMM would spend as long packing them as multiplying.
#pragma once

#include <percept/fast/simd.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// `Rows` x (`Vectors` packets) of a product, summed in registers.
template <Real T, int Rows, int Vectors, bool Wide = true>
class Tile {
  using Packet = typename simd::Lanes<T, Wide>::Type;
  static constexpr Index lanes = simd::Lanes<T, Wide>::count;

 public:
  static constexpr Index rows = Rows;
  static constexpr Index cols = Vectors * lanes;

  EIGEN_ALWAYS_INLINE Tile() {
#pragma GCC unroll 32
    for (int i = 0; i < Rows * Vectors; ++i) sums_[i] = simd::pset1<Packet>(T(0));
  }

  /// Adds a * b over `depth` terms, with a(i, k) = a[i * a_row + k * a_col] and b row-major.
  EIGEN_ALWAYS_INLINE void add(const T* a, Index a_row, Index a_col, const T* b, Index b_row,
                               Index depth) {
    for (Index k = 0; k < depth; ++k, a += a_col, b += b_row) {
      Packet row[std::size_t(Vectors)];
#pragma GCC unroll 16
      for (int j = 0; j < Vectors; ++j) row[j] = simd::ploadu<Packet>(b + j * lanes);
#pragma GCC unroll 16
      for (int i = 0; i < Rows; ++i) {
        const auto factor = simd::pset1<Packet>(a[i * a_row]);
#pragma GCC unroll 16
        for (int j = 0; j < Vectors; ++j) {
          sums_[i * Vectors + j] = simd::pmadd(factor, row[j], sums_[i * Vectors + j]);
        }
      }
    }
  }

  EIGEN_ALWAYS_INLINE Packet& operator[](int i) { return sums_[i]; }

  EIGEN_ALWAYS_INLINE void store(T* out, Index out_row) const {
#pragma GCC unroll 32
    for (int i = 0; i < Rows * Vectors; ++i) {
      simd::pstoreu(out + (i / Vectors) * out_row + (i % Vectors) * lanes, sums_[i]);
    }
  }

 private:
  Packet sums_[std::size_t(Rows * Vectors)];
};

}  // namespace percept::inline PERCEPT_ABI::detail
