// A sparse matrix in slices of one packet of rows (the SELL format), so that its product with a
// vector runs on whole packets however short the rows are.
#pragma once

#include <Eigen/SparseCore>
#include <percept/core/detail/simd.hpp>
#include <percept/core/parallel.hpp>

namespace percept::detail {

template <Real T>
class SlicedMatrix {
 public:
  explicit SlicedMatrix(const Eigen::SparseMatrix<T, Eigen::RowMajor>& matrix)
      : rows_(matrix.rows()) {
    for (Index first = 0; first < rows_; first += lanes) {
      Index longest = 0;
      for (Index row = first; row < std::min(first + lanes, rows_); ++row) {
        longest = std::max(longest, matrix.innerVector(row).nonZeros());
      }
      starts_.push_back(starts_.back() + longest * lanes);
    }
    columns_.setZero(starts_.back());
    values_.setZero(starts_.back());
    for (Index row = 0; row < rows_; ++row) {
      Index at = starts_[std::size_t(row / lanes)] + row % lanes;
      for (typename Eigen::SparseMatrix<T, Eigen::RowMajor>::InnerIterator it(matrix, row); it;
           ++it, at += lanes) {
        columns_[at] = it.index();
        values_[at] = it.value();
      }
    }
  }

  Index rows() const { return rows_; }
  T largest() const { return values_.size() == 0 ? 0 : values_.cwiseAbs().maxCoeff(); }

  Vector<T> times(const Vector<T>& x) const {
    return reduce_rows([data = x.data()](Packet sum, const T* values, const int* columns) {
      return simd::pmadd(simd::ploadu<Packet>(values), simd::gather(data, columns), sum);
    });
  }

  Vector<T> absolute_sums() const {
    return reduce_rows([](Packet sum, const T* values, const int* /*columns*/) {
      return simd::padd(sum, simd::pabs(simd::ploadu<Packet>(values)));
    });
  }

 private:
  using Packet = simd::Packet<T>;
  static constexpr Index lanes = simd::lanes<T>;

  Vector<T> reduce_rows(const auto& add) const {
    Vector<T> result(rows_);
    parallel_chunks(rows_, 1 << 14, [&](Index first, Index count) {
      const T* const values = values_.data();
      const int* const columns = columns_.data();
      const Index* start = starts_.data() + first / lanes;
      for (Index row = first; row < first + count; row += lanes, ++start) {
        Packet sum = simd::pset1<Packet>(T(0));
        for (Index at = start[0]; at < start[1]; at += lanes)
          sum = add(sum, values + at, columns + at);
        if (row + lanes <= rows_) {
          simd::pstoreu(&result[row], sum);
        } else {
          T tail[std::size_t(lanes)];
          simd::pstoreu(tail, sum);
          std::copy_n(tail, rows_ - row, &result[row]);
        }
      }
    });
    return result;
  }

  Index rows_;
  std::vector<Index> starts_{0};
  Eigen::VectorXi columns_;
  Vector<T> values_;
};

}  // namespace percept::detail
