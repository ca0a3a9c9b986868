/// \file
/// Brightness and colour from pixels. With m the mean luminance, each of Y, L and S is compressed
/// by f(I) = log((I / m + offset) / (1 + offset)), and slightly blurred. That gives a vector
///
///     l = (f(Y), red_green (f(L) - f(Y)), blue_yellow (f(S) - f(Y))),   or for a grey image f(Y).
///
/// W is the surround, a narrow and a wide Gaussian. With d = l - W l, V = W |l|^2 - |W l|^2, and b
/// a vector that has `bias` for luminance and no colour,
///
///     p = l + adaptation d(luminance) + crispening (s(d + b) - s(b)) + u,
///     s(x) = x / sqrt(knee^2 + V + |x|^2).
///
/// s is the saturating interaction of LHE (Bertalmio et al. 2020), on colours as vectors, with the
/// surround's mean and variance in place of a sum over its pixels. It gives contrast.
///
/// u gives assimilation, in each channel apart. An edge of energy e, in a band about `frequency`,
/// meets rivals: of energy R in line with it and of its polarity, of energy H around it and of both
/// polarities, and of energy E over all. With g the gradient of l,
///
///     (1 / reach^2 - Laplacian) u = div(beaten g + grating (A - 0.3 |A|) g / (1 + E / ceiling^2)),
///     beaten = assimilation Q / (1 + Q) e / (e + faint E),
///     Q = (collinear R / e)^4 + (texture H / e)^4.
///
/// A is the traceless tensor of the edges around that have both polarities. It is near 1 in size in
/// a grating, and near 0 at a lone border or in noise. The percept is p, brought back to a scale on
/// which black is about 0. The equations are our own; the rivalry is that of models/edges.hpp.
#pragma once

#include <percept/core/adjoints.hpp>
#include <percept/core/colour_image.hpp>
#include <percept/core/progress.hpp>
#include <percept/models/appearance/options.hpp>

namespace percept::inline PERCEPT_ABI {

/// What Appearance returns for a grey image.
template <Real T>
struct AppearanceResult {
  /// Brightness, on a scale whose equal steps look equal. Whatever the unit of light, black is
  /// about 0 and the mean luminance 0.5.
  Image<T> percept;
};

/// What Appearance returns for a colour image.
template <Real T>
struct ColourAppearanceResult {
  /// For each pixel, the light that would give the same response with nothing acting on it. Unlike
  /// a brightness, it is linear and in the image's units.
  ColourImage<T> percept;
};

namespace detail {

template <Real T>
Image<T> see_appearance(Image<T> image, const AppearanceOptions& options, const Progress& progress);

template <Real T>
ColourImage<T> see_colour_appearance(const ColourImage<T>& image, const AppearanceOptions& options,
                                     const Progress& progress);

template <Real T>
Image<T> pull_appearance(Image<T> image, Image<T> weights, const AppearanceOptions& options,
                         const Progress& progress);

template <Real T>
ColourImage<T> pull_colour_appearance(const ColourImage<T>& image, const ColourImage<T>& weights,
                                      const AppearanceOptions& options, const Progress& progress);

}  // namespace detail

/// Brightness and colour as people match them. A Model, with a gradient, in grey and in colour.
class Appearance {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit Appearance(const AppearanceOptions& options = {}) : options_(detail::checked(options)) {}

  /// The options it was made with.
  const AppearanceOptions& options() const { return options_; }

  /// The brightness of `image`, which holds luminances in any unit.
  template <ImageLike E, Real T = ScalarOf<E>>
  AppearanceResult<T> operator()(const E& image, const Progress& progress = {}) const {
    return {detail::see_appearance(detail::checked_image(image), options_, progress)};
  }

  /// The brightness and colour of `image`. What is grey stays grey.
  template <Real T>
  ColourAppearanceResult<T> operator()(const ColourImage<T>& image,
                                       const Progress& progress = {}) const {
    return {detail::see_colour_appearance(image, options_, progress)};
  }

  /// The gradient of sum(weights * percept) with respect to `image`.
  /// \throws InvalidArgument for an image that is all black, where it is infinite.
  template <ImageLike E, ImageLike W, Real T = ScalarOf<E>>
  Image<T> gradient(const E& image, const W& weights, const Progress& progress = {}) const {
    Image<T> light = detail::checked_image(image);
    Image<T> checked = detail::checked_weights(weights, light);
    return detail::pull_appearance(std::move(light), std::move(checked), options_, progress);
  }

  /// The same in colour, where the sum is over the three planes too.
  template <Real T>
  ColourImage<T> gradient(const ColourImage<T>& image, const ColourImage<T>& weights,
                          const Progress& progress = {}) const {
    return detail::pull_colour_appearance(image, weights, options_, progress);
  }

 private:
  AppearanceOptions options_;
};

/// The appearance model. \throws InvalidArgument naming the option that is out of range.
inline Appearance appearance(const AppearanceOptions& options = {}) { return Appearance(options); }

static_assert(DifferentiableModelOf<Appearance, float> &&
              DifferentiableModelOf<Appearance, double>);
static_assert(ColourModelOf<Appearance, float> && ColourModelOf<Appearance, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/appearance.ipp>
#endif
