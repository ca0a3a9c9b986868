/// \file
/// Gaussian smoothing of images and volumes, with taps
///
///     w(d) = exp(-d^2 / 2 sigma^2) / Z,   |d| <= radius,   sum of w = 1.
///
/// The kernel may be wider than the image: every tap is folded in by the border rule. The cost
/// does not grow with sigma, because a wide kernel is applied as a sliding sum of cosines. That
/// changes a result by at most 1e-4 of the largest value in float (typically 1e-6), 1e-9 in double.
#pragma once

#include <array>
#include <optional>
#include <percept/core/adjoints.hpp>
#include <percept/fast/filters/separable.hpp>

namespace percept::inline PERCEPT_ABI {

/// Where a Gaussian's taps end.
enum class GaussianRadius {
  four_sigma,  ///< ceil(4 sigma)
  two_sigma,   ///< 2 ceil(sigma), the default of Julia's ImageFiltering
};

/// Options of GaussianKernel.
struct GaussianOptions {
  double sigma = 1;                                    ///< In pixels; 0 leaves the image as it is.
  Border border = Border::replicate;                   ///< Beyond the edges of the image.
  GaussianRadius radius = GaussianRadius::four_sigma;  ///< Where the taps end.
  /// Width across channels, in channels. By default sigma * channels / rows: the kernel spans the
  /// same share of the orientations as of the image's height.
  std::optional<double> channel_sigma{};
  Border channel_border = Border::periodic;  ///< Beyond the first and the last channel.
};

/// One Gaussian of a weighted sum.
struct GaussianTerm {
  double weight = 1;          ///< It may be negative.
  GaussianOptions options{};  ///< Its width and borders.
};

/// A Kernel whose `gaussians()` lists the terms that it is the sum of. Interactions then
/// take their fast paths, and do not call its `smooth`.
template <class K, class T>
concept SumOfGaussiansOf = KernelOf<K, T> && requires(const K& kernel) {
  {
    *std::begin(std::declval<decltype(kernel.gaussians())&>())
  } -> std::convertible_to<GaussianTerm>;
} && !requires { requires detail::ReplacesSmooth<K, T, decltype(&K::gaussians)>; };

namespace detail {

inline constexpr double max_sigma = 1e6;

SeparableStencil gaussian_stencils(const GaussianOptions& options, Shape shape);

template <Real T>
Image<T> blur(Image<T> image, const GaussianOptions& options);

}  // namespace detail

/// A separable Gaussian on (channel, row, column). A Kernel.
class GaussianKernel {
 public:
  /// \throws InvalidArgument if a width is negative or above 1e6.
  explicit GaussianKernel(GaussianOptions options = {}) : options_(options) {
    detail::require_within("sigma", options.sigma, 0, detail::max_sigma);
    detail::require_within("channel_sigma", options.channel_sigma.value_or(0), 0,
                           detail::max_sigma);
  }

  /// The options it was made with.
  const GaussianOptions& options() const { return options_; }

  /// Itself, as a sum of one term.
  std::array<GaussianTerm, 1> gaussians() const { return {{{1, options_}}}; }

  /// Smooths `field` in place.
  template <Real T>
  void smooth(Volume<T>& field) const {
    detail::smooth_once(*this, field);
  }

  /// The transpose of smooth(), from which it differs only at a replicated border.
  template <Real T>
  void smooth_adjoint(Volume<T>& field) const {
    detail::require_finite("field", field.values());
    detail::SeparableFilter<T>(detail::gaussian_stencils(options_, field.shape()).adjoint())
        .smooth(field);
  }

  /// An object whose `smooth(field)` reuses its tables and memory.
  template <Real T>
  detail::SeparableFilter<T> prepare(Shape shape) const {
    return detail::SeparableFilter<T>(detail::gaussian_stencils(options_, shape));
  }

 private:
  GaussianOptions options_;
};

static_assert(SumOfGaussiansOf<GaussianKernel, float> && SumOfGaussiansOf<GaussianKernel, double>);

/// `image` smoothed by a Gaussian.
template <ImageLike E>
Image<ScalarOf<E>> gaussian_blur(const E& image, const GaussianOptions& options) {
  return detail::blur(detail::checked_image(image), options);
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/transforms/gaussian.ipp>
#endif
