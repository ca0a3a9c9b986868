// The DCT as matrix products.
#pragma once

#include <array>
#include <numbers>
#include <percept/core/detail/memory.hpp>
#include <percept/transforms/detail/axis_filter.hpp>

namespace percept::detail {

inline double dct_scale(Index k, Index size) {
  return std::sqrt((k == 0 ? 1.0 : 2.0) / double(size));
}

/// The DCT's basis functions along an axis, looked up in one period of a cosine.
class Cosines {
 public:
  explicit Cosines(Index size);

  template <Real T>
  Vector<T> function(Index k) const {
    Vector<T> values(size_);
    const double scale = dct_scale(k, size_);
    for (Index phase = k; T & value : values) {
      value = T(scale * wave_[phase]);
      phase += 2 * k - (phase + 2 * k >= 4 * size_ ? 4 * size_ : 0);
    }
    return values;
  }

  /// The first `count`, one in each column.
  template <Real T>
  Matrix<T> functions(Index count) const {
    Matrix<T> matrix(size_, count);
    for (Index k = 0; k < count; ++k) matrix.col(k) = function<T>(k);
    return matrix;
  }

 private:
  Index size_;
  Eigen::ArrayXd wave_;
};

/// Down the columns. Even cosines are symmetric and odd ones antisymmetric, which halves the work.
template <Real T>
class CosineMatrix {
 public:
  explicit CosineMatrix(Index size) : size_(size), evens_((size + 1) / 2) {
    const Matrix<double> cosines = Cosines(size).functions<double>(size);
    const auto matrix = [&](Index parity, bool inverse) {
      const Index count = parity == 0 ? evens_ : size - evens_;
      return Filter(count, [&](Index i) {
        BandRow row{0, Eigen::ArrayXd(count)};
        for (Index j = 0; j < count; ++j) {
          const Index k = 2 * (inverse ? j : i) + parity;
          row.weights[j] = cosines(inverse ? i : j, k);
        }
        return row;
      });
    };
    forward_ = {matrix(0, false), matrix(1, false)};
    inverse_ = {matrix(0, true), matrix(1, true)};
  }

  /// `work` has the stride of `out`, which may be `in`.
  void analyze(Strided<const T> in, Strided<T> out, T* work, Index lines) const {
    const Index stride = out.stride;
    for (Index i = 0; i < size_ - evens_; ++i) {
      butterfly(in.data + i * in.stride, in.data + (size_ - 1 - i) * in.stride, work + i * stride,
                work + (evens_ + i) * stride, lines);
    }
    if (size_ % 2 == 1)
      std::copy_n(in.data + (evens_ - 1) * in.stride, lines, work + (evens_ - 1) * stride);
    forward_[0].apply({work, stride}, {out.data, 2 * stride}, lines);
    forward_[1].apply({work + evens_ * stride, stride}, {out.data + stride, 2 * stride}, lines);
  }

  void synthesize(Strided<const T> in, Strided<T> out, T* work, Index lines) const {
    const Index stride = out.stride;
    inverse_[0].apply({in.data, 2 * in.stride}, {work, stride}, lines);
    inverse_[1].apply({in.data + in.stride, 2 * in.stride}, {work + evens_ * stride, stride},
                      lines);
    for (Index i = 0; i < size_ - evens_; ++i) {
      butterfly(work + i * stride, work + (evens_ + i) * stride, out.data + i * stride,
                out.data + (size_ - 1 - i) * stride, lines);
    }
    if (size_ % 2 == 1)
      std::copy_n(work + (evens_ - 1) * stride, lines, out.data + (evens_ - 1) * stride);
  }

 private:
  using Filter = AxisFilter<T, Along::down>;

  static void butterfly(const T* a, const T* b, T* sum, T* difference, Index count) {
    simd::for_each<T>(count, [&]<class P>(Index i, P /*zero*/) {
      const P x = simd::ploadu<P>(a + i);
      const P y = simd::ploadu<P>(b + i);
      simd::pstoreu(sum + i, simd::padd(x, y));
      simd::pstoreu(difference + i, simd::psub(x, y));
    });
  }

  Index size_;
  Index evens_;
  std::array<Filter, 2> forward_;
  std::array<Filter, 2> inverse_;
};

template <Real T>
class MatrixDct {
 public:
  MatrixDct(Index rows, Index cols) : down_(rows), across_(cols) {}

  template <bool Inverse>
  void transform(const Image<T>& in, Image<T>& out) const {
    constexpr auto pass = Inverse ? &CosineMatrix<T>::synthesize : &CosineMatrix<T>::analyze;
    const Index rows = in.rows();
    const Index cols = in.cols();
    const Index wide = padded_stride(cols);
    const Index tall = padded_stride(rows);
    Vector<T> memory(2 * wide * tall);
    T* const a = memory.data();
    T* const b = a + wide * tall;
    (down_.*pass)({in.data(), cols}, {a, wide}, b, cols);
    transpose<T>({a, wide}, {b, tall}, rows, cols);
    (across_.*pass)({b, tall}, {b, tall}, a, rows);
    transpose<T>({b, tall}, {out.data(), cols}, cols, rows);
  }

 private:
  CosineMatrix<T> down_;
  CosineMatrix<T> across_;
};

}  // namespace percept::detail

#ifndef PERCEPT_COMPILED
#include <percept/transforms/detail/matrix_dct.ipp>
#endif
