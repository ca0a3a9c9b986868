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

#include <percept/core/adjoints.hpp>
#include <percept/core/measures.hpp>
#include <percept/core/progress.hpp>

namespace percept::inline PERCEPT_ABI {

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
  /// The grey of the display and beyond. The papers' suits their figures; far from an image's own
  /// ground it can reverse the result. With none, it is the frame_mean() of the image.
  std::optional<double> padding = 0.5;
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
    detail::require_within("padding", options.padding.value_or(0), 0, 1);
  }

  /// The brightness of `image`, whose luminances lie in [0, 1].
  template <ImageLike E, Real T = ScalarOf<E>>
  OdogResult<T> operator()(const E& input, const Progress& progress = {}) const {
    return run<T>(detail::checked_image(input), progress);
  }

  /// The gradient of sum(weights * percept) with respect to the image.
  template <ImageLike E, ImageLike W, Real T = ScalarOf<E>>
  Image<T> gradient(const E& input, const W& weights, const Progress& progress = {}) const {
    const Image<T> image = detail::checked_image(input);
    return pull_back<T>(image, detail::checked_weights(weights, image), progress);
  }

  /// The first of three steps that give the same, and can be changed one by one: r(o, j) as channel
  /// 7 o + j, from the finest scale up and weighted by scale, on the whole display. At the defaults
  /// they take 176 MB in float.
  template <ImageLike E, Real T = ScalarOf<E>>
  Volume<T> channels(const E& input) const {
    return respond<T>(detail::checked_image(input));
  }

  /// The second: each of those channels over its RMS.
  template <Real T>
  Volume<T> normalise(const Volume<T>& channels) const;

  /// The third: their sum, cut to the `size` of the image.
  template <Real T>
  static Image<T> read_out(const Volume<T>& channels, Pixel size);

 private:
  template <Real T>
  OdogResult<T> run(const Image<T>& image, const Progress& progress) const;
  template <Real T>
  Image<T> pull_back(const Image<T>& image, const Image<T>& weights,
                     const Progress& progress) const;
  template <Real T>
  Volume<T> respond(const Image<T>& image) const;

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

static_assert(DifferentiableModelOf<Odog, float> && DifferentiableModelOf<Odog, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/odog.ipp>
#endif
