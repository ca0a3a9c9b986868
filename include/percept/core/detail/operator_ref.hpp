// What the solvers see of an operator: its checked products, and what else it offers.
#pragma once

#include <optional>
#include <percept/core/detail/check.hpp>
#include <percept/core/detail/methods.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <class A, class T>
concept MatrixFree = requires(const A& op, const Vector<T>& vector) {
  { op.rows() } -> std::convertible_to<Index>;
  { op.cols() } -> std::convertible_to<Index>;
  { op.apply(vector) } -> std::convertible_to<Vector<T>>;
  { op.adjoint(vector) } -> std::convertible_to<Vector<T>>;
};

/// A dense matrix of either scalar type, in lines of adjacent entries. It is empty without `data`.
struct DenseView {
  const void* data = nullptr;
  bool single = false;   ///< Floats, not doubles.
  bool by_rows = false;  ///< The lines are rows.
  Index rows = 0;
  Index cols = 0;
  Index stride = 0;  ///< From line to line.

  template <ImageLike E>
  static DenseView of(const E& matrix) {
    const bool by_columns = matrix.rowStride() == 1 || matrix.rows() == 1;
    if (!by_columns && matrix.colStride() != 1 && matrix.cols() != 1) return {};
    return {matrix.data(), std::same_as<ScalarOf<E>, float>,
            !by_columns,   matrix.rows(),
            matrix.cols(), by_columns ? matrix.colStride() : matrix.rowStride()};
  }

  Index lines() const { return by_rows ? rows : cols; }
  Index length() const { return by_rows ? cols : rows; }

  /// Calls `use` with `data`, typed.
  template <class Use>
  void visit(const Use& use) const {
    if (single) return use(static_cast<const float*>(data));
    use(static_cast<const double*>(data));
  }

  Vector<double> apply(const Vector<double>& x) const;
  Vector<double> adjoint(const Vector<double>& y) const;
  Vector<double> column(Index j) const;
  /// Of the columns.
  Vector<double> lengths() const;
  void require_finite() const;
};

/// Products whose length is checked, since the operator may be the user's.
template <Real T, MatrixFree<T> A>
Vector<T> forward(const A& op, const Vector<T>& x) {
  Vector<T> y = op.apply(x);
  require_length("the result of apply()", y, op.rows());
  return y;
}

template <Real T, MatrixFree<T> A>
Vector<T> backward(const A& op, const Vector<T>& y) {
  Vector<T> x = op.adjoint(y);
  require_length("the result of adjoint()", x, op.cols());
  return x;
}

template <class A, class T, class Shortcut>
concept ReplacesApply = Inherits<A, Shortcut> && !requires {
  Method<OwnerOf<Shortcut>, Vector<T>(const Vector<T>&)>::belongs(&A::apply);
};

template <class A, class T>
concept HasColumn = requires(const A& op, Index j) { op.column(j); } &&
                    !requires { requires ReplacesApply<A, T, decltype(&A::column)>; };

template <class A, class T>
concept HasEntries = requires(const A& op) {
  { op.entries() } -> ImageLike;
} && !requires { requires ReplacesApply<A, T, decltype(&A::entries)>; };

template <class A, class T>
concept HasSums = requires(const A& op) {
  { op.largest_entry() } -> std::convertible_to<T>;
  { op.absolute_row_sums() } -> std::convertible_to<Vector<T>>;
  { op.absolute_col_sums() } -> std::convertible_to<Vector<T>>;
} && !requires { requires ReplacesApply<A, T, decltype(&A::absolute_row_sums)>; };

/// The sizes of an operator's entries.
template <Real T>
struct AbsoluteSums {
  T largest;
  Vector<T> rows, cols;
};

template <Real T, MatrixFree<T> A>
Vector<T> column(const A& op, Index j) {
  if constexpr (HasColumn<A, T>) {
    Vector<T> y = op.column(j);
    require_length("the result of column()", y, op.rows());
    return y;
  } else {
    return forward(op, Vector<T>(Vector<T>::Unit(op.cols(), j)));
  }
}

/// Refers to any operator, so that a solver is compiled once for them all.
template <Real T>
class OperatorRef {
 public:
  template <MatrixFree<T> A>
    requires(!std::same_as<A, OperatorRef>)
  explicit OperatorRef(const A& op)
      : op_(&op),
        rows_(op.rows()),
        cols_(op.cols()),
        apply_([](const void* a, const Vector<T>& x) {
          return forward(*static_cast<const A*>(a), x);
        }),
        adjoint_([](const void* a, const Vector<T>& y) {
          return backward(*static_cast<const A*>(a), y);
        }),
        column_([](const void* a, Index j) {
          return detail::column<T>(*static_cast<const A*>(a), j);
        }) {
    cheap_columns_ = HasColumn<A, T> && !requires { requires A::costly_columns; };
    if constexpr (HasEntries<A, T>) {
      using Result = decltype(op.entries());
      static_assert(
          std::is_lvalue_reference_v<Result> ||
              !std::derived_from<Result, Eigen::PlainObjectBase<std::remove_cvref_t<Result>>>,
          "entries() must return a reference or a map, not a copy");
      require_same_size("the result of entries()", {op.entries().rows(), op.entries().cols()},
                        {rows_, cols_});
      entries_ = DenseView::of(op.entries());
      if (entries_.data == nullptr) require_finite("the matrix", op.entries());
    }
    if constexpr (HasSums<A, T>) {
      sums_ = [](const void* erased) {
        const A& a = *static_cast<const A*>(erased);
        return AbsoluteSums<T>{T(a.largest_entry()), a.absolute_row_sums(), a.absolute_col_sums()};
      };
    }
  }

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  Vector<T> apply(const Vector<T>& x) const { return apply_(op_, x); }
  Vector<T> adjoint(const Vector<T>& y) const { return adjoint_(op_, y); }
  Vector<T> column(Index j) const { return column_(op_, j); }
  bool cheap_columns() const { return cheap_columns_; }
  /// Empty unless it offers them. They have not been checked.
  const DenseView& entries() const { return entries_; }

  std::optional<AbsoluteSums<T>> absolute_sums() const {
    if (sums_ == nullptr) return {};
    AbsoluteSums<T> sums = sums_(op_);
    require_length("the result of absolute_row_sums()", sums.rows, rows_);
    require_length("the result of absolute_col_sums()", sums.cols, cols_);
    return sums;
  }

 private:
  const void* op_;
  Index rows_, cols_;
  Vector<T> (*apply_)(const void*, const Vector<T>&);
  Vector<T> (*adjoint_)(const void*, const Vector<T>&);
  Vector<T> (*column_)(const void*, Index);
  AbsoluteSums<T> (*sums_)(const void*) = nullptr;
  DenseView entries_;
  bool cheap_columns_ = false;
};

}  // namespace percept::inline PERCEPT_ABI::detail
