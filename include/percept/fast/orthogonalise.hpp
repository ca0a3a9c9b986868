// A step of Gram-Schmidt that reads each column once.
#pragma once

#include <percept/fast/simd.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Takes the first `count` columns of `q` out of `atom`, four at a time, and notes how much of
/// each.
template <Real T>
void orthogonalise(const Matrix<T>& q, Index count, Vector<T>& atom, T* overlaps) {
  using namespace simd;
  const Index rows = q.rows();
  const Index whole = rows - rows % lanes<T>;
  for (Index n = 0; n < count / 4; ++n) {
    // Going back and forth starts each pass on the columns that are still in cache.
    const Index i = 4 * (count % 2 == 0 ? n : count / 4 - 1 - n);
    const T* const block = &q(0, i);
    const T* const values = atom.data();
    Packet<T> sums[4]{};
    for (Index row = 0; row < whole; row += lanes<T>) {
      const auto x = ploadu<Packet<T>>(values + row);
#pragma GCC unroll 4
      for (int j = 0; j < 4; ++j)
        sums[j] = pmadd(ploadu<Packet<T>>(block + j * rows + row), x, sums[j]);
    }
    T* const w = overlaps + i;
    for (int j = 0; j < 4; ++j)
      w[j] = predux(sums[j]) + q.col(i + j).tail(rows - whole).dot(atom.tail(rows - whole));
    atom -= (w[0] * q.col(i) + w[1] * q.col(i + 1)) + (w[2] * q.col(i + 2) + w[3] * q.col(i + 3));
  }
  for (Index i = count - count % 4; i < count; ++i) {
    overlaps[i] = q.col(i).dot(atom);
    atom -= overlaps[i] * q.col(i);
  }
}

}  // namespace percept::inline PERCEPT_ABI::detail
