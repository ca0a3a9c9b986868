// The definitions of fft.hpp.
#pragma once

#include <percept/transforms/fft.hpp>

namespace percept {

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
  Fftw::r2c(plans_.forward.get(), const_cast<T*>(image.data()), detail::as_fftw(spectrum.data()));
  if (plans_.by_rows) plans_.down.transform(spectrum.data(), spectrum.cols());
}

template <Real T>
void Fft<T>::inverse_unscaled(Spectrum<T>& spectrum, Image<T>& image) const {
  detail::require_same_size("spectrum", spectrum, Image<T>::Zero(rows_, spectrum_cols()));
  image.resize(rows_, cols_);
  if (plans_.by_rows) plans_.up.transform(spectrum.data(), spectrum.cols());
  Fftw::c2r(plans_.inverse.get(), detail::as_fftw(spectrum.data()), image.data());
}

template <Real T>
void Fft<T>::share_plans() {
  static std::mutex mutex;
  static auto& recent = *new std::array<Plans, 16>;  // Outlives static objects that make an Fft.
  static std::size_t oldest = 0;
  const std::lock_guard lock(mutex);
  for (const Plans& plans : recent) {
    if (plans.rows != rows_ || plans.cols != cols_) continue;
    plans_ = plans;
    return;
  }
  recent[oldest++ % recent.size()] = plans_ = make_plans(rows_, cols_);
}

}  // namespace percept
