// Between a row of pixels and the four rows of grid nodes that it lies among.
#pragma once

#include <percept/models/neural_field/detail/grid_axis.hpp>
#include <percept/models/neural_field/detail/levels.hpp>

namespace percept::detail {

/// A strip is indexed (level, node column, node row modulo 4). A pixel's 4 x 4 nodes then lie side
/// by side at each of its two levels, and it touches them in a few whole packets.
template <Real T>
class StripAccess {
 public:
  struct Scratch {
    Buffer<T> shares, sums;
    std::vector<int> offsets;
  };

  [[gnu::cold]] StripAccess(const GridAxis& x, Index nodes)
      : cols_(std::ssize(x.places)), step_(x.spacing * classes), level_stride_(int(4 * nodes)) {
    for (Index remainder = 0; remainder < classes; ++remainder) {
      for (Index col = 0; col < cols_; ++col) {
        const auto& [cell, weights] = x.place(col);
        const bool edge = col == 0 || col == cols_ - 1;
        const Index earlier = edge ? 0 : (col - 1) / step_;
        if (cell % classes != remainder || earlier % longest != 0) continue;
        Run run{col, edge ? 1 : std::min(ceil_div(cols_ - 1 - col, step_), longest), 4 * cell, {}};
        for (std::size_t i = 0; i < 16; ++i) run.weights[i] = T(weights[i / 4]);
        runs_.push_back(run);
      }
    }
  }

  /// Finds the levels of a row, for splat() or slice().
  void locate(const Levels<T>& levels, const T* row, Scratch& scratch, LevelRange* range) const {
    const Index padded = ceil_div(cols_, 16) * 16;
    T* const shares = scratch.shares.reserve(padded);
    scratch.offsets.resize(std::size_t(padded));
    std::fill_n(shares + padded - 16, 16, T(0));
    levels.locate(row, shares, cols_);
    if (range != nullptr) {
      const auto [least, most] = extremes(shares, cols_);
      range->include({Index(least), Index(most) + 2});
    }
    for (Index i = 0; i < padded; i += 16)
      split(shares + i, scratch.offsets.data() + i, level_stride_);
  }

  /// Adds the row to the histograms in `strip`.
  void splat(const Scratch& scratch, const GridAxis::Place& y, T* strip) const {
    using namespace simd;
    each_pixel(
        scratch, y,
        [=, stride = Index{level_stride_}](Index /*col*/, Index at, P share, const P* weights) {
          const P rest = psub(pset1<P>(T(1)), share);
#pragma GCC unroll 16
          for (Index j = 0; j < packets; ++j) {
            T* const nodes = strip + at + j * width;
            pstoreu(nodes, pmadd(weights[j], rest, ploadu<P>(nodes)));
            pstoreu(nodes + stride, pmadd(weights[j], share, ploadu<P>(nodes + stride)));
          }
        });
  }

  /// Sets one of the four rows of nodes to 0, in `count` values of a strip.
  static void clear(T* strip, Index count, Index row) {
    constexpr Index period = std::max<Index>(width, 4);
    T keep[std::size_t{period}];
    for (Index i = 0; i < period; ++i) keep[i] = i % 4 == row ? 0 : 1;
    for (T* const end = strip + count; strip < end; strip += period) {
      for (Index i = 0; i < period; i += width)
        simd::pstoreu(strip + i, simd::pmul(simd::ploadu<P>(keep + i), simd::ploadu<P>(strip + i)));
    }
  }

  /// Interpolates `strip` at the row's pixels.
  [[gnu::flatten]] void slice(Scratch& scratch, const GridAxis::Place& y, const T* strip,
                              T* out) const {
    using namespace simd;
    // Adding up one packet is slow, so they are added up a square at a time.
    T* const sums = scratch.sums.reserve(cols_ * width);
    each_pixel(scratch, y,
               [=, stride = Index{level_stride_}](Index col, Index at, P share, const P* weights) {
                 P below = pmul(weights[0], ploadu<P>(strip + at));
                 P above = pmul(weights[0], ploadu<P>(strip + at + stride));
#pragma GCC unroll 16
                 for (Index j = 1; j < packets; ++j) {
                   below = pmadd(weights[j], ploadu<P>(strip + at + j * width), below);
                   above = pmadd(weights[j], ploadu<P>(strip + at + stride + j * width), above);
                 }
                 pstoreu(sums + col * width, pmadd(share, psub(above, below), below));
               });
    Index col = 0;
    for (const Index end = cols_ - width; col <= end; col += width) {
      NarrowSquare<T> square;
#pragma GCC unroll 16
      for (Index i = 0; i < width; ++i) square.packet[i] = ploadu<P>(sums + (col + i) * width);
      ptranspose(square);
#pragma GCC unroll 16
      for (Index i = width - 1; i > 0; --i)
        square.packet[i / 2] = padd(square.packet[i / 2], square.packet[i]);
      pstoreu(out + col, square.packet[0]);
    }
    for (; col < cols_; ++col) out[col] = predux(ploadu<P>(sums + col * width));
  }

 private:
  using P = simd::Narrow<T>;
  static constexpr Index width = simd::narrow_lanes<T>;
  static constexpr Index packets = 16 / width;
  // A load that straddles a recent store stalls. Cells this far apart share whole packets or none.
  static constexpr Index classes = std::max<Index>(width / 4, 1);
  static constexpr Index longest = 48;  // So that a run's nodes stay in the nearest cache.

  /// Pixels that have the same place in their cells, and so the same weights.
  struct Run {
    Index col, count, offset;
    std::array<T, 16> weights;
  };

  // Of a fixed length, so that compilers vectorise it at -O2.
  static void split(T* __restrict positions, int* __restrict offsets, int stride) {
    for (int i = 0; i < 16; ++i) {
      const int level = int(positions[i]);
      positions[i] -= T(level);
      offsets[i] = level * stride;
    }
  }

  template <class Body>
  EIGEN_ALWAYS_INLINE void each_pixel(const Scratch& scratch, const GridAxis::Place& y,
                                      const Body body) const {
    using namespace simd;
    T down[16];
    for (std::size_t i = 0; i < 16; ++i) down[i] = T(y.weights[(i - std::size_t(y.cell)) % 4]);
    const T* const shares = scratch.shares.data();
    const int* const offsets = scratch.offsets.data();
    const Index step = step_;
    for (const Run& run : runs_) {
      P weights[std::size_t(packets)];
#pragma GCC unroll 16
      for (Index j = 0; j < packets; ++j) {
        weights[j] = pmul(ploadu<P>(run.weights.data() + j * width), ploadu<P>(down + j * width));
      }
      const Index end = run.col + run.count * step;
      for (Index col = run.col, at = run.offset; col < end; col += step, at += 4 * classes)
        body(col, at + offsets[col], pset1<P>(shares[col]), weights);
    }
  }

  Index cols_;
  Index step_;
  int level_stride_;
  std::vector<Run> runs_;
};

}  // namespace percept::detail
