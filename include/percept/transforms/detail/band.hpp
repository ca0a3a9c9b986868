// Matrices whose rows are short runs of weights: filters along one axis, border included.
#pragma once

#include <functional>
#include <percept/transforms/border.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

/// The non-zero part of one row.
struct BandRow {
  Index first = 0;
  Eigen::ArrayXd weights;

  Index end() const { return first + weights.size(); }

  /// Drops the weights at either end that are no larger than `negligible`.
  BandRow trimmed(double negligible) const;
};

/// A matrix given as a function from a row's number to the row.
using BandRows = std::function<BandRow(Index)>;

/// `count` zeros from `first` on.
BandRow zero_row(Index first, Index count);

/// The row vector `left` times the matrix `rows`.
BandRow multiply(const BandRow& left, const BandRows& rows);

/// A sampled Gaussian of unit sum.
Eigen::ArrayXd gaussian_taps(double sigma, Index radius);

/// Correlation with an odd number of centred taps along an axis, as the rows of a matrix.
class Stencil {
 public:
  Stencil(const Eigen::ArrayXd& taps, Index size, Border border);

  Index size() const { return size_; }
  Index radius() const { return radius_; }
  Border border() const { return border_; }
  const Eigen::ArrayXd& taps() const { return taps_; }
  /// Whether its rows are the columns of that matrix.
  bool is_adjoint() const { return adjoint_; }

  Stencil adjoint() const {
    Stencil other = *this;
    other.adjoint_ = !adjoint_;
    return other;
  }

  BandRow operator()(Index row) const;

 private:
  BandRow column(Index col) const;

  bool adjoint_ = false;
  Index size_;
  Border border_;
  Index radius_;
  Eigen::ArrayXd taps_;
};

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/transforms/detail/band.ipp>
#endif
