// The definitions of linear_operator.hpp.
#pragma once

#include <percept/core/linear_operator.hpp>

namespace percept {

template <Real T>
SparseOperator<T>::SparseOperator(const SparseMatrix<T>& matrix)
    : forward_(matrix), backward_(SparseMatrix<T>(matrix.transpose())) {
  detail::require_size(matrix.rows(), matrix.cols());
  detail::require_finite_entries("the matrix", matrix);
}

template <Real T>
Vector<T> SparseOperator<T>::apply(const Vector<T>& x) const {
  detail::require_length("x", x, cols());
  return forward_.times(x);
}

template <Real T>
Vector<T> SparseOperator<T>::adjoint(const Vector<T>& y) const {
  detail::require_length("y", y, rows());
  return backward_.times(y);
}

template <Real T>
T SparseOperator<T>::largest_entry() const {
  return forward_.largest();
}

template <Real T>
Vector<T> SparseOperator<T>::absolute_row_sums() const {
  return forward_.absolute_sums();
}

template <Real T>
Vector<T> SparseOperator<T>::absolute_col_sums() const {
  return backward_.absolute_sums();
}

}  // namespace percept

namespace percept::detail {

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

}  // namespace percept::detail
