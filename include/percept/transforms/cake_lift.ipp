// The definitions of cake_lift.hpp.
#pragma once

#include <percept/core/detail/lines.hpp>
#include <percept/transforms/cake_lift.hpp>

namespace percept::detail {

template <Real T>
CakeBank<T>::CakeBank(CakeOptions options, Index rows, Index cols)
    : options_(options),
      fft_({rows, cols}, {rows, cols}),
      slices_(std::size_t(fft_.strips() * options.orientations)) {
  parallel_for(fft_.strips(), [&](Index strip) {
    heed_stop_signal();
    Slices draft(static_cast<std::size_t>(options.orientations));
    const Index first = strip * simd::lanes<T>;
    for (Index col = 0; col < cols; ++col) {
      for (Index row = first; row < first + simd::lanes<T> && 2 * row <= rows; ++row)
        add_bin(row, col, draft);
    }
    for (std::size_t k = 0; k < draft.size(); ++k)  // A copy has no room to spare.
      slices_[std::size_t(strip) * draft.size() + k] = Slice(draft[k]);
  });
}

template <Real T>
Volume<T> CakeBank<T>::lift(const Image<T>& image) {
  if (image.rows() != fft_.rows() || image.cols() != fft_.cols())
    reject_size("image", {image.rows(), image.cols()}, {fft_.rows(), fft_.cols()});
  require_finite("image", image);
  // A constant passes straight into every channel. Taking one out keeps a flat image exactly
  // flat.
  const T level = options_.filters == CakeFilters::invertible ? image(0, 0) : T(0);
  Volume<T> field(Shape{options_.orientations, image.rows(), image.cols()});
  PerThread<Buffer<T>> halves;
  Buffer<T> spectrum;
  affine(image.data(), T(1), -level, field.plane(0).data(), image.size());
  fft_.analyze(field.plane(0).data(), halves.local(), spectrum);
  // Threads take a channel each, but share a large one, to spare memory.
  const Index together = image.size() < 1 << 21 ? 1 : field.channels();
  parallel_chunks(field.channels(), together, [&](Index first, Index count) {
    for (Index k = first; k < first + count; ++k) {
      heed_stop_signal();
      T* const plane = field.plane(k).data();
      filter(spectrum.data(), k, halves.local(), plane);
      parallel_chunks(image.size(), 1 << 18, [=](Index at, Index length) {
        affine(plane + at, T(1), level, plane + at, length);
      });
    }
  });
  return field;
}

template <Real T>
void CakeBank<T>::filter(const T* spectrum, Index k, Buffer<T>& half, T* plane) const {
  using B = Bundle<T>;
  const auto slice = [&](Index strip) -> auto& {
    return slices_[std::size_t(strip * options_.orientations + k)];
  };
  Index alive = fft_.strips();
  while (alive > 1 && slice(alive - 1).cols.empty()) --alive;
  T* const strips = fft_.reserve(half);
  for_strips<T>(alive, fft_.axis().room(), [&](Index strip, T* line) {
    std::fill_n(line, fft_.cols() * B::width, T(0));
    const T* gains = slice(strip).gains.data();
    for (const Index col : slice(strip).cols) {
      B::load(spectrum + (strip * fft_.cols() + col) * B::width)
          .scaled(simd::ploadu<simd::Packet<T>>(gains))
          .store(line + fft_.axis().mirror(col) * B::width);
      gains += B::lanes;
    }
    fft_.back(line, strip, strips);
  });
  fft_.up(strips, alive, plane);
}

template <Real T>
void CakeBank<T>::add_bin(Index row, Index col, Slices& slices) const {
  // Taking the real part averages a filter with its mirror image. The two have the same angle
  // except on the Nyquist lines.
  const Index v = signed_frequency(row, fft_.rows());
  const Index u = signed_frequency(col, fft_.cols());
  const Index mirror_v = 2 * row == fft_.rows() ? v : -v;
  const Index mirror_u = 2 * col == fft_.cols() ? u : -u;
  if (mirror_v == -v && mirror_u == -u) {
    spread(slices, {row, col}, v, u, (radial(v, u) + radial(-v, -u)) / 2);
  } else {
    spread(slices, {row, col}, v, u, radial(v, u) / 2);
    spread(slices, {row, col}, mirror_v, mirror_u, radial(mirror_v, mirror_u) / 2);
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
void CakeBank<T>::spread(Slices& slices, Pixel at, Index v, Index u, double gain) const {
  if (gain == 0) return;
  constexpr auto lanes = std::size_t(simd::lanes<T>);
  const Index count = options_.orientations;
  const auto add = [&](Index k, double weight) {
    auto& [cols, gains] = slices[std::size_t(k)];
    if (cols.empty() || cols.back() != at.col) {
      cols.push_back(at.col);
      gains.resize(gains.size() + lanes);
    }
    gains[gains.size() - lanes + std::size_t(at.row) % lanes] += T(gain * weight);
  };
  if (v == 0 && u == 0 && options_.filters == CakeFilters::invertible) {
    for (Index k = 0; k < count; ++k) add(k, 1);
    return;
  }
  const double angle = std::atan2(double(u) / double(fft_.cols()), double(v) / double(fft_.rows()));
  const double position = double(count) * (angle / std::numbers::pi + 2);
  for (Index k = Index(position) - 1; k <= Index(position) + 2; ++k) {
    const double weight = spline(std::abs(position - double(k)));
    if (weight > 0) add((k + count) % count, weight);
  }
}

}  // namespace percept::detail
