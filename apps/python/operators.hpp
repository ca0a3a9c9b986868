// What Python hands a solver for A: arrays, our own operators, the user's, and products of them.
#pragma once

#include <percept/core/linear_operator.hpp>

#include "python/parts.hpp"

#pragma GCC visibility push(hidden)
namespace binding {

using AnyOperator = percept::detail::OperatorRef<double>;

/// An operator of any type, kept alive.
struct OwnedOperator {
  template <percept::LinearOperatorOf<double> A>
  static OwnedOperator of(A op) {
    const auto owner = std::make_shared<const A>(std::move(op));
    return {owner, AnyOperator(*owner)};
  }

  std::shared_ptr<const void> owner;
  AnyOperator op;
};

/// NumPy's own memory, stored by rows or by columns.
template <percept::Real S>
class ArrayOperator {
 public:
  explicit ArrayOperator(py::buffer_info buffer) : buffer_(std::move(buffer)) {}

  auto entries() const {
    using Stride = Eigen::Stride<Eigen::Dynamic, Eigen::Dynamic>;
    const auto step = [&](std::size_t axis) {
      return buffer_.shape[axis] > 1 ? buffer_.strides[axis] / buffer_.itemsize : 1;
    };
    return Eigen::Map<const percept::Matrix<S>, 0, Stride>(
        static_cast<const S*>(buffer_.ptr), rows(), cols(), Stride(step(1), step(0)));
  }

  Index rows() const { return buffer_.shape[0]; }
  Index cols() const { return buffer_.shape[1]; }
  Doubles apply(const Doubles& x) const { return view().apply(x); }
  Doubles adjoint(const Doubles& y) const { return view().adjoint(y); }
  Doubles column(Index j) const { return view().column(j); }

 private:
  percept::detail::DenseView view() const { return percept::detail::DenseView::of(entries()); }

  py::buffer_info buffer_;
};

/// From (rows, cols, product, adjoint product).
class GuestOperator {
 public:
  GuestOperator(Caller& caller, const py::tuple& parts)
      : caller_(caller),
        rows_(parts[0].cast<Index>()),
        cols_(parts[1].cast<Index>()),
        apply_(parts[2]),
        adjoint_(parts[3]) {}

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  Doubles apply(const Doubles& x) const { return multiply(apply_, x); }
  Doubles adjoint(const Doubles& y) const { return multiply(adjoint_, y); }

 private:
  Doubles multiply(const py::object& function, Doubles vector) const {
    caller_.call([&] {
      vector =
          to_vector(interpreter::call(function, py::make_tuple(from_vector(std::move(vector)))));
    });
    return vector;
  }

  Caller& caller_;
  Index rows_, cols_;
  py::object apply_, adjoint_;
};

/// From a list of (factor, whether it is transposed), whose sizes fit. A factor is an
/// OwnedOperator, an array, or a tuple for GuestOperator. It is made and destroyed with the GIL.
class OperatorChain {
 public:
  static constexpr bool costly_columns = true;

  OperatorChain(Caller& caller, const py::list& factors) {
    for (const py::handle& pair : factors) {
      const py::object factor = pair[py::int_(0)];
      guests_ = guests_ || py::isinstance<py::tuple>(factor);
      factors_.push_back({own(caller, factor), pair[py::int_(1)].cast<bool>()});
    }
    if (alone()) return;
    for (const Factor& factor : factors_) factor.op.entries().require_finite();
  }

  /// Whether it calls Python.
  bool guests() const { return guests_; }
  /// A lone factor keeps what it offers.
  AnyOperator whole() const { return alone() ? factors_[0].op : AnyOperator(*this); }

  Index rows() const { return side(factors_.front(), true); }
  Index cols() const { return side(factors_.back(), false); }
  Doubles apply(const Doubles& x) const { return through(x, factors_.size()); }

  Doubles adjoint(Doubles y) const {
    for (const Factor& f : factors_) y = f.transposed ? f.op.apply(y) : f.op.adjoint(y);
    return y;
  }

  Doubles column(Index j) const {
    if (factors_.back().transposed) return apply(Doubles::Unit(cols(), j));
    return through(factors_.back().op.column(j), factors_.size() - 1);
  }

 private:
  struct Factor : OwnedOperator {
    bool transposed;
  };

  static OwnedOperator own(Caller& caller, const py::object& factor) {
    if (py::isinstance<OwnedOperator>(factor)) return factor.cast<OwnedOperator>();
    if (py::isinstance<py::tuple>(factor)) return OwnedOperator::of(GuestOperator(caller, factor));
    py::buffer_info buffer = py::buffer(factor).request();
    if (buffer.itemsize == 4) return OwnedOperator::of(ArrayOperator<float>(std::move(buffer)));
    return OwnedOperator::of(ArrayOperator<double>(std::move(buffer)));
  }

  static Index side(const Factor& f, bool left) {
    return left != f.transposed ? f.op.rows() : f.op.cols();
  }

  bool alone() const { return factors_.size() == 1 && !factors_[0].transposed; }

  /// Applies the first `count` factors.
  Doubles through(Doubles x, std::size_t count) const {
    while (count-- > 0) {
      const Factor& f = factors_[count];
      x = f.transposed ? f.op.adjoint(x) : f.op.apply(x);
    }
    return x;
  }

  std::vector<Factor> factors_;
  bool guests_ = false;
};

}  // namespace binding
#pragma GCC visibility pop
