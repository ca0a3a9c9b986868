/// \file
/// The ODOG family of brightness models. Differences of Gaussians at 6 orientations and 7 scales
/// give responses r(o, j), which are divided by a root mean square and added up:
///
/// - ODOG: each orientation's sum over scales, by its RMS over the whole display;
/// - LODOG: the same sum, by its RMS in a Gaussian window;
/// - FLODOG: each response, by the RMS of its neighbouring scales in a window that fits its scale.
///
/// Blakeslee & McCourt (1999); Robinson, Hammon & de Sa (2007). The output is in arbitrary units.
#pragma once

#include <numbers>
#include <percept/core/progress.hpp>
#include <percept/transforms/fft.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept {

/// What the responses are divided by.
enum class Normalisation {
  global,     ///< ODOG
  local,      ///< LODOG
  per_scale,  ///< FLODOG
};

/// Options of Odog.
struct OdogOptions {
  double ppd = 32;                                      ///< Pixels per degree.
  Normalisation normalisation = Normalisation::global;  ///< Which of the three models.
  /// A smaller image is centred on a grey display this many degrees wide, as in the papers. The
  /// amount of grey changes the result.
  double display = 32;
  double n = 4;    ///< LODOG: the window's sigma, in degrees.
  double k = 4;    ///< FLODOG: the window's sigma over the filter's.
  double m = 0.5;  ///< FLODOG: the sigma of the mixing across scales, in octaves.
};

/// What Odog returns.
template <Real T>
struct OdogResult {
  Image<T> percept;  ///< Higher is brighter; 0 is the grey around the image.
};

namespace detail {

/// The filters' responses to one display. All but the finest are built in the frequency domain.
template <Real T>
class OdogBank {
 public:
  static constexpr Index scales = 7;
  static double sigma(Index scale, double ppd) { return 3 * std::exp2(double(scale) - 6.5) * ppd; }

  /// Pads so that what wraps around is 4.5 of the widest sigma away from the image.
  OdogBank(const Image<T>& image, Pixel display, double ppd)
      : ppd_(ppd),
        display_(display),
        fft_(padded(image.rows(), display.row), padded(image.cols(), display.col)) {
    Image<T> canvas = Image<T>::Zero(fft_.rows(), fft_.cols());
    canvas.block((display.row - image.rows()) / 2, (display.col - image.cols()) / 2, image.rows(),
                 image.cols()) = (image - T(0.5)) / T(canvas.size());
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
    if (smooth > first) {
      canvas.setZero(fft_.rows(), fft_.cols());
      for (Index j = first; j < smooth; ++j) add_taps(j, angle, canvas);
      fft_.forward(canvas, product);
    }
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
        gain += product.row(v).real();
      }
      product.row(v).head(used) = spectrum_.row(v).head(used) * gain.head(used);
      product.row(v).tail(width - used).setZero();
    }
    fft_.inverse_unscaled(product, canvas);
    return canvas.topLeftCorner(display_.row, display_.col);
  }

 private:
  static double weight(Index scale) { return std::exp2(0.1 * double(3 - scale)); }

  /// Adds a filter, tap by tap, around pixel (0, 0) of a periodic canvas.
  void add_taps(Index scale, double angle, Image<T>& canvas) const {
    const double s = sigma(scale, ppd_);
    const auto radius = Index(16 * s) + 1;
    for (const double stretch : {1, 2}) {
      const Image<double> taps =
          Image<double>::NullaryExpr(2 * radius + 1, 2 * radius + 1, [&](Index y, Index x) {
            const auto p =
                std::complex(double(x - radius), double(y - radius)) * std::polar(1 / s, -angle);
            return std::exp(-0.5 * (std::pow(p.real() / stretch, 2) + p.imag() * p.imag()));
          });
      const double factor = (stretch == 1 ? 1 : -1) * weight(scale) / taps.sum();
      for (Index i = 0; i < taps.size(); ++i) {
        if (taps(i) < 1e-20) continue;
        canvas(border_index(i / taps.cols() - radius, canvas.rows(), Border::periodic),
               border_index(i % taps.cols() - radius, canvas.cols(), Border::periodic)) +=
            T(factor * taps(i));
      }
    }
  }

  Index padded(Index image, Index display) const {
    const Index size =
        std::max(display, (image + display) / 2 + Index(9 * sigma(scales - 1, ppd_)));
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

}  // namespace detail

