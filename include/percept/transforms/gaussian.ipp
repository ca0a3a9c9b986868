// The definitions of gaussian.hpp.
#pragma once

#include <percept/fast/runs.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept::inline PERCEPT_ABI::detail {

[[gnu::cold]] PERCEPT_INLINE SeparableStencil gaussian_stencils(const GaussianOptions& options,
                                                                Shape shape) {
  require_at_least("channels", shape.channels, 1);
  require_size(shape.rows, shape.cols);
  const auto radius = [&](double width) {
    return Index(options.radius == GaussianRadius::two_sigma ? 2 * std::ceil(width)
                                                             : std::ceil(4 * width));
  };
  const double sigma = options.sigma;
  const double share = std::min(sigma * double(shape.channels) / double(shape.rows), max_sigma);
  const double across = shape.channels == 1 ? 0 : options.channel_sigma.value_or(share);
  const Eigen::ArrayXd taps = gaussian_taps(sigma, radius(sigma));
  return {{gaussian_taps(across, radius(across)), shape.channels, options.channel_border},
          {taps, shape.rows, options.border},
          {taps, shape.cols, options.border},
          sigma,
          {radius(sigma), radius(sigma)}};
}

template <Real T>
Image<T> blur(Image<T> image, const GaussianOptions& options) {
  // Constants pass through. Taking one out keeps a flat image exactly flat.
  const T level = options.border == Border::zero || options.sigma == 0 ? 0 : image(0, 0);
  affine(image.data(), T(1), -level, image.data(), image.size());
  GaussianKernel(options)
      .prepare<T>({1, image.rows(), image.cols()})
      .smooth_plane(image.data(), image.data());
  affine(image.data(), T(1), level, image.data(), image.size());
  return image;
}

}  // namespace percept::inline PERCEPT_ABI::detail
