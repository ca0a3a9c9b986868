// The orthonormal 2D DCT-II at one size. FFTW's own is not vectorised, so small images go through
// matrix products and large ones through the real FFT.
#pragma once

#include <numbers>
#include <percept/core/detail/memory.hpp>
#include <percept/transforms/detail/axis_filter.hpp>
#include <percept/transforms/fft.hpp>
#include <variant>

namespace percept::detail {

inline double dct_scale(Index k, Index size) {
  return std::sqrt((k == 0 ? 1.0 : 2.0) / double(size));
}

/// The DCT's basis functions along an axis, looked up in one period of a cosine.
class Cosines {
 public:
  explicit Cosines(Index size)
      : size_(size),
        wave_((Eigen::ArrayXd::LinSpaced(4 * size, 0, double(4 * size - 1)) * std::numbers::pi /
               double(2 * size))
                  .cos()) {}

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

/// Makhoul (1980), "A fast cosine transform in one and two dimensions": the even samples, then the
/// odd ones backwards, have a Fourier transform that is one rotation away from the DCT.
template <Real T>
class FourierDct {
 public:
  FourierDct(Index rows, Index cols) : fft_(rows, cols), turn_(fft_.spectrum_cols()) {
    for (Index u = 0; u < turn_.size(); ++u) turn_[u] = Complex(rotation(u, cols));
  }

  template <bool Inverse>
  void transform(const Image<T>& in, Image<T>& out) const {
    if constexpr (Inverse) {
      synthesize(in, out);
    } else {
      analyze(in, out);
    }
  }

 private:
  using Complex = std::complex<T>;
  using Line = Eigen::Array<Complex, 1, Eigen::Dynamic>;

  static std::complex<double> rotation(Index k, Index size) {
    return std::polar(1.0, -std::numbers::pi * double(k) / double(2 * size));
  }
  Index shuffled(Index row) const { return row % 2 == 0 ? row / 2 : fft_.rows() - 1 - row / 2; }

  void analyze(const Image<T>& in, Image<T>& out) const {
    const Index rows = fft_.rows();
    const Index cols = fft_.cols();
    for (Index row = 0; row < rows; ++row) {
      const T* const from = &in(row, 0);
      T* const to = &out(shuffled(row), 0);
      for (Index i = 0; i < cols / 2; ++i) {
        to[i] = from[2 * i];
        to[cols - 1 - i] = from[2 * i + 1];
      }
      if (cols % 2 == 1) to[cols / 2] = from[cols - 1];
    }
    Spectrum<T> spectrum;
    fft_.forward(out, spectrum);
    Line z(turn_.size());
    for (Index v = 0; v < rows; ++v) {
      const Complex w(rotation(v, rows) * dct_scale(v, rows) * dct_scale(1, cols) / 2.0);
      z = (w * spectrum.row(v) + std::conj(w) * spectrum.row((rows - v) % rows)) * turn_;
      T* const to = &out(v, 0);
      to[0] = z[0].real() / std::numbers::sqrt2_v<T>;
      for (Index u = 1; u < z.size(); ++u) {
        to[cols - u] = -z[u].imag();
        to[u] = z[u].real();
      }
    }
  }

  void synthesize(const Image<T>& in, Image<T>& out) const {
    const Index rows = fft_.rows();
    const Index cols = fft_.cols();
    const auto pack = [&](Index v, Line& z) {
      const T* const from = &in(v, 0);
      z[0] = from[0] * std::numbers::sqrt2_v<T>;
      T* const parts = reinterpret_cast<T*>(z.data());
      for (Index u = 1, end = z.size(); u < end; ++u) {
        parts[2 * u] = from[u];
        parts[2 * u + 1] = -from[cols - u];
      }
    };
    Spectrum<T> spectrum(rows, turn_.size());
    Line a(turn_.size());
    Line b = Line::Zero(turn_.size());
    for (Index v = 0; 2 * v <= rows; ++v) {
      pack(v, a);
      if (v > 0) pack(rows - v, b);
      const auto combine = [&](Index k, const Line& own, const Line& other) {
        const Complex w(std::conj(rotation(k, rows)) /
                        (dct_scale(k, rows) * dct_scale(1, cols) * double(rows * cols)));
        spectrum.row(k) = (w * own + Complex(w.imag(), -w.real()) * other) * turn_.conjugate();
      };
      combine(v, a, b);
      if (v > 0) combine(rows - v, b, a);
    }
    Image<T> mixed;
    fft_.inverse_unscaled(spectrum, mixed);
    for (Index row = 0; row < rows; ++row) {
      const T* const from = &mixed(shuffled(row), 0);
      T* const to = &out(row, 0);
      for (Index i = 0; i < cols / 2; ++i) {
        to[2 * i] = from[i];
        to[2 * i + 1] = from[cols - 1 - i];
      }
      if (cols % 2 == 1) to[cols - 1] = from[cols / 2];
    }
  }

  Fft<T> fft_;
  Line turn_;
};

/// Any number of threads may use one at once.
template <Real T>
class DctPlan {
 public:
  DctPlan(Index rows, Index cols)
      : rows_(rows), cols_(cols), method_(choose(rows, cols)), down_(rows), across_(cols) {}

  Image<T> analyze(const Image<T>& image) const { return transform<false>(image); }
  Image<T> synthesize(const Image<T>& coefficients) const { return transform<true>(coefficients); }

  /// The image of coefficient number `index`.
  Image<T> atom(Index index) const {
    const Vector<T> down = down_.function<T>(index / cols_);
    const Vector<T> across = across_.function<T>(index % cols_);
    Image<T> image(rows_, cols_);
    for (Index row = 0; row < rows_; ++row) image.row(row) = down[row] * across.transpose();
    return image;
  }

 private:
  using Method = std::variant<MatrixDct<T>, FourierDct<T>>;

  static Method choose(Index rows, Index cols) {
    require_size(rows, cols);
    const bool awkward = fast_fft_size(rows) != rows || fast_fft_size(cols) != cols;
    if (rows + cols <= Index(awkward ? 64 : 16) * simd::lanes<float>)
      return MatrixDct<T>(rows, cols);
    return FourierDct<T>(rows, cols);
  }

  template <bool Inverse>
  Image<T> transform(const Image<T>& in) const {
    Image<T> out(rows_, cols_);
    require_same_size("image", in, out);
    std::visit([&](const auto& method) { method.template transform<Inverse>(in, out); }, method_);
    return out;
  }

  Index rows_;
  Index cols_;
  Method method_;
  Cosines down_;
  Cosines across_;
};

/// hypot(down(v), across(u)) for each coefficient (v, u).
inline Image<double> radial_frequencies(Index rows, Index cols,
                                        const std::invocable<Index, Index> auto& frequency) {
  require_size(rows, cols);
  return Image<double>::NullaryExpr(rows, cols, [&](Index v, Index u) {
    return std::hypot(frequency(v, rows), frequency(u, cols));
  });
}

inline double dct_frequency(Index k, Index size) { return double(k) / double(2 * size); }

}  // namespace percept::detail
