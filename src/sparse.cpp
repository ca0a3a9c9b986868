#include <percept/core/linear_operator.ipp>
#include <percept/solvers/l1.ipp>
#include <percept/solvers/omp.ipp>
#include <percept/solvers/solution.ipp>
#include <percept/solvers/total_variation.ipp>

#include "instantiate.hpp"

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define PERCEPT_SOLVERS(T)                                                                        \
  template Solution<T> Omp::run(const detail::OperatorRef<T>&, const detail::ScaledData<T>&,      \
                                const Progress&) const;                                           \
  template Solutions<T> Omp::run_many(const detail::OperatorRef<T>&, const Matrix<T>&,            \
                                      const Progress&) const;                                     \
  template Solution<T> L1::run(const Vector<T>&, const detail::OperatorRef<T>&,                   \
                               const detail::ScaledData<T>&, const Progress&) const;              \
  template Solutions<T> L1::run_many(const Matrix<T>*, const detail::OperatorRef<T>&,             \
                                     const Matrix<T>&, const Progress&) const;                    \
  template Solutions<T> L1::run_path(const detail::OperatorRef<T>&, const detail::ScaledData<T>&, \
                                     const std::vector<double>&, const Progress&) const;          \
  template Solution<T> TotalVariation::iterate(const Vector<T>*, const detail::OperatorRef<T>&,   \
                                               const detail::ScaledData<T>&, Index, Index,        \
                                               const Progress&) const
// NOLINTEND(bugprone-macro-parentheses)

namespace percept {

PERCEPT_CLASS(SparseOperator);
PERCEPT_FUNCTION(detail::adjoint_gap);
PERCEPT_FUNCTION(detail::operator_norm);
template struct detail::ScaledData<float>;
template struct detail::ScaledData<double>;
PERCEPT_SOLVERS(float);
PERCEPT_SOLVERS(double);

}  // namespace percept
