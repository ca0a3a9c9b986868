// The definitions of lane_fft.hpp.
#pragma once

#include <percept/fast/fft/butterflies.hpp>
#include <percept/fast/fft/lane_fft.hpp>
#include <percept/transforms/frequencies.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Largest first, since the first stage runs outside the cache. None if `size`
/// has a factor above largest_radix.
[[gnu::cold]] inline List<Index> radices(Index size) {
  List<Index> found;
  const auto take = [&](Index radix) {
    for (; size % radix == 0; size /= radix) found.push_back(radix);
  };
  for (const Index radix : {8, 7, 5, 4, 3, 2}) take(radix);
  for (Index radix = 11; radix <= largest_radix; radix += 2) take(radix);
  if (size > 1) return {};
  return found;
}

inline std::complex<double> unit_root(Index k, Index size) {
  return std::polar(1.0, -2 * std::numbers::pi * double(k) / double(size));
}

template <Real T>
[[gnu::cold]] LaneFft<T>::LaneFft(Index size) : size_(size) {
  if (size > 1 && radices(size).empty()) {
    plan_chirp();
  } else {
    plan(size);
  }
}

template <Real T>
[[gnu::cold]] void LaneFft<T>::plan(Index length) {
  Roots circle(static_cast<std::size_t>(length));
  circle[0] = 1;
  for (Index k = 1; 2 * k <= length; ++k) {
    circle[std::size_t(k)] = std::complex<T>(unit_root(k, length));
    circle[std::size_t(length - k)] = std::conj(circle[std::size_t(k)]);
  }
  const List<Index> factors = radices(length);
  stages_ = std::vector<FftStage<T>>(factors.size());
  places_ = List<Index>(std::size_t(length));
  Index span = length;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const Index radix = factors[i];
    const Index blocks = length / span;
    span /= radix;
    stages_[i] = {radix, span, Roots(std::size_t(radix)), Roots(std::size_t(radix * span)),
                  stage_for<T>(radix)};
    for (Index k = 0; k < radix; ++k) {
      stages_[i].roots[std::size_t(k)] = circle[std::size_t(k * span * blocks)];
      for (Index at = 0; at < span; ++at)
        stages_[i].twiddles[std::size_t(at * radix + k)] = circle[std::size_t(at * k * blocks)];
    }
    for (Index k = blocks; k < radix * blocks; ++k)
      places_[std::size_t(k)] = places_[std::size_t(k - blocks)] + span * Bundle<T>::width;
  }
}

// Since j k = (j^2 + k^2 - (k - j)^2) / 2, the DFT is a convolution between two chirps.
template <Real T>
[[gnu::cold]] void LaneFft<T>::plan_chirp() {
  constexpr Index width = Bundle<T>::width;
  const Index length = 16 * fast_fft_size(ceil_div(2 * size_ - 1, 16));
  plan(length);
  long_places_ = std::exchange(places_, List<Index>(std::size_t(size_)));
  chirp_ = Roots(std::size_t(size_));
  chirp_bins_ = Roots(std::size_t(length));
  Buffer<T> memory;
  T* const line = memory.reserve(length * width);
  std::fill_n(line, length * width, T(0));
  for (Index k = 0; k < size_; ++k) {
    places_[std::size_t(k)] = k * width;
    const auto turn = chirp_[std::size_t(k)] =
        std::complex<T>(unit_root(k * k % (2 * size_), 2 * size_));
    for (const Index at : {k, (length - k) % length}) {
      line[at * width] = turn.real() / T(length);
      line[at * width + width / 2] = -turn.imag() / T(length);
    }
  }
  descend(0, line);
  for (std::size_t k = 0; k < chirp_bins_.size(); ++k)
    chirp_bins_[k] = {line[long_places_[k]], line[long_places_[k] + width / 2]};
}

template <Real T>
Index LaneFft<T>::room() const {
  return std::max(size_, 2 * std::ssize(long_places_)) * Bundle<T>::width;
}

template <Real T>
void LaneFft<T>::descend(std::size_t stage, T* block) const {
  const Index radix = stages_[stage].radix;
  const Index span = stages_[stage].span;
  // A block that fits the first cache goes through all that is left; a larger one is cut first.
  const bool fits = span == 1 || radix * span * Index{sizeof(Bundle<T>)} <= 1 << 15;
  for (std::size_t i = stage; i < (fits ? stages_.size() : stage + 1); ++i)
    stages_[i].run(stages_[i], block, radix * span);
  for (Index k = 0; !fits && k < radix; ++k)
    descend(stage + 1, block + k * span * Bundle<T>::width);
}

template <Real T>
void LaneFft<T>::transform(T* line) const {
  if (size_ == 1) return;
  if (chirp_.empty()) return descend(0, line);
  constexpr Index width = Bundle<T>::width;
  const Index length = std::ssize(long_places_);
  const Index* const places = long_places_.data();
  const std::complex<T>* const chirp = chirp_.data();
  const std::complex<T>* const bins = chirp_bins_.data();
  T* const other = line + length * width;
  for (Index k = 0; k < size_; ++k)
    (Bundle<T>::load(line + k * width) * chirp[k]).store(line + k * width);
  std::fill(line + size_ * width, other, T(0));
  descend(0, line);
  for (Index k = 0; k < length; ++k)
    (Bundle<T>::load(line + places[k]) * bins[k]).store(other + (k == 0 ? 0 : length - k) * width);
  descend(0, other);
  for (Index k = 0; k < size_; ++k)
    (Bundle<T>::load(other + places[k]) * chirp[k]).store(line + k * width);
}

}  // namespace percept::inline PERCEPT_ABI::detail
