// The filters and windows of the ODOG family.
#pragma once

#include <numbers>
#include <percept/core/detail/dense.hpp>
#include <percept/transforms/fft.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept::detail {

/// The filters' responses to one display. All but the finest are built in the frequency domain.
template <Real T>
class OdogBank {
 public:
  static constexpr Index scales = 7;
  static double sigma(Index scale, double ppd) { return 3 * std::exp2(double(scale) - 6.5) * ppd; }

  /// Pads so that what wraps around is over 4 of the widest sigma away from the image.
  OdogBank(const Image<T>& image, Pixel display, double ppd, double padding)
      : ppd_(ppd),
        display_(display),
        fft_(padded(image.rows(), display.row), padded(image.cols(), display.col)) {
    Image<T> canvas = Image<T>::Zero(fft_.rows(), fft_.cols());
    canvas.block((display.row - image.rows()) / 2, (display.col - image.cols()) / 2, image.rows(),
                 image.cols()) = (image - T(padding)) / T(canvas.size());
    fft_.forward(canvas, spectrum_);
  }

  /// The weighted sum over the scales from `first` to `last`.
  Image<T> respond(Index orientation, Index first, Index last) {
    using Line = Eigen::Array<T, 1, Eigen::Dynamic>;
    constexpr double pi = std::numbers::pi;
    const double angle = pi * double(orientation) / 6;
    const Index width = spectrum_.cols();
    const double dx = 2 * pi / double(fft_.cols());
    const Line kx = Line::LinSpaced(width, 0, T(width - 1)) * T(dx);
    auto& [product, canvas] = scratch_.local();
    Index smooth = first;  // From this scale on, sampling does not alias the spectrum.
    while (smooth <= last && sigma(smooth, ppd_) < 2) ++smooth;
    product.resize(spectrum_.rows(), width);
    const Image<T> fine = smooth > first ? sampled_gains(first, smooth - 1, angle) : Image<T>();
    Line gain(width);
    for (Index v = 0; v < spectrum_.rows(); ++v) {
      const double ky = 2 * pi * double(signed_frequency(v, fft_.rows())) / double(fft_.rows());
      Index used = 0;
      for (Index j = smooth; j <= last; ++j) {
        const double s = sigma(j, ppd_);
        const double room = 2 * (std::same_as<T, float> ? 17 : 37) / (s * s) - ky * ky;
        if (room < 0) break;  // This scale and the coarser ones have died out.
        const Index count = std::min(width, Index(std::sqrt(room) / dx) + 1);
        if (j == smooth) gain.head(used = count).setZero();
        const auto x = kx.head(count);
        const auto centre = (T(-s * s / 2) * (x.square() + T(ky * ky))).exp();
        const auto stretched =
            (T(-1.5 * s * s) * (x * T(std::cos(angle)) + T(ky * std::sin(angle))).square())
                .max(T(-40))
                .exp();
        gain.head(count) += T(weight(j)) * centre * (1 - stretched);
      }

      if (smooth > first) {
        gain.tail(width - std::exchange(used, width)).setZero();
        gain += fine.row(v);
      }
      product.row(v).head(used) = spectrum_.row(v).head(used) * gain.head(used);
      product.row(v).tail(width - used).setZero();
    }
    fft_.inverse_unscaled(product, canvas);
    return canvas.topLeftCorner(display_.row, display_.col);
  }

 private:
  static double weight(Index scale) { return std::exp2(0.1 * double(3 - scale)); }

  /// The spectrum of a few small filters, from their taps.
  Image<T> sampled_gains(Index first, Index last, double angle) const {
    const auto radius = Index(16 * sigma(last, ppd_)) + 1;
    const Index side = 2 * radius + 1;
    Image<double> taps = Image<double>::Zero(side, side);
    for (Index j = first; j <= last; ++j) {
      for (const double stretch : {1, 2}) {
        const std::complex<double> turn = std::polar(1 / sigma(j, ppd_), -angle);
        const Image<double> bell = Image<double>::NullaryExpr(side, side, [&](Index y, Index x) {
          const auto p = std::complex(double(x - radius), double(y - radius)) * turn;
          return std::exp(
              std::max(-0.5 * (std::pow(p.real() / stretch, 2) + p.imag() * p.imag()), -50.0));
        });
        taps += (stretch == 1 ? 1 : -1) * weight(j) / bell.sum() * bell;
      }
    }
    // cos(a + b) = cos a cos b - sin a sin b, so the transform is two thin products.
    const auto waves = [&](Index count, Index size) {
      const Eigen::ArrayXd cosine = (Eigen::ArrayXd::LinSpaced(4 * size, 0, double(4 * size - 1)) *
                                     std::numbers::pi / double(2 * size))
                                        .cos();
      return Image<T>(Image<T>::NullaryExpr(2 * side, count, [&](Index i, Index k) {
        return T(cosine[border_index(4 * k * (i % side - radius) - i / side * size, 4 * size,
                                     Border::periodic)]);
      }));
    };
    Image<T> both = Image<T>::Zero(2 * side, 2 * side);
    both.topLeftCorner(side, side) = taps.cast<T>();
    both.bottomRightCorner(side, side) = -taps.cast<T>();
    return multiply(transposed(waves(fft_.rows(), fft_.rows())),
                    multiply(plain(both), waves(spectrum_.cols(), fft_.cols())));
  }

  Index padded(Index image, Index display) const {
    const Index size =
        std::max(display, (image + display) / 2 + Index(8.5 * sigma(scales - 1, ppd_)));
    return 2 * fast_fft_size(size / 2 + 1);
  }

  double ppd_;
  Pixel display_;
  Fft<T> fft_;
  Spectrum<T> spectrum_;
  PerThread<std::pair<Spectrum<T>, Image<T>>> scratch_;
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

/// The local RMS of `signal`, with the two small constants of the authors' program.
template <Real T>
Image<T> local_rms(Image<T> signal, SeparableFilter<T>& window) {
  signal = signal.square();
  window.smooth_plane(signal.data(), signal.data());
  signal = (signal.max(T(0)) + T(1e-6)).sqrt() + T(1e-6);
  return signal;
}

/// `response` over its RMS: in the one window, or with none over the whole display.
template <Real T>
Image<T> normalise_sum(Image<T> response, std::vector<SeparableFilter<T>>& windows) {
  if (!windows.empty()) return response / local_rms(response, windows[0]);
  const double rms = std::sqrt(response.square().rowwise().sum().template cast<double>().sum() /
                               double(response.size()));
  if (rms > 0) response /= T(rms);
  return response;
}

/// The responses around `scale`, weighted by a Gaussian of `octaves`.
template <Real T>
Image<T> mix_scales(const std::array<Image<T>, 7>& r, Index scale, double octaves) {
  using Seven = Eigen::Array<double, 7, 1>;
  const Seven bell = (-0.5 * ((Seven::LinSpaced(0, 6) - double(scale)) / octaves).square()).exp();
  const Eigen::Array<T, 7, 1> w = (bell > 1e-17).select(bell / bell.sum(), 0).template cast<T>();
  return w[0] * r[0] + w[1] * r[1] + w[2] * r[2] + w[3] * r[3] + w[4] * r[4] + w[5] * r[5] +
         w[6] * r[6];
}

}  // namespace percept::detail
