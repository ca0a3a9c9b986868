// The definitions of linear_operator.hpp.
#pragma once

#include <percept/core/linear_operator.hpp>
#include <percept/fast/pursuit/columns.hpp>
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

/// The inner product of each line with `v`, if it is to go `along` them; else their sum by `v`.
inline Vector<double> line_product(const DenseView& matrix, const Vector<double>& v, bool along) {
  require_length("the argument", v, along ? matrix.length() : matrix.lines());
  Vector<double> out = Vector<double>::Zero(along ? matrix.lines() : matrix.length());
  matrix.visit([&](const auto* data) {
    const auto line = [&](Index i) { return data + i * matrix.stride; };
    if (along) return dot_each(out.size(), line, v.data(), v.size(), out.data());
    subtract_columns(
        v.size(), line, [&](Index i) { return -v[i]; }, out.data(), out.data(), out.size());
  });
  return out;
}

PERCEPT_INLINE Vector<double> DenseView::apply(const Vector<double>& x) const {
  return line_product(*this, x, by_rows);
}

PERCEPT_INLINE Vector<double> DenseView::adjoint(const Vector<double>& y) const {
  return line_product(*this, y, !by_rows);
}

PERCEPT_INLINE Vector<double> DenseView::column(Index j) const {
  Vector<double> out(rows);
  visit([&](const auto* values) {
    for (Index i = 0; i < rows; ++i)
      out[i] = by_rows ? values[i * stride + j] : values[j * stride + i];
  });
  return out;
}

PERCEPT_INLINE Vector<double> DenseView::lengths() const {
  Vector<double> squares = Vector<double>::Zero(cols);
  visit([&]<Real S>(const S* values) {
    for (Index i = 0; i < lines(); ++i, values += stride) {
      if (by_rows) {
        squares += Vector<S>::Map(values, cols).template cast<double>().cwiseAbs2();
      } else {
        squares[i] = squared_length(values, rows);
      }
    }
  });
  return squares.cwiseSqrt();
}

PERCEPT_INLINE void DenseView::require_finite() const {
  visit([&](const auto* values) {
    for (Index i = 0; i < lines(); ++i, values += stride) {
      if (all_finite(values, length())) continue;
      const Index k = std::find_if_not(values, values + length(), is_finite) - values;
      reject_value("the matrix", values[k], by_rows ? Pixel{i, k} : Pixel{k, i});
    }
  });
}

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
