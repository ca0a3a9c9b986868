// An operator as the sparse solvers use it: a survey of all its columns, and then a few of them.
#pragma once

#include <optional>
#include <percept/fast/pursuit/columns.hpp>
#include <percept/fast/pursuit/sketch.hpp>
#include <span>

namespace percept::inline PERCEPT_ABI::detail {

/// Threads may share one that is dense().
class Atoms {
 public:
  template <Real T>
  explicit Atoms(const OperatorRef<T>& op)
      : rows_(op.rows()), cols_(op.cols()), matrix_(op.entries()), single_(std::same_as<T, float>) {
    if (dense()) {
      single_ = matrix_.single;
      measure();
      return;
    }
    adjoint_ = [&op](const Vector<double>& r) -> Vector<double> {
      return op.adjoint(r.template cast<T>()).template cast<double>();
    };
    column_ = [&op](Index j, void* out) {
      const Vector<T> column = op.column(j);
      require_finite("the operator's output", column);
      std::copy_n(column.data(), column.size(), static_cast<T*>(out));
    };
    lengths_.setOnes(cols_);
    errors_.setZero(cols_);
  }

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  bool dense() const { return matrix_.data != nullptr; }
  const DenseView& matrix() const { return matrix_; }
  /// Whether its columns hold floats.
  bool single() const { return single_; }
  /// Roughly, and all 1 unless it is dense.
  const Vector<double>& lengths() const { return lengths_; }

  /// A' r
  Vector<double> adjoint(const Vector<double>& r) const {
    Vector<double> pulls = dense() ? matrix_.adjoint(r) : adjoint_(r);
    require_finite("the operator's output", pulls);
    return pulls;
  }

  /// The same for each column r of `residuals`, to within errors() |r|.
  Matrix<double> survey(const Matrix<double>& residuals) const {
    if (sketch_) return sketch_->adjoint(residuals);
    Matrix<double> pulls(cols_, residuals.cols());
    for (Index k = 0; k < pulls.cols(); ++k) pulls.col(k) = adjoint(residuals.col(k));
    return pulls;
  }
  const Vector<double>& errors() const { return errors_; }

  /// How many residuals a survey takes at most. More than one pays if the sketch is out of cache.
  Index batch() const { return sketch_ && rows_ * cols_ > 250000 ? Sketch::batch : 1; }

  /// Writes the columns `wanted`, which rise, to `places`. `S` is as single() says.
  template <Real S>
  void copy(std::span<const Index> wanted, S* const* places) const {
    if (!dense()) {
      for (std::size_t k = 0; k < wanted.size(); ++k) column_(wanted[k], places[k]);
      return;
    }
    gather_columns(static_cast<const S*>(matrix_.data), matrix_.rows, matrix_.stride, wanted,
                   places);
  }

 private:
  void measure() {
    const auto squares = sketch_.emplace(matrix_).squared_lengths();
    if (all_finite(squares.data(), cols_) && squares.maxCoeff() > 1e-20F) {
      lengths_ = squares.cast<double>().cwiseSqrt();
      // Entries under 1e-19 leave no square in float.
      errors_ = sketch_->doubt() * (lengths_.array() + 1e-18 * std::sqrt(rows_));
      return;
    }
    sketch_.reset();
    matrix_.require_finite();
    lengths_ = matrix_.lengths();
    const bool zero =
        lengths_.isZero(0) && matrix_.apply(Vector<double>::LinSpaced(cols_, 1, 2)).isZero(0);
    if (!zero)
      require_within("the length of the longest column", lengths_.maxCoeff(), 1e-120, 1e120);
    errors_.setZero(cols_);
  }

  Index rows_, cols_;
  DenseView matrix_;
  bool single_;
  std::optional<Sketch> sketch_;
  std::function<Vector<double>(const Vector<double>&)> adjoint_;
  std::function<void(Index, void*)> column_;
  Vector<double> lengths_, errors_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
