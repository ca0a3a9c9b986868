// The LHE drive on a bilateral grid (Chen, Paris & Durand 2007): local histograms on coarse nodes
// are smoothed by the kernel, weighted by the sigmoid along the levels, and read back.
//
// Cubic splines allow nodes 1.1 sigma apart. The grid streams down the image, so it holds only
// some rows of nodes, and of each only the levels that occur near it.
//
// A pull-back takes two more grids, which read the drive's slope along the levels in its place.
#pragma once

#include <percept/fast/field/drive.hpp>
#include <percept/fast/field/grid_sigmoid.hpp>
#include <percept/fast/field/grid_strip.hpp>
#include <percept/fast/filters/separable.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The nodes of a grid, down and across.
struct GridAxes {
  GridAxis y, x;

  [[gnu::cold]] explicit GridAxes(const SeparableStencil& stencil)
      : y(stencil.rows, spacing(stencil), stencil.sigma),
        // With few cells across, each pixel would wait for its neighbour's sums.
        x(stencil.cols, std::min(spacing(stencil), std::max<Index>(stencil.cols.size() / 16, 12)),
          stencil.sigma) {}

  // A kernel that is cut off early has a step there, which needs closer nodes.
  static Index spacing(const SeparableStencil& stencil) {
    return Index(1.1 * std::min(stencil.sigma, double(stencil.radius.row) / 4));
  }
};

template <Real T>
class BilateralGrid {
 public:
  [[gnu::cold]] BilateralGrid(const SeparableStencil& stencil, GridAxes axes, Response s)
      : s_(std::move(s)),
        shape_(stencil.shape()),
        y_(std::move(axes.y)),
        x_(std::move(axes.x)),
        width_(ceil_div(std::max<Index>(x_.nodes(), 16), simd::narrow_lanes<T>) *
               simd::narrow_lanes<T>),
        // A longer block fetches the histograms less often, but takes memory.
        block_(Mix::most * std::clamp<Index>(shape_.channels == 1 ? 1 : 256 / width_, 1,
                                             std::min<Index>(ceil_div(y_.nodes(), Mix::most), 4))),
        team_(ceil_div(shape_.channels,
                       ceil_div(shape_.channels, Mix::most * threads()) * threads())),
        access_(x_, width_),
        mix_x_(
            width_,
            [&](Index i) {
              return i < x_.nodes() ? x_.mix[std::size_t(i)] : BandRow{x_.nodes() - 1, {}};
            },
            4),
        ranges_(std::size_t(shape_.channels * y_.nodes())),
        mix_y_(std::size_t(ceil_div(y_.nodes(), Mix::most))),
        mix_channels_(std::size_t(ceil_div(shape_.channels, team_))) {
    for (Index k = 0; k < shape_.channels; k += team_) {
      mix_channels_[std::size_t(k / team_)] =
          Mix(std::cref(stencil.channels), k, std::min(team_, shape_.channels - k),
              1e-3 / double(shape_.channels));
    }
    for (Index node = 0; node < y_.nodes(); node += Mix::most) {
      mix_y_[std::size_t(node / Mix::most)] =
          Mix([&](Index i) { return y_.mix[std::size_t(i)]; }, node,
              std::min<Index>(Mix::most, y_.nodes() - node), 0);
    }
    for (Index first = 0, end = 0; first < y_.nodes(); first += block_) {
      Index low = first;
      for (Index i = first; i < std::min(first + block_, y_.nodes()); ++i) {
        low = std::min(low, y_.mix[std::size_t(i)].first);
        end = std::max({end, y_.mix[std::size_t(i)].end(), i + 1});
      }
      needed_.push_back(end);
      ring_ = std::max(ring_, end - low);
    }
  }

  /// About how many values it needs for each channel: some 36 rows of nodes, at every level.
  static double room(const SeparableStencil& stencil, double slope) {
    return 36 * usual_levels(stencil.shape(), slope) * double(stencil.cols.size()) /
           double(std::max<Index>(GridAxes::spacing(stencil), 1));
  }

