// The DCT through the real FFT.
#pragma once

#include <percept/transforms/detail/matrix_dct.hpp>
#include <percept/transforms/fft.hpp>

namespace percept::detail {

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

}  // namespace percept::detail
