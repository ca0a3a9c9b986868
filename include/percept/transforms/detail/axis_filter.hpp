// A banded matrix, applied along one axis of a row-major array.
#pragma once

#include <percept/core/detail/tile.hpp>
#include <percept/core/detail/transpose.hpp>
#include <percept/transforms/detail/band.hpp>
#include <span>

namespace percept::detail {

/// The direction that a filter runs in: `down` mixes rows, `across` mixes columns.
enum class Along { down, across };

/// Outputs come in blocks of `width`, and a block is a sum of dense products with runs of the
/// input. A last block that would be short overlaps its neighbour instead.
template <Real T, Along Axis>
class AxisFilter {
 public:
  static constexpr Index width = Axis == Along::down ? 8 : 16;

  AxisFilter() = default;

  template <BandRows Rows>
  AxisFilter(Index outputs, const Rows& rows) : outputs_(outputs) {
    for (Index block = 0; block < blocks(); ++block) {
      std::vector<BandRow> band;
      for (Index i = 0; i < std::min(width, outputs); ++i)
        band.push_back(rows(first_output(block) + i));
      add_block(band);
    }
  }

  /// Filters `lines` columns (down) or rows (across). `out` must not overlap `in`.
  void apply(Strided<const T> in, Strided<T> out, Index lines) const {
    constexpr Index lanes = simd::lanes<T>;
    constexpr int tall = simd::registers == 32 ? 8 : 4;
    if constexpr (Axis == Along::down) {
      if (lines < lanes) return cover<Tile<T, 1, 1, false>>(in, out, 0, lines);
      if (outputs_ < width) return cover<Tile<T, 1, 1>>(in, out, 0, lines);
      const Index bulk = lines - lines % (3 * lanes);
      cover<Tile<T, tall, 3>>(in, out, 0, bulk);
      cover<Tile<T, 8, 1>>(in, out, bulk, lines);
    } else {
      constexpr int vectors = lanes >= width ? 1 : 2;
      if (outputs_ < width) return cover<Tile<T, 1, 1, false>>(in, out, 0, lines);
      if (lines < tall) return cover<Tile<T, 1, vectors>>(in, out, 0, lines);
      cover<Tile<T, tall, vectors>>(in, out, 0, lines);
    }
  }

 private:
  struct Run {
    Index first;
    Index length;
    std::size_t weights;
  };

  Index blocks() const { return (outputs_ + width - 1) / width; }
  Index first_output(Index block) const {
    return std::max<Index>(0, std::min(block * width, outputs_ - width));
  }

  void add_block(const std::vector<BandRow>& band) {
    Index first = band.front().first;
    Index end = first;
    for (const BandRow& row : band) {
      first = std::min(first, row.first);
      end = std::max(end, row.end());
    }
    Image<T> columns = Image<T>::Zero(end - first, width);
    for (Index i = 0; const BandRow& row : band) {
      for (Index x = row.first; x < row.end(); ++x) {
        const double weight = row.weights[x - row.first];
        if (std::abs(weight) > 1e-20) columns(x - first, i) = T(weight);  // Denormals are slow.
      }
      ++i;
    }
    for (Index begin = 0; begin < columns.rows(); ++begin) {
      Index stop = begin;
      while (stop < columns.rows() && (columns.row(stop) != 0).any()) ++stop;
      if (stop == begin) continue;
      runs_.push_back({first + begin, stop - begin, weights_.size()});
      weights_.insert(weights_.end(), columns.data() + begin * width,
                      columns.data() + stop * width);
      begin = stop;
    }
    starts_.push_back(runs_.size());
  }

  // Lines `begin` to `end`; the last tile steps back to end exactly there.
  template <class Sum>
  void cover(Strided<const T> in, Strided<T> out, Index begin, Index end) const {
    constexpr Index line_step = Axis == Along::down ? Sum::cols : Sum::rows;
    constexpr Index output_step = Axis == Along::down ? Sum::rows : Sum::cols;
    const Index height = std::min(width, outputs_);
    for (Index next = begin; next < end; next += line_step) {
      const Index line = std::min(next, end - line_step);
      for (Index block = 0; block < blocks(); ++block) {
        for (Index part = 0; part < height; part += output_step)
          compute<Sum>(in, out, block, part, line);
      }
    }
  }

  template <class Sum>
  EIGEN_ALWAYS_INLINE void compute(Strided<const T> in, Strided<T> out, Index block, Index part,
                                   Index line) const {
    Sum sum;
    const std::size_t* const range = starts_.data() + block;
    for (const Run& run : std::span(runs_.data() + range[0], range[1] - range[0])) {
      const T* const weights = weights_.data() + run.weights + part;
      if constexpr (Axis == Along::down) {
        sum.add(weights, 1, width, in.data + run.first * in.stride + line, in.stride, run.length);
      } else {
        sum.add(in.data + line * in.stride + run.first, in.stride, 1, weights, width, run.length);
      }
    }
    const Index output = first_output(block) + part;
    sum.store(
        out.data + (Axis == Along::down ? output * out.stride + line : line * out.stride + output),
        out.stride);
  }

  Index outputs_ = 0;
  std::vector<std::size_t> starts_{0};
  std::vector<Run> runs_;
  std::vector<T, Eigen::aligned_allocator<T>> weights_;
};

}  // namespace percept::detail
