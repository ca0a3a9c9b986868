// The LHE drive on a bilateral grid (Chen, Paris & Durand 2007): local histograms on coarse nodes
// are smoothed by the kernel, weighted by the sigmoid along the levels, and read back.
//
// The grid is built a band of node rows at a time, which bounds its memory at any image size.
#pragma once

#include <percept/models/neural_field/detail/grid_axis.hpp>
#include <percept/models/neural_field/detail/levels.hpp>

namespace percept::detail {

inline double grid_spacing(double sigma) { return std::max(1.0, sigma / 2); }

template <Real T>
class BilateralGrid {
 public:
  explicit BilateralGrid(const SeparableStencil& stencil)
      : shape_(stencil.shape()),
        y_(stencil.rows, grid_spacing(stencil.sigma)),
        x_(stencil.cols, grid_spacing(stencil.sigma)),
        mix_channels_(shape_.channels, shape_.channels, stencil.channels),
        mix_x_(x_.size(), x_.size(), [&](Index i) { return x_.mix[std::size_t(i)]; }),
        positions_(shape_) {
    for (Index col = 0; col < shape_.cols; ++col) {
      const auto [node, share] = x_.locate(col);
      columns_.push_back({int(node), T(share)});
    }
  }

  void operator()(const Volume<T>& field, Volume<T>& out) {
    const auto [low, high] = value_range(field);
    if (!levels_.covers(low, high)) plan(low, high);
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
    Buffer<T> histograms, row, moments;
  };

  // Runs again only when the field outgrows its levels.
  void plan(T low, T high) {
    levels_ = Levels<T>(low, high, 16);
    const Index count = levels_.size();
    const auto sigmoid_row = [&](Index i) {
      BandRow row{0, Eigen::ArrayXd(count)};
      for (Index j = 0; j < count; ++j) row.weights[j] = double(levels_[i] - levels_[j]);
      row.weights = clamp_sigmoid(row.weights);
      return row;
    };
    // Far from the diagonal the sigmoid is constant, and one moment describes it.
    mix_levels_ = {count, count, sigmoid_row, {8, count > 64 ? 1 : 0, 1e-6}};
    row_size_ = ((x_.size() * count / 16) | 1) * 16;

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
      band.mix_y = {band.end - first, band.high - band.low, [&](Index i) {
                      const BandRow& row = y_.mix[std::size_t(first + i)];
                      return BandRow{row.first - band.low, row.weights};
                    }};
      bands_.push_back(std::move(band));
    }
  }

  /// Calls `body(pixel row, offset of the node row above, share of the one below)`.
  void for_rows(Index first, Index end, const auto& body) const {
    const Index stop = end == y_.size() ? shape_.rows : y_.node(end - 1);
    for (Index row = y_.node(first); row < stop; ++row) {
      const auto [node, share] = y_.locate(row);
      body(row, (node - first) * row_size_, T(share));
    }
  }

  void build(const Band& band, Index channel, T* grid) {
    Scratch& scratch = scratch_.local();
    const Index count = levels_.size();
    const Index size = (band.high - band.low) * row_size_;
    T* const histograms = scratch.histograms.reserve(size);
    std::fill_n(histograms, size, T(0));
    for_rows(band.low, band.high, [&](Index row, Index offset, T share) {
      splat(&positions_(channel, row, 0), histograms + offset, share);
    });
    band.mix_y.apply({histograms, row_size_}, {grid, row_size_}, row_size_, scratch.moments);
    T* const mixed = scratch.row.reserve(row_size_);
    for (Index i = 0; i < band.end - band.first; ++i) {
      T* const row = grid + i * row_size_;
      mix_x_.apply({row, count}, {mixed, count}, count, scratch.moments);
      mix_levels_.apply({mixed, count}, {row, count}, x_.size(), scratch.moments);
    }
  }

  void splat(const T* positions, T* above, T below_share) const {
    const Index count = levels_.size();
    T* const below = above + row_size_;
    for (const auto [node, right] : columns_) {
      const T position = *positions++;
      const int level = int(position);
      const T upper = position - T(level);
      const auto add = [&](T* cell, T weight) {
        cell[0] += weight - weight * upper;
        cell[1] += weight * upper;
      };
      const Index cell = node * count + level;
      add(above + cell, (1 - right) * (1 - below_share));
      add(above + cell + count, right * (1 - below_share));
      add(below + cell, (1 - right) * below_share);
      add(below + cell + count, right * below_share);
    }
  }

  void mix_channels(T* grid, Index stride) {
    parallel_chunks(stride, SeparableFilter<T>::chunk, [&](Index first, Index length) {
      Scratch& scratch = scratch_.local();
      T* const copy = scratch.row.reserve(shape_.channels * length);
      for (Index k = 0; k < shape_.channels; ++k) {
        std::copy_n(grid + k * stride + first, length, copy + k * length);
      }
      mix_channels_.apply({copy, length}, {grid + first, stride}, length, scratch.moments);
    });
  }

  void read(const Band& band, Index channel, const T* grid, Volume<T>& out) {
    const Index count = levels_.size();
    const auto lerp = [](T a, T b, T share) { return a + share * (b - a); };
    for_rows(band.first, band.end, [&](Index row, Index offset, T below_share) {
      const T* positions = &positions_(channel, row, 0);
      T* result = &out(channel, row, 0);
      for (const auto [node, right] : columns_) {
        const T position = *positions++;
        const int level = int(position);
        const auto at = [&, right = right](const T* cell) {
          return lerp(lerp(cell[0], cell[row_size_], below_share),
                      lerp(cell[count], cell[count + row_size_], below_share), right);
        };
        const T* const cell = grid + offset + node * count + level;
        *result++ = lerp(at(cell), at(cell + 1), position - T(level));
      }
    });
  }

  Shape shape_;
  GridAxis y_;
  GridAxis x_;
  std::vector<Column> columns_;
  AxisFilter<T, Along::down> mix_channels_;
  AxisFilter<T, Along::down> mix_x_;
  AxisFilter<T, Along::across> mix_levels_;
  Levels<T> levels_;
  Index row_size_ = 0;
  std::vector<Band> bands_;
  Volume<T> positions_;
  Buffer<T> grid_;
  PerThread<Scratch> scratch_;
};

}  // namespace percept::detail
