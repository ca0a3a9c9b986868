// The LHE drive on a bilateral grid (Chen, Paris & Durand 2007): local histograms on coarse nodes
// are smoothed by the kernel, weighted by the sigmoid along the levels, and read back.
//
// Cubic splines allow nodes 1.1 sigma apart. The grid streams down the image, so it holds only
// some rows of nodes, and of each only the levels that occur near it.
#pragma once

#include <percept/models/neural_field/detail/grid_rows.hpp>
#include <percept/models/neural_field/detail/grid_strip.hpp>

namespace percept::detail {

template <Real T>
class BilateralGrid {
 public:
  [[gnu::cold]] explicit BilateralGrid(const SeparableStencil& stencil)
      : shape_(stencil.shape()),
        y_(stencil.rows, spacing(stencil), stencil.sigma),
        // With few cells across, each pixel would wait for its neighbour's sums.
        x_(stencil.cols, std::min(spacing(stencil), std::max<Index>(shape_.cols / 16, 12)),
           stencil.sigma),
        width_(ceil_div(std::max<Index>(x_.nodes(), 16), lanes) * lanes),
        access_(x_, width_),
        mix_x_(
            width_,
            [&](Index i) {
              return i < x_.nodes() ? x_.mix[std::size_t(i)] : BandRow{x_.nodes() - 1, {}};
            },
            4) {
    for (Index k = 0; k < shape_.channels; ++k) mix_channels_.push_back(stencil.channels(k));
    for (Index first = 0, end = 0; first < y_.nodes(); first += block) {
      Index low = first;
      for (Index i = first; i < std::min(first + block, y_.nodes()); ++i) {
        low = std::min(low, y_.mix[std::size_t(i)].first);
        end = std::max({end, y_.mix[std::size_t(i)].end(), i + 1});
      }
      needed_.push_back(end);
      ring_ = std::max(ring_, end - low);
    }
  }

  void operator()(const Volume<T>& field, const RowSink<T>& sink) {
    const auto [low, high] = value_range(field);
    if (!levels_.covers(low, high)) plan(low - (high - low) / 16, high + (high - low) / 16);
    Index counted = 0;
    for (Index first = 0; first < y_.nodes(); first += block) {
      const Index end = std::min(first + block, y_.nodes());
      const Index needed = needed_[std::size_t(first / block)];
      parallel_for(shape_.channels, [&](Index k) {
        for (Index node = counted; node < needed; ++node) count(field, k, node);
        Combination& sums = scratch_.local().sums.cleared();
        for (Index node = first; node < end; ++node) {
          range(k, node).smoothed =
              sums.add(y_.mix[std::size_t(node)], 0, width_, smoothed(k, node), [&](Index i) {
                return Term{histograms(k, i), range(k, i).histograms};
              });
        }
        sums.run();
      });
      counted = needed;
      parallel_for(shape_.channels, [&](Index k) {
        for (Index node = first; node < end; ++node) read(field, k, node, sink);
      });
    }
  }

 private:
  using P = simd::Narrow<T>;
  static constexpr Index lanes = simd::narrow_lanes<T>;
  static constexpr Index block = 6;  // Rows of nodes between two meetings of the channels.
  using Combination = RowCombination<T>;
  using Term = typename Combination::Term;
  static constexpr Index chunk = Combination::chunk;

  /// The levels of a cell's pixels, and those of the row of nodes with its number.
  struct Ranges {
    LevelRange cell, histograms, smoothed;
  };
  /// A point on the axis of levels, between `level` and the next. Level -1 lies below them all.
  struct Between {
    Index level;
    T share;
  };
  struct Level {
    T gap;                 ///< To the next.
    Between below, above;  ///< Where the sigmoid's ramp around it ends.
  };
  struct Scratch {
    typename StripAccess<T>::Scratch pixels;
    Buffer<T> nodes, integrals, drive;
    Combination sums;
  };

  // A kernel that is cut off early has a step there, which needs closer nodes.
  static Index spacing(const SeparableStencil& stencil) {
    return Index(1.1 * std::min(stencil.sigma, double(stencil.radius.row) / 4));
  }

  // Each channel has two strips, a ring of histograms and a block of smoothed ones.
  T* row(Index k, Index i) { return grid_.data() + (k * (8 + ring_ + block) + i) * row_size_; }
  T* counts_strip(Index k) { return row(k, 0); }
  T* drive_strip(Index k) { return row(k, 4); }
  T* histograms(Index k, Index node) { return row(k, 8 + node % ring_); }
  T* smoothed(Index k, Index node) { return row(k, 8 + ring_ + node % block); }
  Ranges& range(Index k, Index node) { return ranges_[std::size_t(k * y_.nodes() + node)]; }

