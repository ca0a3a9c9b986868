// A banded matrix, applied along one axis of a row-major array.
#pragma once

#include <percept/core/detail/list.hpp>
#include <percept/fast/tile.hpp>
#include <percept/fast/transpose.hpp>
#include <percept/transforms/detail/band.hpp>
#include <span>

namespace percept::inline PERCEPT_ABI::detail {

/// The direction that a filter runs in: `down` mixes rows, `across` mixes columns.
enum class Along { down, across };

/// Consecutive inputs of a block of an AxisFilter.
struct FilterRun {
  Index first;
  Index length;
  std::size_t weights;
};

/// The weights of an AxisFilter, block by block.
template <Real T>
struct FilterBlocks {
  List<std::size_t> starts = List<std::size_t>(1);  ///< Of each block's runs.
  List<FilterRun> runs;
  std::vector<T, Eigen::aligned_allocator<T>> weights;

  /// Adds a block of `width` outputs, which has `count` of the `rows` from `first_row` on.
  void add(const BandRows& rows, Index first_row, Index count, Index width);
};

/// Outputs come in blocks of `width`, and a block is a sum of dense products with runs of the
/// input. A last block that would be short overlaps its neighbour instead.
template <Real T, Along Axis>
class AxisFilter {
 public:
  static constexpr Index width = Axis == Along::down ? simd::registers / 4 : 16;

  AxisFilter() = default;

  /// Going across, it reads every `step`-th value of a line.
  AxisFilter(Index outputs, const BandRows& rows, Index step = 1);

  /// Filters `lines` columns (down) or rows (across). `out` must not overlap `in`.
  void apply(Strided<const T> in, Strided<T> out, Index lines) const {
    apply_part(in, out, lines, {0, outputs_});
  }

  /// From a multiple of `width`, to another or to the last output, and at least a block long.
  struct Outputs {
    Index first, end;
  };

  /// The same for some outputs. `out` starts at the first of them.
  void apply_part(Strided<const T> in, Strided<T> out, Index lines, Outputs outputs) const;

 private:
  Index blocks() const { return (outputs_ + width - 1) / width; }
  Index first_output(Index block) const {
    return std::max<Index>(0, std::min(block * width, outputs_ - width));
  }

  // Lines `begin` to `end`; the last tile steps back to end exactly there.
  template <class Sum>
  void cover(Strided<const T> in, Strided<T> out, Index begin, Index end, Outputs outputs) const {
    constexpr Index line_step = Axis == Along::down ? Sum::cols : Sum::rows;
    constexpr Index output_step = Axis == Along::down ? Sum::rows : Sum::cols;
    const Index height = std::min(width, outputs_);
    for (Index next = begin; next < end; next += line_step) {
      const Index line = std::min(next, end - line_step);
      for (Index block = outputs.first / width; block * width < outputs.end; ++block) {
        for (Index part = 0; part < height; part += output_step)
          compute<Sum>(in, out, block, part, line, first_output(block) + part - outputs.first);
      }
    }
  }

  template <class Sum>
  EIGEN_ALWAYS_INLINE void compute(Strided<const T> in, Strided<T> out, Index block, Index part,
                                   Index line, Index output) const {
    Sum sum;
    const std::size_t* const range = blocks_.starts.data() + block;
    for (const FilterRun& run : std::span(blocks_.runs.data() + range[0], range[1] - range[0])) {
      const T* const weights = blocks_.weights.data() + run.weights + part;
      if constexpr (Axis == Along::down) {
        sum.add(weights, 1, width, in.data + run.first * in.stride + line, in.stride, run.length);
      } else {
        sum.add(in.data + line * in.stride + run.first * step_, in.stride, step_, weights, width,
                run.length);
      }
    }
    sum.store(
        out.data + (Axis == Along::down ? output * out.stride + line : line * out.stride + output),
        out.stride);
  }

  Index outputs_ = 0;
  Index step_ = 1;
  FilterBlocks<T> blocks_;
};

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/fast/filters/axis_filter.ipp>
#endif
