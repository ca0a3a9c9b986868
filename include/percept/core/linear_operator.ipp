// The definitions of linear_operator.hpp.
#pragma once

#include <percept/core/linear_operator.hpp>
#include <percept/fast/sparse_products.hpp>

namespace percept::inline PERCEPT_ABI {

template <Real T>
SparseOperator<T>::SparseOperator(const SparseMatrix<T>& matrix) {
  detail::require_size(matrix.rows(), matrix.cols());
  detail::require_finite_entries("the matrix", matrix);
  by_row_ = detail::stripes_by_row(matrix);
  by_column_ = detail::stripes_by_column(by_row_, matrix.cols());
  row_sums_.setZero(matrix.rows());
  col_sums_.setZero(matrix.cols());
  for (Index row = 0; row < matrix.rows(); ++row) {
    for (typename SparseMatrix<T>::InnerIterator it(matrix, row); it; ++it) {
      const T size = std::abs(it.value());
      row_sums_[row] += size;
      col_sums_[it.col()] += size;
      largest_ = std::max(largest_, size);
    }
  }
}

template <Real T>
Vector<T> SparseOperator<T>::apply(const Vector<T>& x) const {
  detail::require_length("x", x, cols());
  return detail::row_product(by_row_, x);
}

template <Real T>
Vector<T> SparseOperator<T>::adjoint(const Vector<T>& y) const {
  detail::require_length("y", y, rows());
  return detail::column_product(by_column_, cols(), y);
}

}  // namespace percept::inline PERCEPT_ABI

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
double adjoint_gap(const OperatorRef<T>& op) {
  Random random(1);
  Image<double> products(8, 2);
  for (Index trial = 0; trial < products.rows(); ++trial) {
    const Vector<T> x = random_vector<T>(op.cols(), random);
    const Vector<T> y = random_vector<T>(op.rows(), random);
    products(trial, 0) = op.apply(x).template cast<double>().dot(y.template cast<double>());
    products(trial, 1) = op.adjoint(y).template cast<double>().dot(x.template cast<double>());
  }
  require_finite("the operator's output", products);
  const double gap = (products.col(0) - products.col(1)).abs().maxCoeff();
  return gap == 0 ? 0 : gap / products.abs().maxCoeff();
}

}  // namespace percept::inline PERCEPT_ABI::detail
