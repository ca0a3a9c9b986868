/// \file
/// What the solvers of A x = b return, and the concepts that they meet.
#pragma once

#include <percept/core/detail/bindings.hpp>
#include <percept/core/linear_operator.hpp>
#include <percept/core/notice.hpp>
#include <percept/core/progress.hpp>

namespace percept::inline PERCEPT_ABI {

/// Why a solver stopped.
enum class StopReason {
  converged,          ///< The conditions of optimality hold, or for OMP the residual is gone.
  max_iterations,     ///< It ran out of iterations.
  max_atoms,          ///< OMP chose as many columns as it was allowed.
  no_useful_atom,     ///< What is left of b lies outside the span of the columns.
  bound_unreachable,  ///< No x that was found brings the residual under the bound.
};

/// The reason's name.
constexpr std::string_view to_string(StopReason reason) {
  constexpr std::string_view names[] = {"converged", "max_iterations", "max_atoms",
                                        "no_useful_atom", "bound_unreachable"};
  return names[int(reason)];
}

/// An answer to A x = b.
template <Real T>
struct Solution {
  Vector<T> x;                              ///< The answer.
  StopReason stop = StopReason::converged;  ///< Why the solver stopped.
  Index iterations = 0;                     ///< Steps taken, or atoms chosen.
  double residual = 0;                      ///< |A x - b| / |b|, and 0 if b is 0.
  std::string_view warning{};       ///< Why to doubt the answer; empty if there is no reason.
  std::string_view warning_code{};  ///< Its kind, from `codes`.
  /// From L1: the duality gap over the objective, which is thus within this share of its minimum.
  /// Where a penalty is 0, it is only an estimate.
  std::optional<double> gap{};

  /// What a structured binding takes.
  using Bound =
      detail::Members<&Solution::x, &Solution::stop, &Solution::iterations, &Solution::residual>;

  /// One of those four.
  template <std::size_t I>
  auto& get() & {
    return percept::get<I>(*this);
  }
  /// \cond
  template <std::size_t I>
  const auto& get() const& {
    return percept::get<I>(*this);
  }
  template <std::size_t I>
  auto&& get() && {
    return std::move(get<I>());
  }
  /// \endcond
};

/// Answers to several problems with one A. Each list has an entry for each.
template <Real T>
struct Solutions {
  Matrix<T> x;                      ///< A column for each.
  std::vector<StopReason> stops{};  ///< Why the solver stopped.
  std::vector<Index> iterations{};  ///< Steps taken, or atoms chosen.
  std::vector<double> residuals{};  ///< As in Solution.
  std::vector<double> gaps{};       ///< Likewise; empty from OMP.
  std::string_view warning{};       ///< The first that any of them has.
  std::string_view warning_code{};  ///< Its kind, from `codes`.
};

/// `solve(op, b)` finds a sparse x with op x close to b, and may take a Progress after `b`.
template <class S, class T, class A = SparseOperator<T>>
concept SparseSolverOf =
    LinearOperatorOf<A, T> && requires(const S& solver, const A& op, const Vector<T>& b) {
      { solver.solve(op, b) } -> std::same_as<Solution<T>>;
    };

/// A SparseSolverOf float or double.
template <class S>
concept SparseSolver = SparseSolverOf<S, float> || SparseSolverOf<S, double>;

/// `decode(op, b, rows, cols)` finds the flattened image that `op` took to `b`, and may take a
/// Progress after `cols`.
template <class D, class T, class A = SparseOperator<T>>
concept DecoderOf = LinearOperatorOf<A, T> &&
                    requires(const D& decoder, const A& op, const Vector<T>& b, Index size) {
                      { decoder.decode(op, b, size, size) } -> std::same_as<Solution<T>>;
                    };

/// A DecoderOf float or double.
template <class D>
concept Decoder = DecoderOf<D, float> || DecoderOf<D, double>;

namespace detail {

/// The Euclidean norm, summed in double so that float data of any scale is safe.
template <ImageLike E>
double wide_norm(const E& values) {
  return values.matrix().template cast<double>().norm();
}

/// `b` at unit size, so that no solver's arithmetic depends on the units of the data.
template <Real T>
struct ScaledData {
  Vector<T> b;
  T scale = 0;

  template <ImageLike E>
  ScaledData(const E& data, Index rows, Index cols) {
    require_size(rows, cols);
    require_length("b", data, rows);
    assign(checked_image(data, "b"));
  }

  void assign(const Image<T>& values);

  /// A starting guess in these units.
  Vector<T> start(const Vector<T>& guess, Index size) const;

  /// In the units of the data, and with a warning if it fell short.
  Solution<T> finish(Solution<T> solution) const;
};

/// A right-hand side in each column.
template <ImageLike E>
Matrix<ScalarOf<E>> checked_signals(const E& signals, Index rows, Index cols) {
  require_size(rows, cols);
  require_within("the rows of b", signals.rows(), rows, rows);
  Matrix<ScalarOf<E>> values = signals;
  require_finite("b", values);
  return values;
}

/// The largest singular value, by power iteration: a slight underestimate.
template <Real T>
double operator_norm(const OperatorRef<T>& op, int iterations = 20);

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/solvers/solution.ipp>
#endif
