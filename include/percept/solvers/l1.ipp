// The definitions of l1.hpp.
#pragma once

#include <percept/solvers/l1.hpp>

namespace percept {

PERCEPT_INLINE L1::L1(L1Options options) : options_(std::move(options)) {
  detail::require_at_least("lambda", options_.lambda, 0);
  detail::require_finite("weights", options_.weights);
  if (options_.weights.size() > 0)
    detail::require_at_least("a weight", options_.weights.minCoeff(), 0);
  detail::require_at_least("residual_bound", options_.residual_bound.value_or(0), 0);
  detail::require_at_least("max_iterations", options_.max_iterations, 1);
  detail::require_at_least("tolerance", options_.tolerance, 0);
  detail::require_positive("norm", options_.norm.value_or(1));
}

template <Real T>
Solution<T> L1::run(const Vector<T>& start, const detail::OperatorRef<T>& op,
                    const detail::ScaledData<T>& data, const Progress& progress) const {
  Solution<T> result{data.start(start, op.cols())};
  Vector<T> penalty = Vector<T>::Ones(op.cols());
  if (options_.weights.size() > 0) {
    detail::require_length("weights", options_.weights, op.cols());
    penalty = options_.weights.template cast<T>();
  }
  const Vector<T> correlation = op.adjoint(data.b);
  detail::require_finite("the operator's output", correlation);
  if (correlation.isZero(0) || options_.residual_bound.value_or(0) >= 1) {
    const double residual = data.scale > 0 ? 1 : 0;
    const bool met = residual <= options_.residual_bound.value_or(1);
    return {Vector<T>::Zero(op.cols()), met ? StopReason::converged : StopReason::bound_unreachable,
            0, residual};
  }
  penalty *= correlation.cwiseAbs().maxCoeff();
  double norm = options_.norm ? *options_.norm : 1.01 * detail::operator_norm<T>(op);
  const auto descend = [&](double lambda, Solution<T>& state) {
    fista(op, data.b, Vector<T>(T(lambda) * penalty), norm, state, progress);
  };
  if (options_.residual_bound) {
    search(*options_.residual_bound, descend, result);
  } else {
    descend(options_.lambda, result);
  }
  return data.finish(std::move(result));
}

template <Real T>
void L1::fista(const detail::OperatorRef<T>& op, const Vector<T>& b, const Vector<T>& penalty,
               double& norm, Solution<T>& state, const Progress& progress) const {
  Vector<T>& x = state.x;
  Vector<T> y = x;
  Vector<T> misfit_x = op.apply(x) - b;
  Vector<T> misfit_y = misfit_x;
  const double noise = 30 * double(std::numeric_limits<T>::epsilon() * b.norm());
  double t = 1;
  state.stop = StopReason::max_iterations;
  for (Index i = 0; i < options_.max_iterations && state.stop != StopReason::converged; ++i) {
    report(progress, {"L1", i, options_.max_iterations});
    ++state.iterations;
    const T step = T(1 / (norm * norm));
    Vector<T> next = op.adjoint(misfit_y);
    next = y - step * next;
    next -= next.cwiseMax(-step * penalty).cwiseMin(step * penalty);
    Vector<T> misfit = op.apply(next) - b;
    const auto moved = double((next - y).norm());
    // An underestimated norm shows as a step that changes A x too much.
    if (const auto swing = double((misfit - misfit_y).norm());
        moved > 0 && swing > 1.05 * norm * moved + noise) {
      norm = 1.05 * swing / moved;
      continue;
    }
    if (moved <= options_.tolerance * double(next.norm())) state.stop = StopReason::converged;
    const double before = std::exchange(t, (1 + std::sqrt(1 + 4 * t * t)) / 2);
    const T momentum = T((before - 1) / t);
    y = next + momentum * (next - x);
    misfit_y = misfit + momentum * (misfit - misfit_x);
    x.swap(next);
    misfit_x.swap(misfit);
  }
  state.residual = double(misfit_x.norm() / b.norm());
}

}  // namespace percept
