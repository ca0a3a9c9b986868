// The orthonormal 2D DCT-II at one size. FFTW's own is not vectorised.
#pragma once

#include <percept/fast/fft/lane_fft.hpp>
#include <percept/transforms/detail/cosines.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The DCT down the columns of an array, two packets of them at a time, as the real and imaginary
/// parts of one FFT. Results come out transposed, so that a second call does the other axis.
///
/// Makhoul (1980), "A fast cosine transform in one and two dimensions": the even samples, then the
/// odd ones backwards, have a Fourier transform that is one rotation away from the DCT.
template <Real T>
class ColumnDct {
 public:
  explicit ColumnDct(Index size);

  Index size() const { return fft_.size(); }

  /// The first `count` coefficients.
  Image<T> analyze(const Image<T>& samples, Index count) const;
  /// Coefficients that are missing at the end are 0. `spare` is memory to reuse.
  Image<T> synthesize(const Image<T>& coefficients, Image<T> spare = {}) const;

 private:
  Index shuffled(Index i) const { return i % 2 == 0 ? i / 2 : size() - 1 - i / 2; }

  LaneFft<T> fft_;
  std::vector<std::complex<T>> turns_;
  std::vector<Index> sample_places_;
};

/// Any number of threads may use one at once.
template <Real T>
class DctPlan {
 public:
  DctPlan(Index rows, Index cols);

  Image<T> analyze(const Image<T>& image) const;
  Image<T> synthesize(const Image<T>& coefficients) const;

  /// The first `rows` x `cols` coefficients.
  Image<T> analyze_corner(const Image<T>& image, Index rows, Index cols) const;
  /// The image whose coefficients are `corner`, and zero beyond it.
  Image<T> synthesize_corner(const Image<T>& corner, Image<T> spare = {}) const;

  /// The image of coefficient number `index`.
  Image<T> atom(Index index) const;

 private:
  ColumnDct<T> down_, across_;
  Cosines down_cosines_, across_cosines_;
};

/// hypot(down(v), across(u)) for each coefficient (v, u).
Image<double> radial_frequencies(Index rows, Index cols, double (*frequency)(Index k, Index size));

inline double dct_frequency(Index k, Index size) { return double(k) / double(2 * size); }

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/fast/fft/dct_plan.ipp>
#endif
