// The tridiagonal systems of fill_in(), a packet of lines at a time.
#pragma once

#include <percept/core/parallel.hpp>
#include <percept/fast/transpose.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Between neighbours whose guides differ by d, it is flat + steep |d|.
template <Real T>
struct Resistance {
  T flat, steep;
};

/// Solves the tridiagonal system of each column of `u`, in place. Eliminating afresh costs less
/// than reading stored pivots would. `work` has room for one more row than `u`.
template <Real T>
void diffuse_columns(Strided<const T> guide, Strided<T> u, Pixel size, Resistance<T> r, T* work) {
  using namespace simd;
  // Keeps a signal that has died away from turning subnormal, which is slow.
  constexpr T tiny = T(1e-30);
  // A pivot's excess over the next conductance is a sum of positive terms, so nothing cancels.
  T* const excess = work + size.row * size.col;
  std::fill_n(excess, size.col, T(1));
  for (Index y = 0; y + 1 < size.row; ++y) {
    const T* const levels = guide.data + y * guide.stride;
    T* const row = u.data + y * u.stride;
    T* const carries = work + y * size.col;
    for_each<T>(size.col, [=]<class P>(Index x, P /*zero*/) {
      const P one = pset1<P>(T(1));
      const P step = pabs(psub(ploadu<P>(levels + guide.stride + x), ploadu<P>(levels + x)));
      const P resistance = pmadd(pset1<P>(r.steep), step, pset1<P>(r.flat));
      const P carry = pdiv(one, pmadd(ploadu<P>(excess + x), resistance, one));
      const P passed = pmul(carry, ploadu<P>(row + x));
      pstoreu(excess + x, pmadd(ploadu<P>(excess + x), carry, one));
      pstoreu(carries + x, carry);
      pstoreu(row + x, pmul(resistance, passed));
      pstoreu(row + u.stride + x,
              padd(ploadu<P>(row + u.stride + x), padd(passed, pset1<P>(tiny))));
    });
  }
  for (Index x = 0; x < size.col; ++x) u.data[(size.row - 1) * u.stride + x] /= excess[x];
  for (Index y = size.row - 2; y >= 0; --y) {
    T* const row = u.data + y * u.stride;
    const T* const carries = work + y * size.col;
    for_each<T>(size.col, [=]<class P>(Index x, P /*zero*/) {
      const P own = padd(ploadu<P>(row + x), pset1<P>(tiny));
      pstoreu(row + x, pmadd(ploadu<P>(carries + x), ploadu<P>(row + u.stride + x), own));
    });
  }
}

/// Diffuses down each column of `u`.
template <Real T>
void diffuse_down(const Image<T>& guide, Resistance<T> r, Image<T>& u,
                  PerThread<Buffer<T>>& memory) {
  const Index rows = guide.rows();
  const Index cols = guide.cols();
  parallel_chunks(cols, 256, [&](Index first, Index count) {
    diffuse_columns<T>({&guide(0, first), cols}, {&u(0, first), cols}, {rows, count}, r,
                       memory.local().reserve((rows + 1) * count));
  });
}

/// Diffuses along each row of two images, for which the guide is turned only once.
template <Real T>
void diffuse_across(const Image<T>& guide, Resistance<T> r, std::array<Image<T>*, 2> images,
                    PerThread<Buffer<T>>& memory) {
  const Index cols = guide.cols();
  parallel_chunks(guide.rows(), 4 * simd::lanes<T>, [&](Index first, Index count) {
    T* const levels = memory.local().reserve((3 * cols + 1) * count);
    T* const values = levels + cols * count;
    transpose<T>({&guide(first, 0), cols}, {levels, count}, count, cols);
    for (Image<T>* const u : images) {
      transpose<T>({&(*u)(first, 0), cols}, {values, count}, count, cols);
      diffuse_columns<T>({levels, count}, {values, count}, {cols, count}, r, values + cols * count);
      transpose<T>({values, count}, {&(*u)(first, 0), cols}, cols, count);
    }
  });
}

}  // namespace percept::inline PERCEPT_ABI::detail
