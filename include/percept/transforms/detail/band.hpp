// Matrices whose rows are short runs of weights: filters along one axis, border included.
#pragma once

#include <percept/transforms/border.hpp>
#include <vector>

namespace percept::detail {

/// The non-zero part of one row.
struct BandRow {
  Index first = 0;
  Eigen::ArrayXd weights;

  Index end() const { return first + weights.size(); }

  /// Drops the weights at either end that are no larger than `negligible`.
  BandRow trimmed(double negligible) const {
    Index low = 0;
    Index high = weights.size();
    while (high - low > 1 && std::abs(weights[low]) <= negligible) ++low;
    while (high - low > 1 && std::abs(weights[high - 1]) <= negligible) --high;
    return {first + low, weights.segment(low, high - low)};
  }
};

/// A matrix given as a function from a row's number to the row.
template <class F>
concept BandRows = requires(const F& rows, Index row) {
  { rows(row) } -> std::convertible_to<BandRow>;
};

/// The row vector `left` times the matrix `rows`.
template <BandRows Rows>
BandRow multiply(const BandRow& left, const Rows& rows) {
  Index first = rows(left.first).first;
  Index end = first;
  for (Index i = left.first; i < left.end(); ++i) {
    first = std::min(first, rows(i).first);
    end = std::max(end, rows(i).end());
  }
  BandRow product{first, Eigen::ArrayXd::Zero(end - first)};
  for (Index i = left.first; i < left.end(); ++i) {
    const BandRow& row = rows(i);
    product.weights.segment(row.first - first, row.weights.size()) +=
        left.weights[i - left.first] * row.weights;
  }
  return product;
}

/// Correlation with an odd number of centred taps along an axis, as the rows of a matrix.
class Stencil {
 public:
  Stencil(const Eigen::ArrayXd& taps, Index size, Border border)
      : size_(size), border_(border), radius_(std::min(taps.size() / 2, size)) {
    // Taps that reach further than the axis is long fold onto ones that do not.
    taps_.setZero(2 * radius_ + 1);
    const bool repeats = border == Border::mirror || border == Border::periodic;
    for (Index i = 0; i < taps.size(); ++i) {
      const Index offset = i - taps.size() / 2 + radius_;
      taps_[repeats && (offset < 0 || offset > 2 * radius_)
                ? border_index(offset, 2 * size, Border::periodic)
                : std::clamp<Index>(offset, 0, 2 * radius_)] += taps[i];
    }
  }

  Index size() const { return size_; }
  Index radius() const { return radius_; }
  Border border() const { return border_; }
  const Eigen::ArrayXd& taps() const { return taps_; }

  BandRow operator()(Index row) const {
    const Index start = row - radius_;
    const Index low = std::max<Index>(start, 0);
    const Index high = std::min(start + taps_.size(), size_);
    if (high - low == taps_.size()) return {start, taps_};
    const bool wraps = border_ == Border::periodic;
    BandRow result{wraps ? 0 : low, Eigen::ArrayXd::Zero(wraps ? size_ : high - low)};
    result.weights.segment(low - result.first, high - low) = taps_.segment(low - start, high - low);
    const auto fold = [&](Index from, Index to) {
      if (from == to || border_ == Border::zero) return;
      if (border_ == Border::replicate) {
        result.weights[border_index(from, size_, border_) - low] +=
            taps_.segment(from - start, to - from).sum();
        return;
      }
      for (Index i = from; i < to; ++i) {
        result.weights[border_index(i, size_, border_) - result.first] += taps_[i - start];
      }
    };
    fold(start, low);
    fold(high, start + taps_.size());
    return result;
  }

 private:
  Index size_;
  Border border_;
  Index radius_;
  Eigen::ArrayXd taps_;
};

}  // namespace percept::detail
