// The LHE drive on a bilateral grid (Chen, Paris & Durand 2007): local histograms on coarse nodes
// are smoothed by the kernel, weighted by the sigmoid along the levels, and read back.
//
// A cell is indexed (channel, node row, level, node column). The grid is built a band of node rows
// at a time, which bounds its memory at any image size.
#pragma once

#include <percept/models/neural_field/detail/grid_axis.hpp>
#include <percept/models/neural_field/detail/levels.hpp>

namespace percept::detail {

inline double grid_spacing(double sigma) { return std::max(1.0, sigma / 2); }

template <Real T>
class BilateralGrid {
 public:
  [[gnu::cold]] explicit BilateralGrid(const SeparableStencil& stencil)
      : shape_(stencil.shape()),
        y_(stencil.rows, grid_spacing(stencil.sigma)),
        x_(stencil.cols, grid_spacing(stencil.sigma)),
        width_(ceil_div(x_.size(), 16) * 16),
        mix_channels_(shape_.channels, stencil.channels),
        mix_x_(width_,
               [&](Index i) {
                 return i < x_.size() ? x_.mix[std::size_t(i)] : BandRow{x_.size() - 1, {}};
               }),
        positions_(shape_) {
    for (Index col = 0; col < shape_.cols; ++col) {
      const auto [node, share] = x_.locate(col);
      columns_.push_back({int(node), T(share)});
    }
  }

  void operator()(const Volume<T>& field, Volume<T>& out) {
    const auto [low, high] = value_range(field);
    if (!levels_.covers(low, high)) plan(low - (high - low) / 16, high + (high - low) / 16);
    parallel_chunks(field.values().size(), 1 << 15, [&](Index first, Index length) {
      levels_.locate(field.values().data() + first, positions_.values().data() + first, length);
    });
    for (const Band& band : bands_) {
      const Index stride = (band.end - band.first) * row_size_;
      T* const grid = grid_.reserve(shape_.channels * stride);
      parallel_for(shape_.channels, [&](Index k) { build(band, k, grid + k * stride); });
      if (shape_.channels > 1) mix_channels(grid, stride);
      parallel_for(shape_.channels, [&](Index k) { read(band, k, grid + k * stride, out); });
    }
  }

 private:
  /// Node rows `first` to `end`, which draw on the histograms of `low` to `high`.
  struct Band {
    Index first, end, low, high;
    AxisFilter<T, Along::down> mix_y;
  };
  struct Column {
    int node;
    T share;
  };
  struct Scratch {
    Buffer<T> histograms, row;
  };
  /// The levels from `first` on where the sigmoid is linear, and the sigmoid plus 1 there.
  struct Ramp {
    Index first;
    Vector<T> weights;
  };

  // Runs again only when the field outgrows its levels.
  [[gnu::cold]] void plan(T low, T high) {
    levels_ = Levels<T>(low, high);
    const Index count = levels_.size();
    ramps_.clear();
    for (Index i = 0; i < count; ++i) {
      const auto s = [&](Index j) { return T(sigmoid_slope) * (levels_[i] - levels_[j]); };
      Index first = 0;
      while (s(first) > T(1 - 1e-5)) ++first;
      Index end = count;
      while (s(end - 1) < T(1e-5 - 1)) --end;
      ramps_.push_back({first, Vector<T>(end - first)});
      for (Index j = first; j < end; ++j) ramps_.back().weights[j - first] = s(j) + 1;
    }
    row_size_ = padded_stride(count * width_);

    constexpr Index budget = Index{1} << 26;
    const Index tallest = std::clamp<Index>(budget / (shape_.channels * row_size_), 8, 40);
    const Index step = ceil_div(y_.size() - 1, ceil_div(y_.size() - 1, tallest - 1));
    bands_.clear();
    for (Index first = 0; first + 1 < y_.size(); first += step) {
      Band band{first, std::min(first + step + 1, y_.size()), first, first, {}};
      for (Index i = first; i < band.end; ++i) {
        band.low = std::min(band.low, y_.mix[std::size_t(i)].first);
        band.high = std::max({band.high, y_.mix[std::size_t(i)].end(), i + 1});
      }
      // One more row on each side catches the far share of the outermost pixels.
      band.low = std::max<Index>(band.low - 1, 0);
      band.high = std::min(band.high + 1, y_.size());
      band.mix_y = {band.end - first, [&](Index i) {
                      const BandRow& row = y_.mix[std::size_t(first + i)];
                      return BandRow{row.first - band.low, row.weights};
                    }};
      bands_.push_back(std::move(band));
    }
  }

  /// Calls `body(pixel row, the node row above it counted from `first`, share of the one below)`.
  void for_rows(Index first, Index end, const auto& body) const {
    const Index stop = end == y_.size() ? shape_.rows : y_.node(end - 1);
    for (Index row = y_.node(first); row < stop; ++row) {
      const auto [node, share] = y_.locate(row);
      body(row, node - first, T(share));
    }
  }

