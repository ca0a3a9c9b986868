// The orthonormal 2D DCT-II at one size. FFTW's own is not vectorised, so small images go through
// matrix products and large ones through the real FFT.
#pragma once

#include <percept/transforms/detail/fourier_dct.hpp>
#include <variant>

namespace percept::detail {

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
