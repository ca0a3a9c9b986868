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

template <Real T>
Volume<T> lift_edges(const Image<T>& image, const EdgeLiftOptions& options) {
  const Image<T> band = edge_band(image, options);
  const Image<T> down = derivative_down(band);
  const Image<T> right = swap_axes(derivative_down(swap_axes(band)));
  Volume<T> tensor(Shape{3, image.rows(), image.cols()});
  tensor.plane(0) = down.square() + right.square();
  tensor.plane(1) = down.square() - right.square();
  tensor.plane(2) = 2 * down * right;
  GaussianKernel({.sigma = options.smoothing, .border = Border::mirror, .channel_sigma = 0})
      .smooth(tensor);

  Volume<T> field(Shape{options.orientations, image.rows(), image.cols()});
  parallel_chunks(image.size(), 1024, [&](Index first, Index count) {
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

}  // namespace percept::inline PERCEPT_ABI::detail
