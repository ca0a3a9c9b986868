/// \file
/// Gaussian smoothing of images and volumes, with taps
///
///     w(d) = exp(-d^2 / 2 sigma^2) / Z,   |d| <= radius,   sum of w = 1.
///
/// The kernel may be wider than the image: every tap is folded in by the border rule. The cost
/// hardly grows with sigma, because wide kernels act on block moments of the image. That changes a
/// result by at most 1e-4 of the image's range in float (typically 1e-6) and 1e-11 in double.
#pragma once

#include <optional>
#include <percept/core/concepts.hpp>
#include <percept/transforms/detail/separable.hpp>

namespace percept {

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

namespace detail {

inline constexpr double max_sigma = 1e6;

inline Stencil gaussian_stencil(double sigma, GaussianRadius rule, Index size, Border border) {
  sigma = std::min(sigma, max_sigma);
  const double radius =
      rule == GaussianRadius::two_sigma ? 2 * std::ceil(sigma) : std::ceil(4 * sigma);
  if (sigma < 0.1) return {Eigen::ArrayXd::Ones(1), size, border};  // The next tap is under 1e-21.
  const Eigen::ArrayXd offsets = Eigen::ArrayXd::LinSpaced(2 * Index(radius) + 1, -radius, radius);
  const Eigen::ArrayXd taps = (-0.5 * (offsets / sigma).square()).exp();
  return {taps / taps.sum(), size, border};
}

/// Cells as large as a few moments can describe; a hard edge, kept tap by tap, wants small ones.
template <Real T>
Compression gaussian_compression(double sigma, GaussianRadius rule) {
  if constexpr (std::same_as<T, double>) {
    return sigma < 24 ? Compression{} : Compression{16, 9, 2e-12};
  } else {
    if (rule == GaussianRadius::two_sigma) {
      return sigma < 20 ? Compression{}
                        : Compression{sigma < 100 ? 16 : 32, sigma < 36 ? 5 : 4, 5e-5};
    }
    return sigma < 12 ? Compression{} : Compression{Index(std::min(sigma, 128.0)), 6, 5e-5};
  }
}

template <Real T>
SeparableStencil gaussian_stencils(const GaussianOptions& options, Shape shape) {
  require_at_least("channels", shape.channels, 1);
  require_size(shape.rows, shape.cols);
  const double sigma = options.sigma;
  const double across =
      options.channel_sigma.value_or(sigma * double(shape.channels) / double(shape.rows));
  return {gaussian_stencil(shape.channels == 1 ? 0 : across, options.radius, shape.channels,
                           options.channel_border),
          gaussian_stencil(sigma, options.radius, shape.rows, options.border),
          gaussian_stencil(sigma, options.radius, shape.cols, options.border), sigma,
          gaussian_compression<T>(sigma, options.radius)};
}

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

  /// Smooths `field` in place.
  template <Real T>
  void smooth(Volume<T>& field) const {
    detail::require_finite("field", field.values());
    prepare<T>(field.shape()).smooth(field);
  }

  /// An object whose `smooth(field)` reuses its tables and memory.
  template <Real T>
  detail::SeparableFilter<T> prepare(Shape shape) const {
    return detail::SeparableFilter<T>(detail::gaussian_stencils<T>(options_, shape));
  }

 private:
  GaussianOptions options_;
};

static_assert(KernelOf<GaussianKernel, float> && KernelOf<GaussianKernel, double>);

/// `image` smoothed by a Gaussian.
template <ImageLike E>
Image<ScalarOf<E>> gaussian_blur(const E& image, const GaussianOptions& options) {
  auto result = detail::checked_image(image);
  GaussianKernel(options)
      .prepare<ScalarOf<E>>({1, result.rows(), result.cols()})
      .smooth_plane(result.data(), result.data());
  return result;
}

}  // namespace percept