/// ODOG, LODOG or FLODOG. A Model.
class Odog {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit Odog(OdogOptions options = {}) : options_(options) {
    detail::require_within("ppd", options.ppd, 1, 256);
    detail::require_within("display", options.display, 0, 8192 / options.ppd);
    detail::require_within("n", options.n, 0.01, 1000);
    detail::require_within("k", options.k, 0.01, 1000);
    detail::require_within("m", options.m, 0.01, 1000);
  }

  /// The brightness of `image`, whose luminances lie in [0, 1].
  template <ImageLike E, Real T = ScalarOf<E>>
  OdogResult<T> operator()(const E& input, const Progress& progress = {}) const {
    const Image<T> image = detail::checked_image(input);
    detail::require_grey_levels(image);
    // Equal margins on both sides keep mirror images equivalent.
    const auto widen = [&](Index size) {
      return size +
             2 * std::max<Index>((std::lround(options_.display * options_.ppd) - size + 1) / 2, 0);
    };
    const Pixel display{widen(image.rows()), widen(image.cols())};
    detail::OdogBank<T> bank(image, display, options_.ppd);
    std::vector<detail::SeparableFilter<T>> windows;
    for (Index j = 0; options_.normalisation == Normalisation::per_scale && j < bank.scales; ++j) {
      windows.push_back(detail::odog_window<T>(options_.k * bank.sigma(j, options_.ppd), display));
    }
    if (options_.normalisation == Normalisation::local)
      windows.push_back(detail::odog_window<T>(options_.n * options_.ppd, display));

    Image<T> sum = Image<T>::Zero(image.rows(), image.cols());
    std::array<Image<T>, 7> parts;
    const auto add_parts = [&](Index count) {
      for (Index i = 0; i < count; ++i)
        sum += parts[std::size_t(i)].block((display.row - sum.rows()) / 2,
                                           (display.col - sum.cols()) / 2, sum.rows(), sum.cols());
    };
    report(progress, {"filtering", 0, 6});
    if (options_.normalisation != Normalisation::per_scale) {
      parallel_for(6, [&](Index o) {
        parts[std::size_t(o)] = normalise_sum(bank.respond(o, 0, bank.scales - 1), windows);
      });
      add_parts(6);
    }
    for (Index o = 0; options_.normalisation == Normalisation::per_scale && o < 6; ++o) {
      std::array<Image<T>, 7> responses;
      parallel_for(bank.scales,
                   [&](Index j) { responses[std::size_t(j)] = bank.respond(o, j, j); });
      parallel_for(bank.scales, [&](Index j) {
        const auto at = std::size_t(j);
        parts[at] = responses[at] / detail::local_rms(mixture(responses, j), windows[at]);
      });
      add_parts(bank.scales);
      report(progress, {"filtering", o + 1, 6});
    }
    return {std::move(sum)};
  }

 private:
  template <Real T>
  static Image<T> normalise_sum(Image<T> response,
                                std::vector<detail::SeparableFilter<T>>& windows) {
    if (!windows.empty()) return response / detail::local_rms(response, windows[0]);
    const double rms = std::sqrt(response.square().rowwise().sum().template cast<double>().sum() /
                                 double(response.size()));
    if (rms > 0) response /= T(rms);
    return response;
  }

  template <Real T>
  Image<T> mixture(const std::array<Image<T>, 7>& r, Index scale) const {
    using Seven = Eigen::Array<double, 7, 1>;
    const Seven bell =
        (-0.5 * ((Seven::LinSpaced(0, 6) - double(scale)) / options_.m).square()).exp();
    const Eigen::Array<T, 7, 1> w = (bell > 1e-17).select(bell / bell.sum(), 0).template cast<T>();
    return w[0] * r[0] + w[1] * r[1] + w[2] * r[2] + w[3] * r[3] + w[4] * r[4] + w[5] * r[5] +
           w[6] * r[6];
  }

  OdogOptions options_;
};

/// ODOG with its standard parameters.
inline Odog odog(double ppd = 32) { return Odog({.ppd = ppd}); }
/// LODOG with its standard parameters.
inline Odog lodog(double ppd = 32) {
  return Odog({.ppd = ppd, .normalisation = Normalisation::local});
}
/// FLODOG with its standard parameters.
inline Odog flodog(double ppd = 32) {
  return Odog({.ppd = ppd, .normalisation = Normalisation::per_scale});
}

static_assert(ModelOf<Odog, float> && ModelOf<Odog, double>);

}  // namespace percept