  // Runs again only when the field outgrows its levels.
  [[gnu::cold]] void plan(T low, T high) {
    levels_ = Levels<T>(low, high);
    const Index size = levels_.size();
    const auto value = [&](Index i) {
      return i < 0 ? levels_[0] - 1.0 : i == size ? levels_[size - 1] + 1.0 : double(levels_[i]);
    };
    const auto between = [&](Index i, double x) {
      while (value(i) > x) --i;
      while (value(i + 1) < x) ++i;
      return Between{i, T((x - value(i)) / (value(i + 1) - value(i)))};
    };
    steps_.clear();
    for (Index i = 0; i < size; ++i) {
      steps_.push_back({T(value(i + 1) - value(i)), between(i, value(i) - 1 / sigmoid_slope),
                        between(i, value(i) + 1 / sigmoid_slope)});
    }
    row_size_ = padded_stride(size * width_ + chunk);
    grid_.reserve(shape_.channels * (8 + ring_ + block) * row_size_);
    ranges_.resize(std::size_t(shape_.channels * y_.nodes()));
  }

  /// Splats the last cell that touches a row of nodes, and takes that row out of the strip.
  void count(const Volume<T>& field, Index k, Index node) {
    Scratch& scratch = scratch_.local();
    T* const strip = counts_strip(k);
    if (node == 0) std::fill_n(strip, 4 * row_size_, T(0));
    range(k, node) = {};
    for (Index y = y_.start(node); y < y_.start(node + 1); ++y) {
      access_.locate(levels_, &field.plane(k).coeffRef(y, 0), scratch.pixels, &range(k, node).cell);
      access_.splat(scratch.pixels, y_.place(y), strip);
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

  /// Puts the drive at a row of nodes into the strip, and reads the cell that this completes.
  void read(const Volume<T>& field, Index k, Index node, const RowSink<T>& sink) {
    Scratch& scratch = scratch_.local();
    Term counts{smoothed(k, node), range(k, node).smoothed};
    if (shape_.channels > 1) {
      T* const mixed = scratch.nodes.reserve(row_size_);
      counts = {mixed, scratch.sums.cleared().add(
                           mix_channels_[std::size_t(k)], 1e-3 / double(shape_.channels), width_,
                           mixed, [&](Index c) {
                             return Term{smoothed(c, node), range(c, node).smoothed};
                           })};
      scratch.sums.run();
    }
    T* const integrals = scratch.integrals.reserve((levels_.size() + 2) * lanes) + lanes;
    if (const LevelRange wanted = range(k, node).histograms; !wanted.empty()) {
      for (Index x = 0; x < width_; x += lanes)
        weigh(counts, x, wanted, integrals, drive_strip(k) + node % 4);
    }
    T* const drive = scratch.drive.reserve(shape_.cols);
    for (Index y = y_.start(node - 3); y < y_.start(node - 2); ++y) {
      access_.locate(levels_, &field.plane(k).coeffRef(y, 0), scratch.pixels, nullptr);
      access_.slice(scratch.pixels, y_.place(y), drive_strip(k), drive);
      sink(k, y, drive);
    }
  }

  // The clamp is a difference of two ramps, so with F the histogram's second integral, the drive at
  // a is 5 [F(a + 1/5) - F(a - 1/5)] less the total count. This does one packet of columns.
  void weigh(const Term& counts, Index x, LevelRange wanted, T* integrals, T* strip) const {
    using namespace simd;
    const Level* const steps = steps_.data();
    const Index width = width_;
    const auto [low, high] = counts.range.empty() ? LevelRange{0, 0} : counts.range;
    P total = pset1<P>(T(0));
    P integral = total;
    for (Index i = std::min(steps[wanted.low].below.level, low); i <= low; ++i)
      pstoreu(integrals + i * lanes, integral);
    const T* const column = counts.values + x;
    for (Index i = low, end = std::max(high, steps[wanted.high - 1].above.level + 1); i < end;
         ++i) {
      if (i < high) total = padd(total, ploadu<P>(column + i * width));
      integral = pmadd(pset1<P>(steps[i].gap), total, integral);
      pstoreu(integrals + (i + 1) * lanes, integral);
    }
    const auto at = [&](Between point) {
      const P start = ploadu<P>(integrals + point.level * lanes);
      return pmadd(pset1<P>(point.share),
                   psub(ploadu<P>(integrals + (point.level + 1) * lanes), start), start);
    };
    for (Index i = wanted.low; i < wanted.high; ++i) {
      T drive[std::size_t(lanes)];
      const P rise = psub(at(steps[i].above), at(steps[i].below));
      pstoreu(drive, psub(pmul(pset1<P>(T(sigmoid_slope)), rise), total));
      T* const nodes = strip + 4 * (i * width + x);
#pragma GCC unroll 16
      for (Index j = 0; j < lanes; ++j) nodes[4 * j] = drive[j];
    }
  }

  Shape shape_;
  GridAxis y_;
  GridAxis x_;
  Index width_;  ///< Node columns, padded.
  StripAccess<T> access_;
  AxisFilter<T, Along::across> mix_x_;
  std::vector<BandRow> mix_channels_;
  std::vector<Index> needed_;  ///< For each block, the end of the histograms that it draws on.
  Index ring_ = 0;
  Levels<T> levels_;
  std::vector<Level> steps_;
  Index row_size_ = 0;
  std::vector<Ranges> ranges_;
  Buffer<T> grid_;
  PerThread<Scratch> scratch_;
};

}  // namespace percept::detail