  void build(const Band& band, Index channel, T* grid) {
    // Most channels use few of the levels, and the others stay empty.
    const Index top = y_.node(band.low);
    const auto [least, most] =
        extremes(&positions_(channel, top, 0),
                 (std::min(y_.node(band.high - 1) + 1, shape_.rows) - top) * shape_.cols);
    const auto lowest = Index(least);
    const Index count = Index(most) + 2 - lowest;
    const Index stride = padded_stride(count * width_);

    Scratch& scratch = scratch_.local();
    T* const histograms = scratch.histograms.reserve((band.high - band.low) * row_size_);
    std::fill_n(histograms, (band.high - band.low) * stride, T(0));
    for_rows(band.low, band.high, [&](Index row, Index above, T share) {
      splat(&positions_(channel, row, 0), {histograms + above * stride, stride}, lowest, share);
    });
    band.mix_y.apply({histograms, stride}, {grid, row_size_}, count * width_);
    T* const mixed = scratch.row.reserve(row_size_);
    std::fill_n(mixed, row_size_, T(0));
    for (T* row = grid; row < grid + (band.end - band.first) * row_size_; row += row_size_) {
      mix_x_.apply({row, width_}, {mixed + lowest * width_, width_}, count);
      mix_levels(mixed, row);
    }
  }

  // Below a level's ramp the sigmoid is 1 and above it -1, so running sums stand for both.
  void mix_levels(const T* counts, T* out) const {
    Index x = 0;
    for (; x + 80 <= width_; x += 80) mix_levels<80>(counts + x, out + x);
    for (; x < width_; x += 16) mix_levels<16>(counts + x, out + x);
  }

  template <int Width>
  [[gnu::flatten]] void mix_levels(const T* counts, T* out) const {
    using Sum = Tile<T, 1, Width / simd::lanes<T>>;
    constexpr std::array<T, 2> factors{-1, 2};
    Sum base;
    base.add(factors.data(), 0, 0, counts, width_, levels_.size());
    for (Index passed = 0; const auto& [first, weights] : ramps_) {
      base.add(&factors[1], 0, 0, counts + passed * width_, width_, first - passed);
      passed = first;
      Sum sum = base;
      sum.add(weights.data(), 0, 1, counts + first * width_, width_, weights.size());
      sum.store(out, 0);
      out += width_;
    }
  }

  void splat(const T* positions, Strided<T> nodes, Index lowest, T below_share) const {
    T* const above = nodes.data;
    T* const below = above + nodes.stride;
    const Index width = width_;
    for (const auto [node, right] : columns_) {
      const T position = *positions++;
      const int level = int(position);
      const T upper = position - T(level);
      const auto add = [&, right = right](T* cell, T weight) {
        cell[0] += weight - weight * right;
        cell[1] += weight * right;
      };
      const Index cell = (level - lowest) * width + node;
      add(above + cell, (1 - upper) * (1 - below_share));
      add(above + cell + width, upper * (1 - below_share));
      add(below + cell, (1 - upper) * below_share);
      add(below + cell + width, upper * below_share);
    }
  }

  void mix_channels(T* grid, Index stride) {
    parallel_chunks(stride, SeparableFilter<T>::chunk, [&](Index first, Index length) {
      Scratch& scratch = scratch_.local();
      T* const copy = scratch.row.reserve(shape_.channels * length);
      for (Index k = 0; k < shape_.channels; ++k) {
        std::copy_n(grid + k * stride + first, length, copy + k * length);
      }
      mix_channels_.apply({copy, length}, {grid + first, stride}, length);
    });
  }

  void read(const Band& band, Index channel, const T* grid, Volume<T>& out) {
    const auto lerp = [](T a, T b, T share) { return a + share * (b - a); };
    for_rows(band.first, band.end, [&](Index row, Index above, T below_share) {
      const T* positions = &positions_(channel, row, 0);
      T* result = &out(channel, row, 0);
      for (const auto [node, right] : columns_) {
        const T position = *positions++;
        const int level = int(position);
        const auto at = [&, right = right](const T* cell) {
          return lerp(lerp(cell[0], cell[row_size_], below_share),
                      lerp(cell[1], cell[1 + row_size_], below_share), right);
        };
        const T* const cell = grid + above * row_size_ + level * width_ + node;
        *result++ = lerp(at(cell), at(cell + width_), position - T(level));
      }
    });
  }

  Shape shape_;
  GridAxis y_;
  GridAxis x_;
  Index width_;
  std::vector<Column> columns_;
  AxisFilter<T, Along::down> mix_channels_;
  AxisFilter<T, Along::across> mix_x_;
  std::vector<Ramp> ramps_;
  Levels<T> levels_;
  Index row_size_ = 0;
  std::vector<Band> bands_;
  Volume<T> positions_;
  Buffer<T> grid_;
  PerThread<Scratch> scratch_;
};

}  // namespace percept::detail
