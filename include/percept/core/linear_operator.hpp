/// \file
/// Linear operators: anything that multiplies a vector, and its adjoint too.
#pragma once

#include <optional>
#include <percept/core/concepts.hpp>
#include <percept/core/detail/operator_ref.hpp>
#include <percept/core/parallel.hpp>
#include <percept/core/random.hpp>
#include <percept/fast/sparse_layout.hpp>

namespace percept::inline PERCEPT_ABI {

/// A row-major sparse matrix.
template <Real T>
using SparseMatrix = Eigen::SparseMatrix<T, Eigen::RowMajor>;

namespace detail {

template <class A, class T>
concept EigenSparse = requires(const A& matrix) {
  matrix.innerVector(0);
  requires std::same_as<ScalarOf<A>, T>;
} && !ImageLike<A>;

template <class A, class T>
concept EigenDense = ImageLike<A> && requires { requires std::same_as<ScalarOf<A>, T>; };

template <class E>
void require_finite_entries(std::string_view name, const Eigen::SparseCompressedBase<E>& matrix) {
  for (Index line = 0; line < matrix.outerSize(); ++line) {
    for (typename Eigen::SparseCompressedBase<E>::InnerIterator it(matrix, line); it; ++it) {
      if (!is_finite(it.value()))
        throw InvalidArgument(concat(name, " must hold only finite values"));
    }
  }
}

}  // namespace detail

/// An Eigen matrix, dense or sparse, or a type with `rows()`, `cols()`, `apply(x)` and
/// `adjoint(y)`. To make the solvers faster, it may also offer:
///
/// - `column(j)`. If that costs as much as a product, say `static constexpr bool costly_columns`.
/// - `entries()`: a reference to the dense matrix that it stands for, or a map of that, in float or
///   double and stored either way.
/// - `largest_entry()`, `absolute_row_sums()` and `absolute_col_sums()`, as SparseOperator has
/// them.
template <class A, class T>
concept LinearOperatorOf = Real<T> && (detail::MatrixFree<std::remove_cvref_t<A>, T> ||
                                       detail::EigenSparse<std::remove_cvref_t<A>, T> ||
                                       detail::EigenDense<std::remove_cvref_t<A>, T>);

/// A LinearOperatorOf float or double.
template <class A>
concept LinearOperator = LinearOperatorOf<A, float> || LinearOperatorOf<A, double>;

/// A copy of a sparse matrix, laid out for fast products in both directions. A LinearOperator.
template <Real T>
class SparseOperator {
 public:
  /// \throws InvalidArgument if an entry is not finite.
  explicit SparseOperator(const SparseMatrix<T>& matrix);

  Index rows() const { return row_sums_.size(); }  ///< Length of a result of apply().
  Index cols() const { return col_sums_.size(); }  ///< Length of its argument.

  /// A x
  Vector<T> apply(const Vector<T>& x) const;
  /// A' y
  Vector<T> adjoint(const Vector<T>& y) const;

  /// In magnitude.
  T largest_entry() const { return largest_; }
  /// |A| 1
  Vector<T> absolute_row_sums() const { return row_sums_; }
  /// |A|' 1
  Vector<T> absolute_col_sums() const { return col_sums_; }

 private:
  detail::StripeLists<T> by_row_, by_column_;
  Vector<T> row_sums_, col_sums_;
  T largest_ = 0;
};

namespace detail {

/// `Held` is a matrix, or a reference to one.
template <Real T, class Held>
struct DenseOperator {
  Held matrix;

  Index rows() const { return matrix.rows(); }
  Index cols() const { return matrix.cols(); }
  Vector<T> apply(const Vector<T>& x) const { return matrix.matrix() * x; }
  Vector<T> adjoint(const Vector<T>& y) const { return matrix.matrix().transpose() * y; }
  Vector<T> column(Index j) const { return matrix.col(j); }
  const auto& entries() const { return matrix; }
};

/// `op` with apply() and adjoint(). It refers to an lvalue, and takes over a temporary. A
/// solver that reads every entry anyway leaves `Checked` off, and checks them then.
template <Real T, bool Checked = true, LinearOperatorOf<T> A>
decltype(auto) as_operator(A&& op) {
  using Plain = std::remove_cvref_t<A>;
  if constexpr (EigenSparse<Plain, T>) {
    return SparseOperator<T>(op);
  } else if constexpr (EigenDense<Plain, T>) {
    if constexpr (Checked) require_finite("the matrix", op);
    constexpr bool stored =
        std::is_lvalue_reference_v<A> && (Plain::Flags & Eigen::DirectAccessBit) != 0;
    return DenseOperator<T, std::conditional_t<stored, const Plain&, Matrix<T>>>{
        std::forward<A>(op)};
  } else if constexpr (std::is_lvalue_reference_v<A>) {
    return std::as_const(op);
  } else {
    return Plain(std::forward<A>(op));
  }
}

template <Real T>
Vector<T> random_vector(Index size, Random& random) {
  Vector<T> vector(size);
  for (T& value : vector) value = T(random.uniform(-1, 1));
  return vector;
}

template <Real T>
double adjoint_gap(const OperatorRef<T>& op);

}  // namespace detail

/// The LinearOperator `left` * `right`; see product().
template <Real T, class Left, class Right>
struct Product {
  Left left;    ///< Applied second.
  Right right;  ///< Applied first.

