// The definitions of fft.hpp.
#pragma once

#include <percept/transforms/fft.hpp>

namespace percept::inline PERCEPT_ABI {

template <Real T>
Fft<T>::Fft(Index rows, Index cols) : rows_(rows), cols_(cols) {
  detail::require_size(rows, cols);
  Image<T> image(rows, cols);
  Spectrum<T> spectrum(rows, spectrum_cols());
  auto* const bins = detail::as_fftw(spectrum.data());
  forward_ = detail::make_plan<T>(Fftw::plan_r2c, int(rows), int(cols), image.data(), bins);
  inverse_ = detail::make_plan<T>(Fftw::plan_c2r, int(rows), int(cols), bins, image.data());
}

template <Real T>
Spectrum<T> Fft<T>::forward(const Image<T>& image) const {
  detail::require_finite("image", image);
  Spectrum<T> spectrum;
  forward(image, spectrum);
  return spectrum;
}

template <Real T>
Image<T> Fft<T>::inverse(Spectrum<T> spectrum) const {
  Image<T> image;
  inverse_unscaled(spectrum, image);
  image *= T(1) / T(rows_ * cols_);
  return image;
}

template <Real T>
void Fft<T>::forward(const Image<T>& image, Spectrum<T>& spectrum) const {
  detail::require_same_size("image", image, Image<T>::Zero(rows_, cols_));
  spectrum.resize(rows_, spectrum_cols());
  Fftw::r2c(forward_.get(), const_cast<T*>(image.data()), detail::as_fftw(spectrum.data()));
}

template <Real T>
void Fft<T>::inverse_unscaled(Spectrum<T>& spectrum, Image<T>& image) const {
  detail::require_same_size("spectrum", spectrum, Image<T>::Zero(rows_, spectrum_cols()));
  image.resize(rows_, cols_);
  Fftw::c2r(inverse_.get(), detail::as_fftw(spectrum.data()), image.data());
}

}  // namespace percept::inline PERCEPT_ABI
