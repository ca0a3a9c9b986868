/// \file
/// The 2D discrete Fourier transform of a real image:
///
///     F(v, u) = sum over (y, x) of f(y, x) exp(-2 pi i (v y / rows + u x / cols))
#pragma once

#include <array>

#include <percept/core/detail/check.hpp>
#include <percept/transforms/detail/column_fft.hpp>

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
    bool by_rows = false;  // Then those two take only the rows, and these the columns.
    detail::ColumnFft<T> down{}, up{};
  };

  // Planning costs as much as ten small transforms, so the plans of recent sizes are kept.
  void share_plans();

  [[gnu::cold]] Plans make_plans(Index rows, Index cols) const {
    Image<T> image(rows, cols);
    Spectrum<T> spectrum(rows, spectrum_cols());
    const std::array size{int(rows), int(cols)};
    auto* const bins = detail::as_fftw(spectrum.data());
    // FFTW's own walk down the columns is slow once they outgrow the cache.
    Plans plans{rows, cols, {}, {}, rows * cols > 1 << 19 && std::min(rows, cols) >= 64};
    const int rank = plans.by_rows ? 1 : 2;
    const int count = plans.by_rows ? size[0] : 1;
    const int* const sizes = size.data() + 2 - rank;
    const int width = int(spectrum_cols());
    plans.forward = detail::make_plan<T>(Fftw::plan_r2c, rank, sizes, count, image.data(), nullptr,
                                         1, size[1], bins, nullptr, 1, width);
    plans.inverse = detail::make_plan<T>(Fftw::plan_c2r, rank, sizes, count, bins, nullptr, 1,
                                         width, image.data(), nullptr, 1, size[1]);
    if (plans.by_rows) {
      plans.down = {rows, FFTW_FORWARD};
      plans.up = {rows, FFTW_BACKWARD};
    }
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