  static constexpr bool costly_columns = true;  ///< Each takes a product.

  Index rows() const { return left.rows(); }   ///< Those of `left`.
  Index cols() const { return right.cols(); }  ///< Those of `right`.
  /// A x
  Vector<T> apply(const Vector<T>& x) const {
    detail::require_length("x", x, cols());
    return left.apply(detail::forward(right, x));
  }
  /// A' y
  Vector<T> adjoint(const Vector<T>& y) const {
    detail::require_length("y", y, rows());
    return right.adjoint(detail::backward(left, y));
  }
  /// Column `j` of A.
  Vector<T> column(Index j) const {
    detail::require_within("j", j, 0, cols() - 1);
    return left.apply(detail::column<T>(right, j));
  }
};

/// `left` * `right`, never formed. It keeps temporaries, and may refer to other arguments.
template <Real T, LinearOperatorOf<T> Left, LinearOperatorOf<T> Right>
auto product(Left&& left, Right&& right) {
  detail::require_within("the rows of the right operator", right.rows(), left.cols(), left.cols());
  return Product<T, decltype(detail::as_operator<T>(std::declval<Left>())),
                 decltype(detail::as_operator<T>(std::declval<Right>()))>{
      detail::as_operator<T>(std::forward<Left>(left)),
      detail::as_operator<T>(std::forward<Right>(right))};
}

/// A Basis as the LinearOperator from coefficients to a flattened image.
template <Real T, BasisOf<T> B>
class BasisOperator {
 public:
  static constexpr bool costly_columns = true;  ///< Each takes about as long as a transform.

  /// For images of `rows` x `cols`.
  BasisOperator(const B& basis, Index rows, Index cols)
      : basis_(prepared<T>(basis, {1, rows, cols})), image_{rows, cols} {
    detail::require_size(rows, cols);
    const Image<T> coefficients = basis_.analyze(Image<T>(Image<T>::Zero(rows, cols)));
    coefficients_ = {coefficients.rows(), coefficients.cols()};
  }

  Index rows() const { return image_.row * image_.col; }                ///< Pixels.
  Index cols() const { return coefficients_.row * coefficients_.col; }  ///< Coefficients.

  /// Synthesis.
  Vector<T> apply(const Vector<T>& x) const {
    const Image<T> image = basis_.synthesize(unflatten(x, coefficients_));
    return flatten(image);
  }
  /// Analysis.
  Vector<T> adjoint(const Vector<T>& y) const {
    const Image<T> coefficients = basis_.analyze(unflatten(y, image_));
    return flatten(coefficients);
  }

  /// One basis function.
  Vector<T> column(Index j) const {
    detail::require_within("j", j, 0, cols() - 1);
    if constexpr (requires { basis_.atom(j); }) {
      const Image<T> image = basis_.atom(j);
      return flatten(image);
    } else {
      return apply(Vector<T>::Unit(cols(), j));
    }
  }

 private:
  static Image<T> unflatten(const Vector<T>& vector, Pixel size) {
    detail::require_length("the argument", vector, size.row * size.col);
    return Image<T>::Map(vector.data(), size.row, size.col);
  }

  std::remove_cvref_t<decltype(prepared<T>(std::declval<const B&>(), Shape{}))> basis_;
  Pixel image_;
  Pixel coefficients_;
};

/// `basis` as an operator, for images of `rows` x `cols`.
template <Real T, BasisOf<T> B>
BasisOperator<T, B> basis_operator(const B& basis, Index rows, Index cols) {
  return {basis, rows, cols};
}

static_assert(LinearOperator<Matrix<float>> && LinearOperator<SparseMatrix<double>> &&
              LinearOperator<SparseOperator<float>>);

/// How far `adjoint` is from the adjoint of `apply`: |<A x, y> - <x, A' y>| over seeded random
/// vectors, relative to the size of those products. A right one gives rounding errors (about 1e-6
/// in float, 1e-15 in double), and a wrong one the order of its relative error.
template <Real T, LinearOperatorOf<T> A>
double adjoint_error(const A& matrix) {
  return detail::adjoint_gap(detail::OperatorRef<T>(detail::as_operator<T>(matrix)));
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/core/linear_operator.ipp>
#endif
