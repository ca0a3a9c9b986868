/// \file
/// An elongated Gaussian that turns with the channel. In channel k of K, with a the distance along
/// the direction k pi / K and b the distance across it,
///
///     w = exp(-a^2 / 2 along^2 - b^2 / 2 across^2) / (2 pi along across).
///
/// Channels do not mix, and beyond the border the field is zero. The cost is that of an FFT.
#pragma once

#include <percept/core/adjoints.hpp>
#include <percept/fast/fft/padded_fft.hpp>
#include <percept/transforms/fft.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of OrientedGaussian, in pixels. From 0.8 on, the weights add up to 1 within 2e-5.
struct OrientedGaussianOptions {
  double along = 8;   ///< Sigma along the contours that the channel prefers.
  double across = 2;  ///< Sigma across them.
};

namespace detail {

/// The spectra of the weights, for one shape.
template <Real T>
class OrientedFilter {
 public:
  OrientedFilter(const OrientedGaussianOptions& options, Shape shape);
  void smooth(Volume<T>& field) const;
  void smooth_adjoint(Volume<T>& field) const { smooth(field); }

 private:
  // Offsets beyond the image meet nothing, and weights beyond 5 sigma are under 4e-6 of the peak.
  static Index canvas(const OrientedGaussianOptions& options, Index size) {
    const auto radius = Index(std::ceil(5 * std::max(options.along, options.across)));
    return 2 * fast_fft_size(ceil_div(size + std::min(radius + 1, size), 2));
  }

  Shape shape_;
  PaddedFft<T> fft_;
  std::vector<Image<T>> gains_;
};

}  // namespace detail

/// Pools each orientation along its own contours. A Kernel.
class OrientedGaussian {
 public:
  /// \throws InvalidArgument if a width is below 0.8 or above 1e6.
  explicit OrientedGaussian(OrientedGaussianOptions options = {}) : options_(options) {
    detail::require_within("along", options.along, 0.8, 1e6);
    detail::require_within("across", options.across, 0.8, 1e6);
  }

  /// Smooths `field` in place.
  template <Real T>
  void smooth(Volume<T>& field) const {
    detail::require_finite("field", field.values());
    prepare<T>(field.shape()).smooth(field);
  }

  /// The same, since the weights are symmetric.
  template <Real T>
  void smooth_adjoint(Volume<T>& field) const {
    smooth(field);
  }

  /// An object whose `smooth(field)` reuses the spectra of the weights.
  template <Real T>
  detail::OrientedFilter<T> prepare(Shape shape) const {
    return {options_, shape};
  }

 private:
  OrientedGaussianOptions options_;
};

static_assert(AdjointKernelOf<OrientedGaussian, float> &&
              AdjointKernelOf<OrientedGaussian, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/transforms/oriented_gaussian.ipp>
#endif