  /// As a RowDrive. With `Slopes` it gives the derivative by the value at which the drive is read,
  /// and counts each element by its `weights`, if there are any. One grid serves one of the two.
  template <bool Slopes = false>
  void run(const T* field, const RowSink<T>& sink, bool resumed, const T* weights = nullptr) {
    slopes_ = Slopes;
    if (!resumed) {
      parallel_for(shape_.channels, [&](Index k) {
        for (Index cell = 0; cell < y_.cells(); ++cell) survey(field, k, cell);
      });
    }
    T low = field[0];
    T high = low;
    for (const Ranges& range : ranges_) {
      low = std::min(low, range.values.first);
      high = std::max(high, range.values.second);
    }
    plan<Slopes>(low, high);
    Index counted = 0;
    for (Index first = 0; first < y_.nodes(); first += block_) {
      const Index end = std::min(first + block_, y_.nodes());
      const Index needed = needed_[std::size_t(first / block_)];
      parallel_for(shape_.channels, [&](Index k) {
        for (Index node = counted; node < needed; ++node) count<Slopes>(field, weights, k, node);
        for (Index node = first; node < end; node += Mix::most) smooth(k, node);
      });
      counted = needed;
      parallel_chunks(shape_.channels, team_, [&](Index k, Index count) {
        for (Index node = first; node < end; ++node) read_team(field, k, count, node, sink);
      });
    }
  }

 private:
  using Mix = RowMix<T>;
  using Row = NodeRow<T>;
  static constexpr Index chunk = Mix::chunk;

  /// Of a row of cells, and of the row of nodes with its number.
  struct Ranges {
    std::pair<T, T> values{std::numeric_limits<T>::max(), std::numeric_limits<T>::lowest()};
    LevelRange cell, histograms, smoothed;
  };
  struct Scratch {
    typename StripAccess<T>::Scratch pixels;
    Buffer<T> nodes, integrals;
    typename Mix::Scratch sums;
  };

  const T* pixels(const T* field, Index k, Index y) const {
    return field + (k * shape_.rows + y) * shape_.cols;
  }

  // Each channel has two strips, a ring of histograms and a block of smoothed ones.
  T* row(Index k, Index i) { return grid_.data() + (k * (8 + ring_ + block_) + i) * row_size_; }
  T* counts_strip(Index k) { return row(k, 0); }
  T* drive_strip(Index k) { return row(k, 4); }
  T* histograms(Index k, Index node) { return row(k, 8 + node % ring_); }
  T* smoothed(Index k, Index node) { return row(k, 8 + ring_ + node % block_); }
  Ranges& range(Index k, Index node) { return ranges_[std::size_t(k * y_.nodes() + node)]; }

  // For every call, so that the drive of a field does not depend on the fields before it.
  template <bool Slopes>
  void plan(T low, T high) {
    Levels<T> levels(low, high, s_.slope);
    if (levels == levels_) return;
    levels_ = {};  // Until all is ready for the new ones.
    sigmoid_ = GridSigmoid<T>(levels, width_, s_);
    if constexpr (Slopes) sigmoid_.differentiate(levels.per_unit());
    row_size_ = padded_stride(levels.size() * width_ + chunk);
    // Room to spare, since a field spreads as it goes.
    const Index size = shape_.channels * (8 + ring_ + block_) * row_size_ + Mix::ahead;
    if (size > room_) {
      room_ = 0;
      grid_.reserve(size + size / 8);
      room_ = size + size / 8;
    }
    levels_ = std::move(levels);
  }

  void survey(const T* field, Index k, Index cell) {
    const Index rows = y_.start(cell + 1) - y_.start(cell);
    if (rows == 0) return;
    const T* const first = pixels(field, k, y_.start(cell));
    range(k, cell).values = extremes(first, rows * shape_.cols);
  }

