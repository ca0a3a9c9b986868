// The definitions of cake_lift.hpp.
#pragma once

#include <percept/transforms/cake_lift.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The C_k, on a spectrum of `rows` x `cols`.
struct CakeSlices {
  CakeOptions options;
  Index rows, cols;

  /// Calls `add(k, gain)` with the parts of each C_k at one bin.
  void operator()(Index row, Index col, const std::invocable<Index, double> auto& add) const {
    // Taking the real part averages a filter with its mirror image. The two have the same angle
    // except on the Nyquist lines.
    const Index v = signed_frequency(row, rows);
    const Index u = signed_frequency(col, cols);
    const Index mirror_v = 2 * row == rows ? v : -v;
    const Index mirror_u = 2 * col == cols ? u : -u;
    const double own = radial(v, u) / 2;
    const double other = radial(mirror_v, mirror_u) / 2;
    const bool alike = mirror_v == -v && mirror_u == -u;
    share(v, u, alike ? own + other : own, add);
    if (!alike) share(mirror_v, mirror_u, other, add);
  }

  double radial(Index v, Index u) const {
    if (options.filters == CakeFilters::invertible) return 1;
    if (std::min(u, v) < -50 || std::max(u, v) >= 50) return 0;
    const double z = double(u * u + v * v) / 100;
    double series = 1;
    for (int j = 12; j > 0; --j) series = 1 + series * z / j;
    return std::exp(-z) * series;
  }

  double spline(double d) const {
    if (options.filters == CakeFilters::published)
      return d < 1 ? 0.5 - d * d / 4 : (2 - d) * (2 - d) / 4;
    const double rest = std::max(1.5 - d, 0.0);
    return double(options.orientations) * (d < 0.5 ? 0.75 - d * d : rest * rest / 2);
  }

  /// Shares `gain` among the slices that the frequency (v, u) lies in.
  void share(Index v, Index u, double gain, const std::invocable<Index, double> auto& add) const {
    if (gain == 0) return;
    const Index count = options.orientations;
    const bool mean = v == 0 && u == 0 && options.filters == CakeFilters::invertible;
    const double angle = std::atan2(double(u) / double(cols), double(v) / double(rows));
    const double position = double(count) * (angle / std::numbers::pi + 2);
    // The mean goes into every channel whole.
    for (Index i = 0, k = Index(position) - 1; i < (mean ? count : 4); ++i, ++k) {
      const double weight = mean ? 1 : spline(std::abs(position - double(k)));
      if (weight > 0) add((k + count) % count, gain * weight);
    }
  }
};

template <Real T>
CakeBank<T>::CakeBank(CakeOptions options, Index rows, Index cols)
    : options_(options),
      bank_({options.orientations, rows, cols}, CakeSlices{options, rows, cols}) {}

template <Real T>
Volume<T> CakeBank<T>::lift(const Image<T>& image) const {
  require_same_size("image", Pixel{image.rows(), image.cols()}, bank_.size());
  require_finite("image", image);
  // A constant passes straight into every channel. Taking one out keeps a flat image exactly flat.
  return bank_.filter(image, options_.filters == CakeFilters::invertible ? image(0, 0) : T(0));
}

template <Real T>
Image<T> CakeBank<T>::lift_adjoint(const Volume<T>& weights) const {
  require_shape(weights.shape(), {options_.orientations, bank_.size().row, bank_.size().col});
  require_finite("weights", weights.values());
  return bank_.combine(weights);
}

}  // namespace percept::inline PERCEPT_ABI::detail
