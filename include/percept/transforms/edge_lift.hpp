/// \file
/// The strength of edges in one band of frequencies, shared out among orientations.
///
/// The image is filtered so that its gradient b has the gain (f / f0)^n exp(-n (f / f0)^2 / 2) at
/// frequency f, scaled so that |b| = 1 on a step of 1. The structure tensor J is b b' after a small
/// Gaussian. With e its trace, t its direction and q its coherence, channel k of K holds
///
///     sqrt(u(k) e),   u(k) proportional to exp(tuning q cos 2 (t - k pi / K)),   sum of u = 1.
///
/// Borders are mirrored. Polarity is lost, so this lift cannot be inverted.
#pragma once

#include <percept/core/adjoints.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of EdgeLift.
struct EdgeLiftOptions {
  Index orientations = 12;  ///< K.
  double frequency = 0.18;  ///< f0, in cycles per pixel; at most 0.35.
  double order = 8;         ///< n. A higher order narrows the band.
  double tuning = 6;        ///< How sharply an edge picks its channel.
  double smoothing = 1;     ///< Sigma of the structure tensor, in pixels.
};

namespace detail {

template <Real T>
Volume<T> lift_edges(const Image<T>& image, const EdgeLiftOptions& options);

template <Real T>
Image<T> pull_edges(const Image<T>& image, const Volume<T>& weights,
                    const EdgeLiftOptions& options);

}  // namespace detail

/// Takes an image to the strength of its edges at each orientation. A Lift.
class EdgeLift {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit EdgeLift(EdgeLiftOptions options = {}) : options_(options) {
    detail::require_within("orientations", options.orientations, 2, 360);
    detail::require_within("frequency", options.frequency, 1e-3, 0.35);
    detail::require_within("order", options.order, 2, 32);
    detail::require_within("tuning", options.tuning, 0, 20);
    detail::require_within("smoothing", options.smoothing, 0, 1e3);
  }

  /// The squares of the channels add up to the edge energy e.
  template <ImageLike E>
  Volume<ScalarOf<E>> lift(const E& image) const {
    return detail::lift_edges(detail::checked_image(image), options_);
  }

  /// The strength of edges of any orientation: the root of the sum of squares.
  template <Real T>
  Image<T> project(const Volume<T>& field) const {
    detail::require_shape(field.shape(), {options_.orientations, field.rows(), field.cols()});
    Image<T> energy = Image<T>::Zero(field.rows(), field.cols());
    for (Index k = 0; k < field.channels(); ++k) energy += field.plane(k).square();
    return energy.sqrt();
  }

  /// The gradient of sum(weights * lift(image)). Where there is no edge at all, it takes 0.
  template <Real T>
  Image<T> lift_adjoint(const Image<T>& image, const Volume<T>& weights) const {
    return detail::pull_edges(detail::checked_image(image), weights, options_);
  }

  /// The gradient of sum(weights * project(field)).
  template <Real T>
  Volume<T> project_adjoint(const Volume<T>& field, const Image<T>& weights) const {
    Image<T> share = project(field);
    share = (share > 0).select(detail::checked_weights(weights, share) / share, T(0));
    Volume<T> pulled(field.shape());
    for (Index k = 0; k < field.channels(); ++k) pulled.plane(k) = share * field.plane(k);
    return pulled;
  }

 private:
  EdgeLiftOptions options_;
};

static_assert(AdjointLiftOf<EdgeLift, float> && AdjointLiftOf<EdgeLift, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/transforms/edge_lift.ipp>
#endif
