// Between a fine grid and a coarse one over the same rectangle, by tents. Unlike cosines they keep
// an energy positive.
#pragma once

#include <percept/transforms/detail/grids.hpp>

namespace percept::inline PERCEPT_ABI::detail::look {

using BandMatrix = std::vector<BandRow>;

/// Each column of `rows` must be one unbroken run.
inline BandMatrix transposed(const BandMatrix& rows, Index cols) {
  std::vector<std::vector<double>> runs(static_cast<std::size_t>(cols));
  BandMatrix columns(runs.size());
  for (Index i = 0; const BandRow& row : rows) {
    for (Index x = row.first; x < row.end(); ++x) {
      if (runs[std::size_t(x)].empty()) columns[std::size_t(x)].first = i;
      runs[std::size_t(x)].push_back(row.weights[x - row.first]);
    }
    ++i;
  }
  for (std::size_t x = 0; x < runs.size(); ++x)
    columns[x].weights = Eigen::ArrayXd::Map(runs[x].data(), std::ssize(runs[x]));
  return columns;
}

/// Linear interpolation, or where `to` is the fewer, a mean with those weights.
inline BandMatrix tent_rows(Index from, Index to) {
  BandMatrix rows;
  if (to < from) {
    rows = transposed(tent_rows(to, from), to);
    for (BandRow& row : rows) row.weights /= row.weights.sum();
  }
  for (Index i = std::ssize(rows); i < to; ++i) rows.push_back(linear_row(i, from, to));
  return rows;
}

template <Real T>
class Regrid {
 public:
  Regrid(Pixel from, Pixel to)
      : Regrid(tent_rows(from.row, to.row), tent_rows(from.col, to.col), from) {}

  Regrid adjoint() const {
    return {transposed(down_rows_, from_.row), transposed(across_rows_, from_.col), to()};
  }

  Pixel to() const { return {std::ssize(down_rows_), std::ssize(across_rows_)}; }

  Image<T> operator()(const Image<T>& image) const {
    const auto [rows, cols] = to();
    Image<T> out(rows, cols);
    // Going across is the slower, so it is done on the fewer rows.
    if (rows < from_.row) {
      Image<T> half(rows, from_.col);
      down_.apply({image.data(), from_.col}, {half.data(), from_.col}, from_.col);
      across_.apply({half.data(), from_.col}, {out.data(), cols}, rows);
    } else {
      Image<T> half(from_.row, cols);
      across_.apply({image.data(), from_.col}, {half.data(), cols}, from_.row);
      down_.apply({half.data(), cols}, {out.data(), cols}, cols);
    }
    return out;
  }

  /// sum += factor * (*this)(image) in one pass, for a change to a finer grid.
  void add_product(const Image<T>& image, const Image<T>& factor, Image<T>& sum) const {
    Image<T> half(from_.row, sum.cols());
    across_.apply({image.data(), from_.col}, {half.data(), sum.cols()}, from_.row);
    for (Index y = 0; const BandRow& row : down_rows_) {
      const auto first = T(row.weights[0]);
      sum.row(y) +=
          factor.row(y) * (first * half.row(row.first) + (1 - first) * half.row(row.end() - 1));
      ++y;
    }
  }

 private:
  Regrid(BandMatrix down, BandMatrix across, Pixel from)
      : down_rows_(std::move(down)),
        across_rows_(std::move(across)),
        from_(from),
        down_(to().row, [&](Index i) { return down_rows_[std::size_t(i)]; }),
        across_(to().col, [&](Index i) { return across_rows_[std::size_t(i)]; }) {}

  BandMatrix down_rows_, across_rows_;
  Pixel from_;
  AxisFilter<T, Along::down> down_;
  AxisFilter<T, Along::across> across_;
};

}  // namespace percept::inline PERCEPT_ABI::detail::look
