// The definitions of band.hpp.
#pragma once

#include <percept/fast/runs.hpp>
#include <percept/transforms/detail/band.hpp>

namespace percept::inline PERCEPT_ABI::detail {

PERCEPT_INLINE BandRow BandRow::trimmed(double negligible) const {
  Index low = 0;
  Index high = weights.size();
  while (high - low > 1 && std::abs(weights[low]) <= negligible) ++low;
  while (high - low > 1 && std::abs(weights[high - 1]) <= negligible) --high;
  BandRow kept = zero_row(first + low, high - low);
  std::copy_n(weights.data() + low, high - low, kept.weights.data());
  return kept;
}

PERCEPT_INLINE BandRow zero_row(Index first, Index count) {
  BandRow row{first, Eigen::ArrayXd(count)};
  std::fill_n(row.weights.data(), count, 0.0);
  return row;
}

PERCEPT_INLINE BandRow multiply(const BandRow& left, const BandRows& rows) {
  Index first = std::numeric_limits<Index>::max();
  Index end = 0;
  for (Index i = left.first; i < left.end(); ++i) {
    const BandRow row = rows(i);
    first = std::min(first, row.first);
    end = std::max(end, row.end());
  }
  BandRow product = zero_row(first, end - first);
  for (Index i = left.first; i < left.end(); ++i) {
    const BandRow row = rows(i);
    add_scaled(row.weights.data(), left.weights[i - left.first],
               &product.weights[row.first - first], row.weights.size());
  }
  return product;
}

PERCEPT_INLINE Eigen::ArrayXd gaussian_taps(double sigma, Index radius) {
  if (sigma < 0.1) radius = 0;  // The next tap is under 1e-21.
  Eigen::ArrayXd taps(2 * radius + 1);
  double sum = taps[radius] = 1;
  for (Index d = radius; d > 0; --d) {
    const double x = double(d) / sigma;
    sum += 2 * (taps[radius - d] = taps[radius + d] = std::exp(-0.5 * x * x));
  }
  for (double& tap : taps) tap /= sum;
  return taps;
}

PERCEPT_INLINE Stencil::Stencil(const Eigen::ArrayXd& taps, Index size, Border border)
    : size_(size), border_(border), radius_(std::min(taps.size() / 2, size)) {
  // Taps that reach further than the axis is long fold onto ones that do not.
  taps_ = zero_row(0, 2 * radius_ + 1).weights;
  const bool repeats = border == Border::mirror || border == Border::periodic;
  for (Index i = 0; i < taps.size(); ++i) {
    const Index offset = i - taps.size() / 2 + radius_;
    taps_[repeats && (offset < 0 || offset > 2 * radius_)
              ? border_index(offset, 2 * size, Border::periodic)
              : std::clamp<Index>(offset, 0, 2 * radius_)] += taps[i];
  }
}

PERCEPT_INLINE BandRow Stencil::column(Index col) const {
  const bool wraps = border_ == Border::periodic && (col < radius_ || col + radius_ >= size_);
  const Index low = wraps ? 0 : std::max<Index>(col - radius_, 0);
  BandRow result = zero_row(low, (wraps ? size_ : std::min(col + radius_ + 1, size_)) - low);
  // Every position, within the axis or beyond it, at which the border rule puts this sample.
  for (Index i = -radius_; i <= radius_; ++i) {
    const Index at = i < 0 ? i : i == 0 ? col : size_ - 1 + i;
    if (border_index(at, size_, border_) != col) continue;
    for (Index row = std::max<Index>(at - radius_, 0); row <= at + radius_ && row < size_; ++row)
      result.weights[row - low] += taps_[at - row + radius_];
  }
  return result;
}

PERCEPT_INLINE BandRow Stencil::operator()(Index row) const {
  if (adjoint_) return column(row);
  const Index start = row - radius_;
  const Index low = std::max<Index>(start, 0);
  const Index high = std::min(start + taps_.size(), size_);
  if (high - low == taps_.size()) return {start, taps_};
  const bool wraps = border_ == Border::periodic;
  BandRow result = zero_row(wraps ? 0 : low, wraps ? size_ : high - low);
  std::copy_n(&taps_[low - start], high - low, &result.weights[low - result.first]);
  const auto fold = [&](Index from, Index to) {
    if (from == to || border_ == Border::zero) return;
    if (border_ == Border::replicate) {
      result.weights[border_index(from, size_, border_) - low] +=
          scaled_sum(&taps_[from - start], 1.0, to - from);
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

}  // namespace percept::inline PERCEPT_ABI::detail
