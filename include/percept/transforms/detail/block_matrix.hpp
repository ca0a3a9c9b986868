// A sparse matrix stored as dense strips, applied along one axis of a row-major array.
#pragma once

#include <algorithm>
#include <percept/transforms/detail/tile.hpp>
#include <span>
#include <vector>

namespace percept::detail {

/// The direction that a filter runs in: `down` mixes rows, `across` mixes columns.
enum class Along { down, across };

/// Row-major memory with `stride` elements from one row to the next.
template <class T>
struct Strided {
  T* data = nullptr;
  Index stride = 0;
};

/// Outputs come in blocks of `width`; a block is a sum of strips, each a dense product with a run
/// of one of two inputs. A last block that would be short overlaps its neighbour instead.
template <Real T, Along Axis>
class BlockMatrix {
 public:
  static constexpr Index width = Axis == Along::down ? 8 : 16;
  using Weights = Eigen::Array<double, width, Eigen::Dynamic>;

  explicit BlockMatrix(Index outputs = 0) : outputs_(outputs) {}

  Index outputs() const { return outputs_; }
  Index blocks() const { return (outputs_ + width - 1) / width; }
  Index first_output(Index block) const {
    return std::max<Index>(0, std::min(block * width, outputs_ - width));
  }
  /// Multiplications for each line filtered.
  Index cost() const { return Index(weights_.size()); }

  void begin_block() { starts_.push_back(starts_.back()); }

  /// Adds to the latest block `weights` times the elements of input `source` from `first` on.
  void add_strip(int source, Index first, const Eigen::Ref<const Weights>& weights) {
    const bool continues = starts_.back() > starts_[starts_.size() - 2] &&
                           strips_.back().source == source &&
                           strips_.back().first + strips_.back().length == first;
    if (!continues) {
      strips_.push_back({source, first, 0, cost()});
      ++starts_.back();
    }
    strips_.back().length += weights.cols();
    const Index offset = cost();
    weights_.resize(std::size_t(offset + weights.size()));
    Eigen::Map<Eigen::Array<T, width, Eigen::Dynamic>>(weights_.data() + offset, width,
                                                       weights.cols()) = weights.template cast<T>();
  }

  /// Filters `lines` columns (down) or rows (across). `out` must not overlap an input.
  void apply(Strided<const T> first, Strided<const T> second, Strided<T> out, Index lines) const {
    const Operands operands{{first, second}, out};
    constexpr Index lanes = simd::lanes<T>;
    constexpr int tall = simd::registers == 32 ? 8 : 4;
    if constexpr (Axis == Along::down) {
      if (lines < lanes) return cover<Tile<T, 1, 1, false>>(operands, 0, lines);
      if (outputs_ < width) return cover<Tile<T, 1, 1>>(operands, 0, lines);
      const Index bulk = lines - lines % (3 * lanes);
      cover<Tile<T, tall, 3>>(operands, 0, bulk);
      cover<Tile<T, 8, 1>>(operands, bulk, lines);
    } else {
      constexpr int vectors = lanes >= width ? 1 : 2;
      if (outputs_ < width) return cover<Tile<T, 1, 1, false>>(operands, 0, lines);
      if (lines < tall) return cover<Tile<T, 1, vectors>>(operands, 0, lines);
      cover<Tile<T, tall, vectors>>(operands, 0, lines);
    }
  }

 private:
  struct Strip {
    int source;
    Index first;
    Index length;
    Index offset;
  };

  struct Operands {
    Strided<const T> in[2];
    Strided<T> out;
  };

  // Lines `begin` to `end`; the last tile steps back to end exactly there.
  template <class Sum>
  void cover(const Operands& operands, Index begin, Index end) const {
    constexpr Index line_step = Axis == Along::down ? Sum::cols : Sum::rows;
    constexpr Index output_step = Axis == Along::down ? Sum::rows : Sum::cols;
    const Index height = std::min(width, outputs_);
    for (Index next = begin; next < end; next += line_step) {
      const Index line = std::min(next, end - line_step);
      for (Index block = 0; block < blocks(); ++block) {
        for (Index part = 0; part < height; part += output_step) {
          compute<Sum>(operands, block, part, line);
        }
      }
    }
  }

  template <class Sum>
  EIGEN_ALWAYS_INLINE void compute(const Operands& operands, Index block, Index part,
                                   Index line) const {
    Sum sum;
    const std::size_t* const range = starts_.data() + block;
    for (const Strip& strip : std::span(strips_.data() + range[0], range[1] - range[0])) {
      const auto [data, stride] = operands.in[strip.source];
      const T* const weights = weights_.data() + strip.offset + part;
      if constexpr (Axis == Along::down) {
        sum.add(weights, 1, width, data + strip.first * stride + line, stride, strip.length);
      } else {
        sum.add(data + line * stride + strip.first, stride, 1, weights, width, strip.length);
      }
    }
    const auto [data, stride] = operands.out;
    const Index output = first_output(block) + part;
    sum.store(data + (Axis == Along::down ? output * stride + line : line * stride + output),
              stride);
  }

  Index outputs_;
  std::vector<std::size_t> starts_{0};
  std::vector<Strip> strips_;
  std::vector<T, Eigen::aligned_allocator<T>> weights_;
};

}  // namespace percept::detail
