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
  DctPlan(Index rows, Index cols);

  Image<T> analyze(const Image<T>& image) const;
  Image<T> synthesize(const Image<T>& coefficients) const;

  /// The image of coefficient number `index`.
  Image<T> atom(Index index) const;

 private:
  using Method = std::variant<MatrixDct<T>, FourierDct<T>>;

  static Method choose(Index rows, Index cols) {
    require_size(rows, cols);
    const bool awkward = fast_fft_size(rows) != rows || fast_fft_size(cols) != cols;
    if (rows + cols <= (awkward ? 64 * simd::lanes<float> : std::min(32 * simd::lanes<T>, 256)))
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
Image<double> radial_frequencies(Index rows, Index cols, double (*frequency)(Index k, Index size));

inline double dct_frequency(Index k, Index size) { return double(k) / double(2 * size); }

}  // namespace percept::detail

#ifndef PERCEPT_COMPILED
#include <percept/transforms/detail/dct_plan.ipp>
#endif
