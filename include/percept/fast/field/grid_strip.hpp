// Between a row of pixels and the four rows of grid nodes that it lies among.
#pragma once

#include <percept/fast/field/grid_axis.hpp>
#include <percept/fast/field/levels.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// A strip is indexed (level, node column, node row modulo 4). A pixel's 4 x 4 nodes then lie side
/// by side at each of its two levels, and it touches them in a few whole packets.
template <Real T>
class StripAccess {
 public:
  struct Scratch {
    Buffer<T> shares, weights, row;
    Buffer<int> offsets;  ///< Of each pixel's first node, at the level below it.
  };

  [[gnu::cold]] StripAccess(const GridAxis& x, Index nodes)
      : cols_(std::ssize(x.places)),
        spacing_(x.spacing),
        level_stride_(int(4 * nodes)),
        cells_(std::size_t(ceil_div(cols_, 16) * 16)),
        across_(std::size_t(spacing_ + lanes + 2)) {
    const auto spread = [&](Index col) {
      Weights weights{};
      for (std::size_t i = 0; i < 16; ++i) weights[i] = T(x.place(col).weights[i / 4]);
      return weights;
    };
    const Index step = spacing_ * classes;
    for (Index remainder = 0; remainder < classes; ++remainder) {
      for (Index col = 0; col < cols_; ++col) {
        const Index cell = x.place(col).cell;
        cells_[std::size_t(col)] = int(4 * cell);
        const bool edge = col == 0 || col == cols_ - 1;
        if (cell % classes != remainder || (!edge && (col - 1) / step % longest != 0)) continue;
        runs_.push_back(
            {col, edge ? col + 1 : std::min(cols_ - 1, col + longest * step), spread(col)});
      }
    }
    for (Index i = 0; i < spacing_ + lanes; ++i)
      across_[std::size_t(i)] = spread(std::min(1 + (i + spacing_ - 1) % spacing_, cols_ - 1));
    across_[across_.size() - 2] = spread(0);
    across_.back() = spread(cols_ - 1);
  }

  /// Finds the levels of a row, for splat() or slice().
  void locate(const Levels<T>& levels, const T* row, LevelRange range, Scratch& scratch) const {
    const Index padded = std::ssize(cells_);
    T* const shares = scratch.shares.reserve(padded);
    int* const offsets = scratch.offsets.reserve(padded);
    std::fill_n(shares + padded - 16, 16, T(range.low));
    levels.locate(row, shares, cols_, range);
    const int* const cells = cells_.data();
    for (Index i = 0; i < padded; i += 16) split(shares + i, cells + i, offsets + i, level_stride_);
  }

  /// Adds the row to the histograms in `strip`; if it is `Weighted`, each pixel so many `times`.
  template <bool Weighted>
  void splat(const Scratch& scratch, const GridAxis::Place& y, T* strip, const T* times) const {
    using namespace simd;
    using P = Narrow<T>;
    constexpr Index width = narrow_lanes<T>;
    const Weights down = slots(y);
    const T* const shares = scratch.shares.data();
    const int* const offsets = scratch.offsets.data();
    const Index stride = level_stride_;
    const Index step = spacing_ * classes;
    for (const Run& run : runs_) {
      P weights[std::size_t(16 / width)];
#pragma GCC unroll 16
      for (Index j = 0; j < 16; j += width)
        weights[j / width] = pmul(ploadu<P>(run.weights.data() + j), ploadu<P>(down.data() + j));
      for (Index col = run.col, end = run.end; col < end; col += step) {
        const P share = pset1<P>(Weighted ? shares[col] * times[col] : shares[col]);
        const P rest = psub(pset1<P>(Weighted ? times[col] : T(1)), share);
        T* const nodes = strip + offsets[col];
#pragma GCC unroll 16
        for (Index j = 0; j < 16; j += width) {
          pstoreu(nodes + j, pmadd(weights[j / width], rest, ploadu<P>(nodes + j)));
          pstoreu(nodes + j + stride,
                  pmadd(weights[j / width], share, ploadu<P>(nodes + j + stride)));
        }
      }
    }
  }

