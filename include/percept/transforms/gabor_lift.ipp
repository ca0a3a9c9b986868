// The definitions of gabor_lift.hpp.
#pragma once

#include <percept/transforms/gabor_lift.hpp>

namespace percept {

template <Real T>
Volume<T> GaborLift::moduli(Image<T> image) const {
  return respond(std::move(image), [](const auto& even, const auto& odd) {
    return (even.square() + odd.square()).sqrt();
  });
}

template <Real T>
Volume<T> GaborLift::even_phases(const Image<T>& image) const {
  Volume<T> field = respond(
      image,
      [gain = T(1 / mean_gain())](const auto& even, const auto& /*odd*/) { return gain * even; });
  const Image<T> rest = image - project(field);
  parallel_for(field.channels(), [&](Index k) { field.plane(k) += rest; });
  return field;
}

PERCEPT_INLINE double GaborLift::mean_gain() const {
  const double sharpness = std::pow(options_.sigma * carrier(), 2);
  double sum = 0;
  for (Index k = 0; k < options_.orientations; ++k) {
    const double c = std::cos(angle(k));
    sum +=
        (std::exp(sharpness * (c - 1)) + std::exp(-sharpness * (c + 1))) / 2 - std::exp(-sharpness);
  }
  return std::max(sum / double(options_.orientations), 1e-3);
}

template <Real T, class Combine>
Volume<T> GaborLift::respond(Image<T> image, Combine combine) const {
  using detail::Along;
  const Index rows = image.rows();
  const Index cols = image.cols();
  const Index count = options_.orientations;
  image -= T(image(0, 0));  // A flat image then gives exactly nothing.
  const auto radius = Index(std::ceil(4 * options_.sigma));
  const Eigen::ArrayXd envelope = detail::gaussian_taps(options_.sigma, radius);
  const Eigen::ArrayXd phase =
      carrier() * Eigen::ArrayXd::LinSpaced(envelope.size(), -double(radius), double(radius));
  const Image<T> mean = gaussian_blur(image, {.sigma = options_.sigma, .border = Border::mirror});

  Volume<T> field(Shape{count, rows, cols});
  detail::PerThread<detail::Buffer<T>> scratch;
  parallel_for(count / 2 + 1, [&](Index k) {
    const auto taps = [&](double share) {
      return std::array<Eigen::ArrayXd, 2>{envelope * (share * phase).cos(),
                                           envelope * (share * phase).sin()};
    };
    const auto along_x = taps(std::sin(angle(k)));
    const auto along_y = taps(std::cos(angle(k)));
    const Index stride = detail::padded_stride(cols);
    T* const memory = scratch.local().reserve(5 * rows * stride);
    const auto plane = [&](Index i) {
      return Eigen::Map<Image<T>, 0, Eigen::OuterStride<>>(memory + i * rows * stride, rows, cols,
                                                           Eigen::OuterStride<>(stride));
    };
    // Planes 0 to 3 are the products cos cos, cos sin, sin cos and sin sin, x first.
    for (Index i = 0; i < 4; ++i) {
      if (i % 2 == 0) {
        detail::AxisFilter<T, Along::across>(
            cols, detail::Stencil(along_x[std::size_t(i / 2)], cols, Border::mirror))
            .apply({image.data(), cols}, {plane(4).data(), stride}, rows);
      }
      detail::AxisFilter<T, Along::down>(
          rows, detail::Stencil(along_y[std::size_t(i % 2)], rows, Border::mirror))
          .apply({plane(4).data(), stride}, {plane(i).data(), stride}, cols);
    }
    const auto balanced = plane(0) - T(along_x[0].sum() * along_y[0].sum()) * mean;
    field.plane(k) = combine(balanced - plane(3), plane(2) + plane(1));
    if (k > 0 && 2 * k < count)
      field.plane(count - k) = combine(balanced + plane(3), plane(2) - plane(1));
  });
  return field;
}

}  // namespace percept
