// The definitions of solution.hpp.
#pragma once

#include <percept/solvers/solution.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
void ScaledData<T>::assign(const Image<T>& values) {
  scale = values.abs().maxCoeff();
  b = flatten(values) / (scale > 0 ? scale : 1);
}

template <Real T>
Vector<T> ScaledData<T>::start(const Vector<T>& guess, Index size) const {
  require_length("start", guess, size);
  require_finite("start", guess);
  return guess / (scale > 0 ? scale : 1);
}

template <Real T>
Solution<T> ScaledData<T>::finish(Solution<T> solution) const {
  if (scale > 0) solution.x *= scale;
  if (!all_finite(solution.x) || !is_finite(solution.residual)) {
    throw NumericalError("the solver diverged; check the operator with adjoint_error()");
  }
  if (solution.stop == StopReason::max_iterations) {
    solution.warning = "the solver had not converged at its last iteration; raise max_iterations";
    solution.warning_code = codes::not_converged;
  } else if (solution.stop == StopReason::bound_unreachable) {
    solution.warning = "no answer was found within residual_bound";
    solution.warning_code = codes::out_of_reach;
  }
  return solution;
}

template <Real T>
double operator_norm(const OperatorRef<T>& op, int iterations) {
  Random random(1);
  Vector<T> x = random_vector<T>(op.cols(), random).normalized();
  double norm = 0;
  for (int i = 0; i < iterations; ++i) {
    const Vector<T> y = op.apply(x);
    const double size = wide_norm(y);
    if (size == 0) return 0;
    x = op.adjoint(y / T(size));
    norm = wide_norm(x);
    if (!(norm > 0 && is_finite(norm))) {
      throw NumericalError(
          "the operator returns NaN, or its adjoint is wrong; see adjoint_error()");
    }
    x /= T(norm);
  }
  return norm;
}

}  // namespace percept::inline PERCEPT_ABI::detail
