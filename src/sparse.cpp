#include <percept/core/linear_operator.ipp>
#include <percept/solvers/l1.ipp>
#include <percept/solvers/omp.ipp>
#include <percept/solvers/solution.ipp>
#include <percept/solvers/total_variation.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_CLASS(SparseOperator);
PERCEPT_FUNCTION(detail::adjoint_gap);
PERCEPT_FUNCTION(detail::operator_norm);
template struct detail::ScaledData<float>;
template struct detail::ScaledData<double>;
template Solution<float> Omp::pursue(const detail::OperatorRef<float>&, const Vector<float>&,
                                     const Progress&) const;
template Solution<double> Omp::pursue(const detail::OperatorRef<double>&, const Vector<double>&,
                                      const Progress&) const;
template Solution<float> L1::run(const Vector<float>&, const detail::OperatorRef<float>&,
                                 const detail::ScaledData<float>&, const Progress&) const;
template Solution<double> L1::run(const Vector<double>&, const detail::OperatorRef<double>&,
                                  const detail::ScaledData<double>&, const Progress&) const;
template Solution<float> TotalVariation::iterate(const Vector<float>*,
                                                 const detail::OperatorRef<float>&,
                                                 const detail::ScaledData<float>&, Index, Index,
                                                 const Progress&) const;
template Solution<double> TotalVariation::iterate(const Vector<double>*,
                                                  const detail::OperatorRef<double>&,
                                                  const detail::ScaledData<double>&, Index, Index,
                                                  const Progress&) const;

}  // namespace percept
