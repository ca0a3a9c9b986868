// The definitions of cake_lift.hpp.
#pragma once

#include <percept/core/detail/lines.hpp>
#include <percept/transforms/cake_lift.hpp>

namespace percept::detail {

template <Real T>
CakeBank<T>::CakeBank(CakeOptions options, Index rows, Index cols)
    : options_(options), fft_(rows, cols), parts_(8, Slices(std::size_t(options.orientations))) {
  require_within("the number of pixels", rows * cols, 1, 4e9);
  parallel_for(std::ssize(parts_), [&](Index part) {
    // A bin has three taps, and diagonal slices are the largest. Growing would leave garbage
    // behind.
    for (auto& slice : parts_[std::size_t(part)])
      slice.reserve(std::size_t(3 * rows * cols / (std::ssize(parts_) * options.orientations)));
    for (Index row = part; row < rows; row += std::ssize(parts_))
      add_row(row, parts_[std::size_t(part)]);
  });
}

template <Real T>
Volume<T> CakeBank<T>::lift(const Image<T>& image) {
  // A constant passes straight into every channel. Taking one out keeps a flat image exactly
  // flat.
  const T level = options_.filters == CakeFilters::invertible ? image(0, 0) : T(0);
  PerThread<std::pair<Spectrum<T>, Image<T>>> scratch;
  Image<T>& varying = scratch.local().second;
  varying.resize(image.rows(), image.cols());
  affine(image.data(), T(1), -level, varying.data(), image.size());
  const Spectrum<T> spectrum = fft_.forward(varying);
  Volume<T> field(Shape{options_.orientations, image.rows(), image.cols()});
  const auto filter = [&](Index k) {
    heed_stop_signal();
    auto& [slice, plane] = scratch.local();
    slice.resize(spectrum.rows(), spectrum.cols());
    std::fill_n(slice.data(), slice.size(), T(0));
    for (const Slices& part : parts_) {
      for (const auto& [bin, weight] : part[std::size_t(k)]) slice(bin) += weight * spectrum(bin);
    }
    fft_.inverse_unscaled(slice, plane);
    affine(plane.data(), T(1), level, field.plane(k).data(), plane.size());
  };
  // Each thread holds two more images, so fewer work on a large one.
  const Index teams = std::max<Index>((Index{1} << 25) / image.size(), 2);
  parallel_chunks(field.channels(), ceil_div(field.channels(), teams),
                  [&](Index first, Index count) {
                    for (Index k = first; k < first + count; ++k) filter(k);
                  });
  return field;
}

template <Real T>
void CakeBank<T>::add_row(Index row, Slices& slices) const {
  heed_stop_signal();
  for (Index col = 0; col < fft_.spectrum_cols(); ++col) {
    // Taking the real part averages a filter with its mirror image. The two have the same angle
    // except on the Nyquist lines.
    const Index bin = row * fft_.spectrum_cols() + col;
    const Index v = signed_frequency(row, fft_.rows());
    const Index u = signed_frequency(col, fft_.cols());
    const Index mirror_v = 2 * row == fft_.rows() ? v : -v;
    const Index mirror_u = 2 * col == fft_.cols() ? u : -u;
    if (mirror_v == -v && mirror_u == -u) {
      spread(slices, bin, v, u, (radial(v, u) + radial(-v, -u)) / 2);
    } else {
      spread(slices, bin, v, u, radial(v, u) / 2);
      spread(slices, bin, mirror_v, mirror_u, radial(mirror_v, mirror_u) / 2);
    }
  }
}

template <Real T>
double CakeBank<T>::radial(Index v, Index u) const {
  if (options_.filters == CakeFilters::invertible) return 1;
  if (std::min(u, v) < -50 || std::max(u, v) >= 50) return 0;
  const double z = double(u * u + v * v) / 100;
  double series = 1;
  for (int j = 12; j > 0; --j) series = 1 + series * z / j;
  return std::exp(-z) * series;
}

template <Real T>
double CakeBank<T>::spline(double d) const {
  if (options_.filters == CakeFilters::published) {
    return d < 1 ? 0.5 - d * d / 4 : (2 - d) * (2 - d) / 4;
  }
  const double rest = std::max(1.5 - d, 0.0);
  return double(options_.orientations) * (d < 0.5 ? 0.75 - d * d : rest * rest / 2);
}

template <Real T>
void CakeBank<T>::spread(Slices& slices, Index bin, Index v, Index u, double gain) const {
  if (gain == 0) return;
  const Index count = options_.orientations;
  const auto rows = double(fft_.rows());
  const auto cols = double(fft_.cols());
  gain /= rows * cols;
  if (bin == 0 && options_.filters == CakeFilters::invertible) {
    for (auto& slice : slices) slice.push_back({std::uint32_t(bin), T(gain)});
    return;
  }
  const double angle = std::atan2(double(u) / cols, double(v) / rows);
  const double position = double(count) * (angle / std::numbers::pi + 2);
  for (Index k = Index(position) - 1; k <= Index(position) + 2; ++k) {
    const double weight = spline(std::abs(position - double(k)));
    if (weight > 0)
      slices[std::size_t((k + count) % count)].push_back({std::uint32_t(bin), T(gain * weight)});
  }
}

}  // namespace percept::detail
