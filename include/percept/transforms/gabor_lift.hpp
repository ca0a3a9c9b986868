/// \file
/// A bank of complex Gabor filters with a round envelope g, zero mean and mirrored borders:
///
///     G_k = g(x, y) [exp(2 pi i (x sin t + y cos t) / wavelength) - c_k],   t = k pi / K.
///
/// Such a filter is separable, and directions t and pi - t share all their partial products.
#pragma once

#include <numbers>
#include <percept/transforms/cake_lift.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of GaborLift.
struct GaborOptions {
  Index orientations = 16;  ///< K, the number of channels.
  double wavelength = 8;    ///< Of the carrier, in pixels.
  double sigma = 4;         ///< Of the envelope, in pixels.
};

/// Oriented band-pass channels. A Lift.
class GaborLift {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit GaborLift(GaborOptions options = {}) : options_(options) {
    detail::require_within("orientations", options.orientations, 1, 1024);
    detail::require_within("wavelength", options.wavelength, 2, 1e4);
    detail::require_within("sigma", options.sigma, 0.5, 1e4);
  }

  /// The modulus of each filter's response: how much contour there is, whatever its phase.
  template <ImageLike E, Real T = ScalarOf<E>>
  Volume<T> energy(const E& image) const {
    return moduli(detail::checked_image(image));
  }

  /// The even-phase responses. What the bank leaves out (the mean, the coarsest and finest detail)
  /// is added to every channel, so that project() returns the image exactly.
  template <ImageLike E, Real T = ScalarOf<E>>
  Volume<T> lift(const E& image) const {
    return even_phases(detail::checked_image(image));
  }

  /// The mean over channels.
  template <Real T>
  Image<T> project(const Volume<T>& field) const {
    detail::require_shape(field.shape(), {options_.orientations, field.rows(), field.cols()});
    return detail::sum_channels(field, 1 / T(field.channels()));
  }

  /// The transpose of lift().
  template <Real T>
  Image<T> lift_adjoint(const Volume<T>& weights) const;

  /// The transpose of project().
  template <Real T>
  Volume<T> project_adjoint(const Image<T>& weights) const {
    return detail::repeat_channels(weights, options_.orientations, 1 / T(options_.orientations));
  }

 private:
  template <Real T>
  Volume<T> moduli(Image<T> image) const;

  template <Real T>
  Volume<T> even_phases(const Image<T>& image) const;

  double angle(Index k) const {
    return std::numbers::pi * double(k) / double(options_.orientations);
  }
  double carrier() const { return 2 * std::numbers::pi / options_.wavelength; }

  /// The envelope times the cosine and the sine of the carrier, on an axis that has a `share` of
  /// it.
  std::array<Eigen::ArrayXd, 2> taps(double share) const;

  /// The mean response of the channels to a grating of the preferred wavelength.
  double mean_gain() const;

  template <Real T, class Combine>
  Volume<T> respond(Image<T> image, Combine combine) const;

  GaborOptions options_;
};

static_assert(AdjointLiftOf<GaborLift, float> && AdjointLiftOf<GaborLift, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/transforms/gabor_lift.ipp>
#endif