  /// Splats the last cell that touches a row of nodes, and takes that row out of the strip.
  template <bool Weighted>
  void count(const T* field, const T* weights, Index k, Index node) {
    Scratch& scratch = scratch_.local();
    T* const strip = counts_strip(k);
    if (node == 0) std::fill_n(strip, 4 * row_size_, T(0));
    const auto values = range(k, node).values;
    range(k, node) = {values, levels_.around(values.first, values.second), {}, {}};
    for (Index y = y_.start(node); y < y_.start(node + 1); ++y) {
      access_.locate(levels_, pixels(field, k, y), range(k, node).cell, scratch.pixels);
      fetch_next_row(pixels(field, k, y), y, shape_);
      if (Weighted && weights != nullptr) {
        access_.template splat<Weighted>(scratch.pixels, y_.place(y), strip, pixels(weights, k, y));
      } else {
        access_.template splat<false>(scratch.pixels, y_.place(y), strip, nullptr);
      }
    }
    LevelRange& levels = range(k, node).histograms;
    for (Index cell = std::max<Index>(node - 3, 0); cell <= node; ++cell)
      levels.include(range(k, cell).cell);
    if (levels.empty()) return;
    const Index first = levels.low * width_;
    const Index end = levels.high * width_;
    T* const out = histograms(k, node);
    std::fill_n(out + first / chunk * chunk, chunk, T(0));
    std::fill_n(out + end, chunk, T(0));
    mix_x_.apply({strip + 4 * first + node % 4, 4 * width_}, {out + first, width_},
                 levels.high - levels.low);
    access_.clear(strip + 4 * first, 4 * (end - first), node % 4);
  }

  /// Smooths down the image, for as many rows of nodes as one Mix has.
  void smooth(Index k, Index first) {
    const auto source = [&](Index i) { return Row{histograms(k, i), range(k, i).histograms}; };
    const auto levels = mix_y_[std::size_t(first / Mix::most)](
        source, width_, {smoothed(k, first), row_size_}, scratch_.local().sums);
    for (Index node = first; node < std::min(first + Mix::most, y_.nodes()); ++node)
      range(k, node).smoothed = levels[std::size_t(node - first)];
  }

  /// Mixes `count` channels from `first` on at a row of nodes, and reads them.
  void read_team(const T* field, Index first, Index count, Index node, const RowSink<T>& sink) {
    const auto source = [&](Index k) { return Row{smoothed(k, node), range(k, node).smoothed}; };
    if (shape_.channels == 1) return read(field, 0, node, source(0), sink);
    Scratch& scratch = scratch_.local();
    T* const mixed = scratch.nodes.reserve(Mix::most * row_size_);
    const auto levels =
        mix_channels_[std::size_t(first / team_)](source, width_, {mixed, row_size_}, scratch.sums);
    for (Index i = 0; i < count; ++i)
      read(field, first + i, node, {mixed + i * row_size_, levels[std::size_t(i)]}, sink);
  }

  /// Puts the drive at a row of nodes into the strip, and reads the cell that this completes.
  void read(const T* field, Index k, Index node, const Row& counts, const RowSink<T>& sink) {
    Scratch& scratch = scratch_.local();
    sigmoid_(counts, range(k, node).histograms, drive_strip(k), node % 4, scratch.integrals);
    for (Index y = y_.start(node - 3); y < y_.start(node - 2); ++y) {
      access_.locate(levels_, pixels(field, k, y), range(k, node - 3).cell, scratch.pixels);
      fetch_next_row(pixels(field, k, y), y, shape_);
      // A slope holds from one level to the next.
      if (slopes_) std::fill_n(scratch.pixels.shares.data(), shape_.cols, T(0));
      sink(k, y, access_.slice(scratch.pixels, y_.place(y), drive_strip(k)));
    }
    survey(field, k, node - 3);  // While these rows are in the cache.
  }

  Response s_;
  Shape shape_;
  GridAxis y_;
  GridAxis x_;
  Index width_;  ///< Node columns, padded.
  Index block_;  ///< Rows of nodes between two meetings of the channels.
  Index team_;   ///< Channels that are mixed together, so many that the threads get equal shares.
  StripAccess<T> access_;
  AxisFilter<T, Along::across> mix_x_;
  List<Ranges> ranges_;
  std::vector<Mix> mix_y_, mix_channels_;
  List<Index> needed_;  ///< For each block, the end of the histograms that it draws on.
  Index ring_ = 0;
  bool slopes_ = false;
  Levels<T> levels_;
  GridSigmoid<T> sigmoid_;
  Index row_size_ = 0;
  Index room_ = 0;
  Buffer<T> grid_;
  PerThread<Scratch> scratch_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
