// The definitions of gabor_lift.hpp.
#pragma once

#include <percept/transforms/gabor_lift.hpp>

namespace percept::inline PERCEPT_ABI {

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

template <Real T>
Image<T> GaborLift::lift_adjoint(const Volume<T>& weights) const {
  const Index count = options_.orientations;
  detail::require_finite("weights", weights.values());
  const Image<T> mean = project(weights);
  const auto own = [&](Index k) { return (weights.plane(k) - mean) * T(1 / mean_gain()); };
  Image<T> image = T(count) * mean;
  Image<T> balanced = Image<T>::Zero(image.rows(), image.cols());
  Image<T> part;
  for (Index k = 0; k <= count / 2; ++k) {
    const auto along_x = taps(std::sin(angle(k)));
    const auto along_y = taps(std::cos(angle(k)));
    // The cosines serve a direction and its mirror image alike, and the sines with opposite signs.
    for (std::size_t i = 0; i < 2; ++i) {
      const T sign = i == 0 ? 1 : -1;
      part = sign * own(k);
      if (k > 0 && 2 * k < count) part += own(count - k);
      if (i == 0) balanced += T(along_x[0].sum() * along_y[0].sum()) * part;
      const detail::SeparableStencil filter{{Eigen::ArrayXd::Ones(1), 1, Border::zero},
                                            {along_y[i], image.rows(), Border::mirror},
                                            {along_x[i], image.cols(), Border::mirror},
                                            0,  // They are no Gaussians.
                                            {along_y[i].size() / 2, along_x[i].size() / 2}};
      detail::SeparableFilter<T>(filter.adjoint()).smooth_plane(part.data(), part.data());
      image += part;
    }
  }
  return image - gaussian_blur(balanced, {.sigma = options_.sigma, .border = Border::mirror});
}

PERCEPT_INLINE std::array<Eigen::ArrayXd, 2> GaborLift::taps(double share) const {
  const auto radius = Index(std::ceil(4 * options_.sigma));
  const Eigen::ArrayXd envelope = detail::gaussian_taps(options_.sigma, radius);
  const Eigen::ArrayXd phase =
      carrier() * Eigen::ArrayXd::LinSpaced(envelope.size(), -double(radius), double(radius));
  return {envelope * (share * phase).cos(), envelope * (share * phase).sin()};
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
  const Image<T> mean = gaussian_blur(image, {.sigma = options_.sigma, .border = Border::mirror});

  Volume<T> field(Shape{count, rows, cols});
  detail::PerThread<detail::Buffer<T>> scratch;
  parallel_for(count / 2 + 1, [&](Index k) {
    const auto along_x = taps(std::sin(angle(k)));
    const auto along_y = taps(std::cos(angle(k)));
    const Index stride = detail::padded_stride(cols);
    constexpr Index band = 16;  // Rows that go from the second filters to the field, in the cache.
    T* const across = scratch.local().reserve((2 * rows + 8 * band) * stride);
    T* const products = across + 2 * rows * stride;
    std::array<detail::AxisFilter<T, Along::down>, 2> down;
    for (std::size_t i = 0; i < 2; ++i) {
      detail::AxisFilter<T, Along::across>(cols, detail::Stencil(along_x[i], cols, Border::mirror))
          .apply({image.data(), cols}, {across + Index(i) * rows * stride, stride}, rows);
      down[i] = {rows, detail::Stencil(along_y[i], rows, Border::mirror)};
    }
    const T balance = T(along_x[0].sum() * along_y[0].sum());
    for (Index first = 0, end = 0; first < rows; first = end) {
      end = rows - first < 2 * band ? rows : first + band;
      // The four products are cos cos, cos sin, sin cos and sin sin, x first.
      for (Index i = 0; i < 4; ++i) {
        down[std::size_t(i % 2)].apply_part({across + i / 2 * rows * stride, stride},
                                            {products + 2 * i * band * stride, stride}, cols,
                                            {first, end});
      }
      for (Index y = first; y < end; ++y) {
        const auto product = [&](Index i) {
          return Eigen::Array<T, 1, Eigen::Dynamic>::Map(
              products + (2 * i * band + y - first) * stride, cols);
        };
        const auto write = [&](Index channel, T sign) {
          field.plane(channel).row(y) =
              combine(product(0) - balance * mean.row(y) - sign * product(3),
                      product(2) + sign * product(1));
        };
        write(k, 1);
        if (k > 0 && 2 * k < count) write(count - k, -1);
      }
    }
  });
  return field;
}

}  // namespace percept::inline PERCEPT_ABI
