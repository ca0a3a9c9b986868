// The definitions of edge_lift.hpp.
#pragma once

#include <numbers>
#include <percept/fast/transpose.hpp>
#include <percept/transforms/dct.hpp>
#include <percept/transforms/edge_lift.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The derivative down the columns, to fourth order, since the band lies near the grid's limit.
template <Real T>
Image<T> derivative_down(const Image<T>& image) {
  const auto row = [&](Index y) {
    return image.row(border_index(y, image.rows(), Border::mirror));
  };
  Image<T> slope(image.rows(), image.cols());
  for (Index y = 0; y < image.rows(); ++y)
    slope.row(y) = (8 * (row(y + 1) - row(y - 1)) - (row(y + 2) - row(y - 2))) * T(1.0 / 12);
  return slope;
}

/// Its transpose.
template <Real T>
Image<T> derivative_down_adjoint(const Image<T>& weights) {
  Image<T> image = Image<T>::Zero(weights.rows(), weights.cols());
  for (Index y = 0; y < image.rows(); ++y) {
    for (const auto& [d, tap] : {std::pair{1, 8}, {-1, -8}, {2, -1}, {-2, 1}})
      image.row(border_index(y + d, image.rows(), Border::mirror)) +=
          T(tap / 12.0) * weights.row(y);
  }
  return image;
}

template <Real T>
Image<T> edge_band(const Image<T>& image, const EdgeLiftOptions& options) {
  const double n = options.order;
  const double step = options.frequency * std::pow(2 / n, n / 2) * std::tgamma(n / 2);
  const auto squares = [&](Index size) -> Eigen::Array<T, 1, Eigen::Dynamic> {
    const T last = T(dct_frequency(size - 1, size) / options.frequency);
    return Eigen::Array<T, 1, Eigen::Dynamic>::LinSpaced(size, 0, last).square() + T(1e-20);
  };
  const auto down = squares(image.rows());
  const auto across = squares(image.cols());
  const DctPlan<T> plan(image.rows(), image.cols());
  Image<T> bins = plan.analyze(image - image(0, 0));
  for (Index v = 0; v < bins.rows(); ++v) {
    const auto q = down[v] + across;
    bins.row(v) *= (T((n - 1) / 2) * q.log() - T(n / 2) * q - T(std::log(step))).max(T(-40)).exp();
  }
  return plan.synthesize(bins);
}

inline GaussianKernel tensor_window(const EdgeLiftOptions& options) {
  return GaussianKernel({.sigma = options.smoothing, .border = Border::mirror, .channel_sigma = 0});
}

/// The gradient b, and J as its trace and the two parts that give its direction.
template <Real T>
struct EdgeTensor {
  Image<T> down, right;
  Volume<T> parts;

  EdgeTensor(const Image<T>& image, const EdgeLiftOptions& options)
      : parts(Shape{3, image.rows(), image.cols()}) {
    const Image<T> band = edge_band(image, options);
    down = derivative_down(band);
    right = swap_axes(derivative_down(swap_axes(band)));
    parts.plane(0) = down.square() + right.square();
    parts.plane(1) = down.square() - right.square();
    parts.plane(2) = 2 * down * right;
    tensor_window(options).smooth(parts);
  }
};

template <Real T>
Volume<T> share_edges(const Volume<T>& tensor, const EdgeLiftOptions& options) {
  Volume<T> field(Shape{options.orientations, tensor.rows(), tensor.cols()});
  parallel_chunks(tensor.shape().pixels(), 1024, [&](Index first, Index count) {
    const auto parts = tensor.values().middleCols(first, count);
    const Image<T> energy = parts.row(0).max(T(0));
    // Half the tuning, for the square root of u. Mere rounding has no direction.
    const Image<T> scale = T(options.tuning / 2) / (energy + T(1e-10));
    const Image<T> level = (parts.row(1) * scale).max(T(-30)).min(T(30));
    const Image<T> oblique = (parts.row(2) * scale).max(T(-30)).min(T(30));
    auto channels = field.values().middleCols(first, count);
    Image<T> sum = Image<T>::Zero(1, count);
    for (Index k = 0; k < field.channels(); ++k) {
      const double angle = 2 * std::numbers::pi * double(k) / double(field.channels());
      channels.row(k) = (T(std::cos(angle)) * level + T(std::sin(angle)) * oblique).exp();
      sum += channels.row(k).square();
    }
    sum = (energy / sum).sqrt();
    for (Index k = 0; k < field.channels(); ++k) channels.row(k) *= sum;
  });
  return field;
}

template <Real T>
Volume<T> lift_edges(const Image<T>& image, const EdgeLiftOptions& options) {
  return share_edges(EdgeTensor<T>(image, options).parts, options);
}

template <Real T>
Image<T> pull_edges(const Image<T>& image, const Volume<T>& weights,
                    const EdgeLiftOptions& options) {
  require_shape(weights.shape(), {options.orientations, image.rows(), image.cols()});
  require_finite("weights", weights.values());
  EdgeTensor<T> tensor(image, options);
  const Volume<T> field = share_edges(tensor.parts, options);
  // From here on, `parts` holds their weights.
  Volume<T>& parts = tensor.parts;
  for (Index i = 0; i < image.size(); ++i) {
    auto own = parts.values().col(i);
    const auto channels = field.values().col(i);
    const T energy = own[0];
    if (energy < std::sqrt(std::numeric_limits<T>::min())) {
      own.setZero();
      continue;
    }
    const T total = (weights.values().col(i) * channels).sum();
    const std::complex<double> step =
        std::polar(1.0, 2 * std::numbers::pi / double(channels.size()));
    std::complex<double> turn = options.tuning / 2 / (energy + 1e-10);
    std::complex<double> direction = 0;
    for (Index k = 0; k < channels.size(); ++k, turn *= step)
      direction +=
          double(channels[k] * (weights.values()(k, i) - total * channels[k] / energy)) * turn;
    own[0] = total / (2 * energy) -
             T((direction.real() * own[1] + direction.imag() * own[2]) / (energy + 1e-10));
    own[1] = T(direction.real());
    own[2] = T(direction.imag());
  }
  tensor_window(options).smooth_adjoint(parts);
  const Image<T> down =
      2 * (tensor.down * (parts.plane(0) + parts.plane(1)) + tensor.right * parts.plane(2));
  const Image<T> right =
      2 * (tensor.right * (parts.plane(0) - parts.plane(1)) + tensor.down * parts.plane(2));
  return edge_band<T>(
      derivative_down_adjoint(down) + swap_axes(derivative_down_adjoint(swap_axes(right))),
      options);
}

}  // namespace percept::inline PERCEPT_ABI::detail
