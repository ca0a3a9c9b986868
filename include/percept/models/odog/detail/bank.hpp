// The filters and windows of the ODOG family.
#pragma once

#include <percept/fast/fft/padded_fft.hpp>
#include <percept/fast/runs.hpp>
#include <percept/models/odog/detail/gains.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The filters' responses to one display.
template <Real T>
class OdogBank {
 public:
  /// Pads so that what wraps around is `margin` of the widest sigma away from the image.
  OdogBank(const Image<T>& image, Pixel display, double ppd, double padding, double margin)
      : ppd_(ppd),
        fft_(display, {padded(image.rows(), display.row, margin),
                       padded(image.cols(), display.col, margin)}) {
    Image<T> shown(display.row, display.col);
    if (shown.size() > image.size()) shown.setZero();
    shown.block((display.row - image.rows()) / 2, (display.col - image.cols()) / 2, image.rows(),
                image.cols()) = image - T(padding);
    fft_.analyze(shown.data(), half_.local(), spectrum_);
  }

  /// Writes the weighted sum over the scales from `first` to `last`.
  void respond(Index orientation, Index first, Index last, T* response) {
    const OdogFilter<T> filter{fft_.rows(), fft_.cols(), ppd_, orientation, first, last};
    fft_.synthesize(spectrum_.data(), *filter.gains(), half_.local(), response);
  }

  /// The same filter on a whole display, in place. It is even, and so its own transpose.
  void filter(Index orientation, Index first, Index last, T* plane) {
    const OdogFilter<T> filter{fft_.rows(), fft_.cols(), ppd_, orientation, first, last};
    fft_.convolve(plane, *filter.gains(), half_.local());
  }

 private:
  // The FFT is fastest where most factors are 2.
  Index padded(Index image, Index display, double margin) const {
    const Index least = std::max(
        display, (image + display) / 2 + Index(2 * margin * odog_sigma(odog_scales - 1, ppd_)));
    Index best = std::numeric_limits<Index>::max();
    for (Index size : {2, 6, 10, 14, 18, 30, 54}) {
      while (size < least) size *= 2;
      best = std::min(best, size);
    }
    return best;
  }

  double ppd_;
  PaddedFft<T> fft_;
  PerThread<Buffer<T>> half_;
  Buffer<T> spectrum_;
};

/// A Gaussian of unit sum, no larger than the display, with nothing beyond the display.
template <Real T>
SeparableFilter<T> odog_window(double sigma, Pixel display) {
  const auto radius = [&](Index size) {
    return Index(std::min(std::ceil(4 * sigma), double(size - 1) / 2));
  };
  const auto axis = [&](Index size) {
    return Stencil(gaussian_taps(sigma, radius(size)), size, Border::zero);
  };
  return SeparableFilter<T>({Stencil(Eigen::ArrayXd::Ones(1), 1, Border::zero),
                             axis(display.row),
                             axis(display.col),
                             sigma,
                             {radius(display.row), radius(display.col)}});
}

/// The authors' program adds this under the root of a divisor, and again after it.
inline constexpr double odog_floor = 1e-6;

/// Takes the squares of a signal to their local mean, and that to the divisor.
template <Real T>
auto local_rms(Image<T>& squares, SeparableFilter<T>& window) {
  window.smooth_plane(squares.data(), squares.data());
  return (squares.max(T(0)) + T(odog_floor)).sqrt() + T(odog_floor);
}

/// The weights of the responses around `scale`: a Gaussian of `octaves`. One of 0 is left out.
template <Real T>
Eigen::Array<T, odog_scales, 1> scale_bell(Index scale, double octaves) {
  using Seven = Eigen::Array<double, odog_scales, 1>;
  Seven bell = (-0.5 * ((Seven::LinSpaced(0, 6) - double(scale)) / octaves).square()).exp();
  bell /= bell.sum();
  return (bell > std::numeric_limits<T>::epsilon() / 4).select(bell, 0).template cast<T>();
}

/// out += the sum of `planes`, each times its weight; on row `y`.
template <Real T>
void add_mixed_row(const Volume<T>& planes, const Eigen::Array<T, odog_scales, 1>& weights, Index y,
                   T* out) {
  for (Index j = 0; j < planes.channels(); ++j) {
    if (weights[j] > 0) add_scaled(&planes.plane(j).coeffRef(y, 0), weights[j], out, planes.cols());
  }
}

/// The square of the responses around `scale`, weighted by a Gaussian of `octaves`.
template <Real T>
void mix_scales(const Volume<T>& responses, Index scale, double octaves, Image<T>& squares) {
  const auto bell = scale_bell<T>(scale, octaves);
  squares.resize(responses.rows(), responses.cols());
  for (Index y = 0; y < squares.rows(); ++y) {
    squares.row(y).setZero();
    add_mixed_row(responses, bell, y, &squares(y, 0));
    squares.row(y) = squares.row(y).square();
  }
}

}  // namespace percept::inline PERCEPT_ABI::detail
