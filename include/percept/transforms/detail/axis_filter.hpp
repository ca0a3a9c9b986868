// A linear filter along one axis, whose cost hardly grows with its width.
//
// The input is cut into cells. Where the weights over a cell are close to a polynomial, the
// output needs only the cell's first few moments; other cells (a truncated kernel's edge, a folded
// border) keep their weights. This is one level of the fast multipole method.
#pragma once

#include <numeric>
#include <percept/core/parallel.hpp>
#include <percept/transforms/detail/band.hpp>
#include <percept/transforms/detail/block_matrix.hpp>

namespace percept::detail {

/// Memory that only grows, so that loops stop allocating after their first pass.
template <Real T>
class Buffer {
 public:
  T* reserve(Index size) {
    if (values_.size() < size) values_.resize(size);
    return values_.data();
  }

 private:
  Eigen::Array<T, Eigen::Dynamic, 1> values_;
};

/// How to summarise an input. With no moments, every weight is kept.
struct Compression {
  Index cell = 16;
  Index moments = 0;
  double tolerance = 0;  ///< Bound on the sum of the absolute errors of one output's weights.
};

/// Orthonormal polynomials on `size` points, one in each column.
inline Eigen::ArrayXXd polynomial_basis(Index size, Index count) {
  Eigen::ArrayXXd basis(size, count);
  const Eigen::ArrayXd x = Eigen::ArrayXd::LinSpaced(size, -1, 1);
  for (Index j = 0; j < count; ++j) {
    Eigen::ArrayXd next = Eigen::ArrayXd::Ones(size);
    if (j > 0) next = x * basis.col(j - 1);
    for (Index i = 0; i < j; ++i) next -= (next * basis.col(i)).sum() * basis.col(i);
    basis.col(j) = next / std::sqrt(next.square().sum());
  }
  return basis;
}

template <Real T, Along Axis>
class AxisFilter {
  using Blocks = BlockMatrix<T, Axis>;
  using Weights = typename Blocks::Weights;
  static constexpr Index width = Blocks::width;

 public:
  AxisFilter() = default;

  template <BandRows Rows>
  AxisFilter(Index outputs, Index inputs, const Rows& rows, Compression compression = {})
      : filter_(outputs), compression_(compression) {
    // Cells start at 1 and stop short of the end: a replicated border piles its weight there.
    if (compression.moments > 0) cells_ = std::max<Index>(inputs - 2, 0) / compression.cell;
    if (cells_ > 0) plan_moments();
    for (Index block = 0; block < filter_.blocks(); ++block) {
      std::vector<BandRow> band;
      for (Index i = 0; i < std::min(width, outputs); ++i) {
        band.push_back(rows(filter_.first_output(block) + i));
      }
      add_block(band);
    }
  }

  /// Filters `lines` columns (down) or rows (across). `out` must not overlap `in`.
  void apply(Strided<const T> in, Strided<T> out, Index lines, Buffer<T>& scratch) const {
    if (cells_ == 0) return filter_.apply(in, {}, out, lines);
    // A few lines at a time, so that they are still in cache for the second product.
    constexpr Index batch = Axis == Along::down ? 96 : 16;
    const Index stride = Axis == Along::down ? 2 * batch + 16 : moments_.outputs();
    T* const moments = scratch.reserve((2 * batch + 16) * moments_.outputs());
    for (Index line = 0; line < lines;) {
      const Index count = lines - line < 2 * batch ? lines - line : batch;
      const Strided<const T> part{in.data + line * (Axis == Along::down ? 1 : in.stride),
                                  in.stride};
      moments_.apply(part, {}, {moments, stride}, count);
      filter_.apply(part, {moments, stride},
                    {out.data + line * (Axis == Along::down ? 1 : out.stride), out.stride}, count);
      line += count;
    }
  }

 private:
  Index cell_start(Index cell) const { return 1 + cell * compression_.cell; }

  void plan_moments() {
    const auto [size, count, tolerance] = compression_;
    basis_ = polynomial_basis(size, count);
    moments_ = Blocks(ceil_div(cells_ * count, width) * width);
    for (Index first = 0; first < moments_.outputs(); first += width) {
      const Index end = std::min(first + width, cells_ * count);
      const Index low = first / count;
      Weights weights = Weights::Zero(width, ((end - 1) / count + 1 - low) * size);
      for (Index i = first; i < end; ++i) {
        weights.row(i - first).segment((i / count - low) * size, size) = basis_.col(i % count);
      }
      moments_.begin_block();
      moments_.add_strip(0, cell_start(low), weights);
    }
  }

  void add_block(const std::vector<BandRow>& band) {
    Index first = band.front().first;
    Index end = first;
    for (const BandRow& row : band) {
      first = std::min(first, row.first);
      end = std::max(end, row.end());
    }
    const Index low = std::min(std::max<Index>(first - 1, 0) / compression_.cell, cells_);
    const Index high = std::min(ceil_div(end - 1, compression_.cell), cells_);
    if (low < high) {
      first = std::min(first, cell_start(low));
      end = std::max(end, cell_start(high));
    }
    Weights weights = Weights::Zero(width, end - first);
    for (Index i = 0; const BandRow& row : band) {
      weights.row(i++).segment(row.first - first, row.weights.size()) = row.weights;
    }
    filter_.begin_block();
    if (low < high) summarise(weights, first, low, high);
    add_runs(0, first, weights);
  }

  // Moves the best-fitting cells from `weights` to their moments, while the tolerance lasts.
  void summarise(Weights& weights, Index first, Index low, Index high) {
    const auto [size, count, tolerance] = compression_;
    const auto cell = [&, length = size](Index i) {
      return weights.middleCols(cell_start(low + i) - first, length);
    };
    Weights fits = Weights::Zero(width, (high - low) * count);
    std::vector<std::pair<double, Index>> errors;
    for (Index i = 0; i < high - low; ++i) {
      auto fit = fits.middleCols(i * count, count);
      Eigen::Array<double, width, 1> error = Eigen::Array<double, width, 1>::Zero();
      for (Index x = 0; x < size; ++x) {
        for (Index j = 0; j < count; ++j) fit.col(j) += basis_(x, j) * cell(i).col(x);
      }
      for (Index x = 0; x < size; ++x) {
        Eigen::Array<double, width, 1> rest = cell(i).col(x);
        for (Index j = 0; j < count; ++j) rest -= basis_(x, j) * fit.col(j);
        error += rest.abs();
      }
      errors.emplace_back(error.maxCoeff(), i);
    }
    std::sort(errors.begin(), errors.end());
    double spent = 0;
    for (const auto& [error, i] : errors) {
      spent += error;
      if (spent <= tolerance) {
        cell(i).setZero();
      } else {
        fits.middleCols(i * count, count).setZero();
      }
    }
    add_runs(1, low * count, fits);
  }

  void add_runs(int source, Index first, const Weights& weights) {
    for (Index begin = 0; begin < weights.cols(); ++begin) {
      Index end = begin;
      while (end < weights.cols() && weights.col(end).abs().sum() > 1e-20) ++end;
      if (end > begin)
        filter_.add_strip(source, first + begin, weights.middleCols(begin, end - begin));
      begin = end;
    }
  }

  Blocks filter_;
  Blocks moments_;
  Compression compression_;
  Index cells_ = 0;
  Eigen::ArrayXXd basis_;
};

}  // namespace percept::detail
