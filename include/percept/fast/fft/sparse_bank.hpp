// Many periodic filters of one image, each of which passes few frequencies and lists only those.
#pragma once

#include <percept/core/volume.hpp>
#include <percept/fast/fft/padded_fft.hpp>
#include <percept/fast/runs.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Only an .ipp file may make or apply one, since its layout follows the packets.
template <Real T>
class SparseBank {
 public:
  /// `gains(row, col, add)` calls `add(channel, gain)` for the filters that pass that bin.
  template <class Gains>
  SparseBank(Shape shape, const Gains& gains)
      : channels_(shape.channels),
        fft_({shape.rows, shape.cols}, {shape.rows, shape.cols}),
        slices_(std::size_t(fft_.strips() * channels_)) {
    constexpr Index lanes = simd::lanes<T>;
    parallel_for(fft_.strips(), [&](Index strip) {
      std::vector<Slice> draft(static_cast<std::size_t>(channels_));
      for (Index col = 0; col < shape.cols; ++col) {
        for (Index row = strip * lanes; row < (strip + 1) * lanes && 2 * row <= shape.rows; ++row)
          gains(row, col, [&](Index k, double gain) { draft[std::size_t(k)].add(row, col, gain); });
      }
      for (std::size_t k = 0; k < draft.size(); ++k)  // A copy has no room to spare.
        slices_[std::size_t(strip) * draft.size() + k] = Slice(draft[k]);
    });
  }

  Pixel size() const { return {fft_.rows(), fft_.cols()}; }

  /// Each channel is `level`, plus its filter's response to `image - level`.
  Volume<T> filter(const Image<T>& image, T level) const {
    Volume<T> field(Shape{channels_, image.rows(), image.cols()});
    PerThread<Buffer<T>> halves;
    Buffer<T> spectrum;
    affine(image.data(), T(1), -level, field.plane(0).data(), image.size());
    fft_.analyze(field.plane(0).data(), halves.local(), spectrum);
    // Threads take a channel each, but share a large one, to spare memory.
    const Index together = image.size() < 1 << 21 ? 1 : channels_;
    parallel_chunks(channels_, together, [&](Index first, Index count) {
      for (Index k = first; k < first + count; ++k) {
        T* const plane = field.plane(k).data();
        respond(spectrum.data(), k, halves.local(), plane);
        parallel_chunks(image.size(), 1 << 18, [=](Index at, Index length) {
          affine(plane + at, T(1), level, plane + at, length);
        });
      }
    });
    return field;
  }

  /// The transpose: the sum over the channels of each one's response to its own filter.
  Image<T> combine(const Volume<T>& field) const {
    using B = Bundle<T>;
    const Index length = fft_.cols() * B::width;
    Buffer<T> half;
    Buffer<T> spectrum;
    T* const sums = spectrum.reserve(fft_.strips() * length);
    std::fill_n(sums, fft_.strips() * length, T(0));
    for (Index k = 0; k < channels_; ++k) {
      const T* const strips = fft_.down(field.plane(k).data(), half);
      for_strips<T>(fft_.strips(), fft_.axis().room(), [&](Index strip, T* line) {
        const Slice& slice = slices_[std::size_t(strip * channels_ + k)];
        if (!slice.cols.empty()) fft_.across(strips, strip, line);
        const T* gains = slice.gains.data();
        for (const Index col : slice.cols) {
          T* const sum = sums + strip * length + fft_.axis().mirror(col) * B::width;
          B::load(sum)
              .plus_scaled(B::load(line + fft_.axis().places()[col]),
                           simd::ploadu<simd::Packet<T>>(gains))
              .store(sum);
          gains += B::lanes;
        }
      });
    }
    T* const strips = fft_.reserve(half);
    for_strips<T>(fft_.strips(), fft_.axis().room(), [&](Index strip, T* line) {
      affine(sums + strip * length, fft_.scale(), T(0), line, length);
      fft_.back(line, strip, strips);
    });
    Image<T> image(field.rows(), field.cols());
    fft_.up(strips, fft_.strips(), image.data());
    return image;
  }

 private:
  /// One filter, within one of PaddedFft's strips.
  struct Slice {
    List<Index> cols;
    List<T> gains;  ///< A packet for each of them.

    void add(Index row, Index col, double gain) {
      constexpr auto lanes = std::size_t(simd::lanes<T>);
      if (cols.empty() || cols.back() != col) {
        cols.push_back(col);
        gains.grow(lanes);
      }
      gains[gains.size() - lanes + std::size_t(row) % lanes] += T(gain);
    }
  };

  void respond(const T* spectrum, Index k, Buffer<T>& half, T* plane) const {
    using B = Bundle<T>;
    const auto slice = [&](Index strip) -> auto& {
      return slices_[std::size_t(strip * channels_ + k)];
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

  Index channels_;
  PaddedFft<T> fft_;
  std::vector<Slice> slices_;  ///< For each strip, those of every channel.
};

}  // namespace percept::inline PERCEPT_ABI::detail
