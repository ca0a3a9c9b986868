/// \file
/// The 2D discrete Fourier transform of a real image:
///
///     F(v, u) = sum over (y, x) of f(y, x) exp(-2 pi i (v y / rows + u x / cols))
#pragma once

#include <array>

#include <percept/core/detail/check.hpp>
#include <percept/transforms/detail/fftw.hpp>

namespace percept {

/// The columns u = 0 .. cols / 2 of a real image's transform; symmetry gives the others.
template <Real T>
using Spectrum = Image<std::complex<T>>;

/// The signed frequency of bin `index` of `size`; the Nyquist bin counts as negative.
constexpr Index signed_frequency(Index index, Index size) {
  return 2 * index < size ? index : index - size;
}

/// The first size from `size` on that has no prime factor above 7, where FFTs are fastest.
inline Index fast_fft_size(Index size) {
  detail::require_at_least("size", size, 1);
  for (;; ++size) {
    Index rest = size;
    for (const Index factor : {2, 3, 5, 7}) {
      while (rest % factor == 0) rest /= factor;
    }
    if (rest == 1) return size;
  }
}

/// Plans for one image size. Cheap to copy; any number of threads may use one at once.
template <Real T>
class Fft {
 public:
  /// Plans both directions.
  Fft(Index rows, Index cols) : rows_(rows), cols_(cols) {
    detail::require_size(rows, cols);
    share_plans();
  }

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

  struct Plans {
    Index rows = 0, cols = 0;
    detail::FftwPlan<T> forward, inverse;
  };

  // Planning costs as much as ten small transforms, so the plans of recent sizes are kept.
  void share_plans();

  [[gnu::cold]] Plans make_plans(Index rows, Index cols) const {
    Image<T> image(rows, cols);
    Spectrum<T> spectrum(rows, spectrum_cols());
    const std::array size{int(rows), int(cols)};
    auto* const bins = detail::as_fftw(spectrum.data());
    Plans plans{rows, cols, {}, {}};
    plans.forward = detail::make_plan<T>(Fftw::plan_r2c, 2, size.data(), 1, image.data(), nullptr,
                                         1, 0, bins, nullptr, 1, 0);
    plans.inverse = detail::make_plan<T>(Fftw::plan_c2r, 2, size.data(), 1, bins, nullptr, 1, 0,
                                         image.data(), nullptr, 1, 0);
    return plans;
  }

  Index rows_;
  Index cols_;
  Plans plans_;
};

}  // namespace percept

#ifndef PERCEPT_COMPILED
#include <percept/transforms/fft.ipp>
#endif
