// The definitions of sub_riemannian.hpp.
#pragma once

#include <percept/fast/rings.hpp>
#include <percept/solvers/sub_riemannian.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
SubRiemannianFilter<T>::SubRiemannianFilter(const SubRiemannianOptions& options, Shape shape)
    : options_(options), shape_(shape), fft_({shape.rows, shape.cols}, {shape.rows, shape.cols}) {
  require_at_least("orientations", shape.channels, 2);
  ones_ = PaddedFft<T>::arranged(Image<T>::Ones(shape.rows / 2 + 1, shape.cols));
  spectra_.resize(std::size_t(shape.channels));
  for (Index k = 0; k < shape.channels; ++k) {
    const double angle = pi * double(k) / double(shape.channels) +
                         (options.direction == FlowDirection::across ? pi / 2 : 0);
    ways_.push_back({std::cos(angle), -std::sin(angle)});
  }
  waves_.setZero(3, fft_.spectrum_size() + Rings<float>::width);
  for (Index i = 0; i < fft_.spectrum_size(); ++i) {
    const auto [v, u] = fft_.bin_of(i);
    const double kx = 2 * pi * double(signed_frequency(u, shape.cols)) / double(shape.cols);
    const double ky = 2 * pi * double(v) / double(shape.rows);
    const bool nyquist = 2 * u == shape.cols || 2 * v == shape.rows;  // Its sign is undefined.
    waves_(0, i) = kx * kx;
    waves_(1, i) = nyquist ? 0 : 2 * kx * ky;
    waves_(2, i) = ky * ky;
  }
}

template <Real T>
void SubRiemannianFilter<T>::smooth(Volume<T>& field) {
  require_shape(field.shape(), shape_);
  parallel_for(shape_.channels, [&](Index k) {
    fft_.analyze(field.plane(k).data(), halves_.local(), spectra_[std::size_t(k)]);
  });
  // The ring is ill-conditioned when turning is fast, and rounding adds up over the steps.
  const bool stiff = double(options_.steps) + coupling() * options_.time > 100;
  parallel_chunks(fft_.spectrum_size(), 2048, [&](Index first, Index count) {
    // NOLINTNEXTLINE(bugprone-branch-clone): they differ when T is float.
    stiff ? flow<double>(first, count) : flow<T>(first, count);
  });
  parallel_for(shape_.channels, [&](Index k) {
    fft_.synthesize(spectra_[std::size_t(k)].data(), ones_, halves_.local(), field.plane(k).data());
  });
}

template <Real T>
template <Real W>
void SubRiemannianFilter<T>::flow(Index first, Index count) {
  constexpr Index width = Rings<W>::width;
  Rings<W> rings(shape_.channels, coupling(), options_.time / double(options_.steps));
  for (Index at = first; at < first + count; at += width) {
    const Index length = std::min(width, first + count - at);
    const auto wave = [&](Index i) { return Eigen::Array<double, width, 1>::Map(&waves_(i, at)); };
    for (Index k = 0; k < shape_.channels; ++k) {
      const auto [x, y] = ways_[std::size_t(k)];
      const Eigen::Array<double, width, 1> decay =
          x * x * wave(0) + x * y * wave(1) + y * y * wave(2);
      std::copy_n(decay.data(), width, rings.decay(k));
      std::copy_n(spectra_[std::size_t(k)].data() + at, length, rings.state(k));
    }
    rings.flow(options_.steps);
    for (Index k = 0; k < shape_.channels; ++k)
      std::copy_n(rings.state(k), length, spectra_[std::size_t(k)].data() + at);
  }
}

}  // namespace percept::inline PERCEPT_ABI::detail
