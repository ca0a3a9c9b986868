/// \file
/// The 2D discrete Fourier transform of a real image:
///
///     F(v, u) = sum over (y, x) of f(y, x) exp(-2 pi i (v y / rows + u x / cols))
#pragma once

#include <percept/core/detail/check.hpp>
#include <percept/transforms/detail/fftw.hpp>
#include <percept/transforms/frequencies.hpp>

namespace percept::inline PERCEPT_ABI {

/// The columns u = 0 .. cols / 2 of a real image's transform; symmetry gives the others.
template <Real T>
using Spectrum = Image<std::complex<T>>;

/// Plans for one image size. Cheap to copy; any number of threads may use one at once. Like
/// any plan of FFTW's, it must not be used after `fftw_cleanup()`; percept itself keeps none.
template <Real T>
class Fft {
 public:
  /// Plans both directions.
  Fft(Index rows, Index cols);

  Index rows() const { return rows_; }                   ///< Height of image and spectrum.
  Index cols() const { return cols_; }                   ///< Width of the image.
  Index spectrum_cols() const { return cols_ / 2 + 1; }  ///< Width of the spectrum.

  /// The transform of `image`.
  Spectrum<T> forward(const Image<T>& image) const;

  /// The image whose transform is `spectrum`.
  Image<T> inverse(Spectrum<T> spectrum) const;

  /// For inner loops: reuses the memory of `spectrum`, and does not look for NaN.
  void forward(const Image<T>& image, Spectrum<T>& spectrum) const;

  /// For inner loops: writes rows * cols times the inverse, and destroys `spectrum`.
  void inverse_unscaled(Spectrum<T>& spectrum, Image<T>& image) const;

 private:
  using Fftw = detail::Fftw<T>;

  Index rows_;
  Index cols_;
  detail::FftwPlan<T> forward_, inverse_;
};

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/transforms/fft.ipp>
#endif
