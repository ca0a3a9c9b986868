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

#include <percept/core/progress.hpp>
#include <percept/models/odog/detail/bank.hpp>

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