  /// Sets one of the four rows of nodes to 0, in `count` values of a strip.
  static void clear(T* strip, Index count, Index row) {
    Weights keep{};
    for (std::size_t i = 0; i < 16; ++i) keep[i] = Index(i % 4) == row ? 0 : 1;
    for (T* const end = strip + count; strip < end; strip += 16) multiply(keep, strip, strip);
  }

  /// Interpolates `strip` at the row's pixels.
  [[gnu::flatten]] const T* slice(Scratch& scratch, const GridAxis::Place& y,
                                  const T* strip) const {
    using namespace simd;
    using P = Packet<T>;
    const Weights down = slots(y);
    T* const table = scratch.weights.reserve(16 * std::ssize(across_));
    for (Index i = 0; const Weights& weights : across_)
      multiply(down, weights.data(), table + 16 * i++);
    const T* const shares = scratch.shares.data();
    const int* const offsets = scratch.offsets.data();
    const T* const next_level = strip + level_stride_;
    const auto terms = [=](Index col, const T* weights) {
      const P share = pset1<P>(shares[col]);
      const Index at = offsets[col];
      P sum;
#pragma GCC unroll 16
      for (Index j = 0; j < 16; j += lanes) {
        const P below = ploadu<P>(strip + at + j);
        const P value = pmadd(share, psub(ploadu<P>(next_level + at + j), below), below);
        sum = j == 0 ? pmul(value, ploadu<P>(weights)) : pmadd(value, ploadu<P>(weights + j), sum);
      }
      return sum;
    };
    T* const out = scratch.row.reserve(std::ssize(cells_));
    const Index cols = cols_;
    const Index spacing = spacing_;
    for (Index col = 0, phase = 0, turn = lanes % spacing; col < cols; col += lanes) {
      pstoreu(out + col,
              totals<T>([&](Index i) { return terms(col + i, table + 16 * (phase + i)); }));
      phase += phase + turn < spacing ? turn : turn - spacing;
    }
    out[0] = predux(terms(0, table + 16 * (spacing + lanes)));
    out[cols - 1] = predux(terms(cols - 1, table + 16 * (spacing + lanes + 1)));
    return out;
  }

 private:
  using Weights = std::array<T, 16>;  ///< Of a pixel's nodes.
  static constexpr Index lanes = simd::lanes<T>;
  // A load that straddles a recent store stalls. Cells this far apart share whole packets or none.
  static constexpr Index classes = std::max<Index>(simd::narrow_lanes<T> / 4, 1);
  static constexpr Index longest = 48;  // So that a run's nodes stay in the nearest cache.

  /// Pixels that have the same place in their cells, and so the same weights.
  struct Run {
    Index col, end;
    Weights weights;
  };

  // Of a fixed length, so that compilers vectorise it at -O2.
  static void split(T* __restrict positions, const int* __restrict cells, int* __restrict offsets,
                    int stride) {
    for (int i = 0; i < 16; ++i) {
      const int level = int(positions[i]);
      positions[i] -= T(level);
      offsets[i] = level * stride + cells[i];
    }
  }

  static Weights slots(const GridAxis::Place& y) {
    Weights down{};
    for (std::size_t i = 0; i < 16; ++i) down[i] = T(y.weights[(i - std::size_t(y.cell)) % 4]);
    return down;
  }

  EIGEN_ALWAYS_INLINE static void multiply(const Weights& factors, const T* in, T* out) {
    using namespace simd;
#pragma GCC unroll 16
    for (Index j = 0; j < 16; j += lanes)
      pstoreu(out + j, pmul(ploadu<Packet<T>>(factors.data() + j), ploadu<Packet<T>>(in + j)));
  }

  Index cols_;
  Index spacing_;
  int level_stride_;
  List<int> cells_;  ///< The offset of each pixel's first node, padded to whole packets.
  List<Run> runs_;
  /// By column modulo the spacing, repeating for a packet more; then the two outermost columns.
  List<Weights> across_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
