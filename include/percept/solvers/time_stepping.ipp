// The definitions of time_stepping.hpp.
#pragma once

#include <percept/solvers/time_stepping.hpp>

namespace percept::detail {

template <Real T>
void ColumnStepper<T>::advance(T* values, const T* rates, Index at, Index count) {
  using namespace simd;
  const bool whole = whole_;
  const T dt = dt_;
  T* const steps = whole ? steps_ : steps_ + at;
  T* const states = whole ? states_ : states_ + at;
  for_each<T>(count, [&]<class P>(Index i, P /*zero*/) {
    const P step = pmul(pset1<P>(dt), ploadu<P>(rates + i));
    const P value = ploadu<P>(values + i);
    pstoreu(steps + i, padd(ploadu<P>(steps + i), whole ? pmul(step, step) : step));
    pstoreu(states + i, padd(ploadu<P>(states + i), whole ? pmul(value, value) : value));
    pstoreu(values + i, padd(value, step));
  });
}

template <Real T>
StepNorms ColumnStepper<T>::norms() const {
  StepNorms norms;
  for (Index i = 0; i < sums_; ++i) {
    norms.step += whole_ ? steps_[i] : steps_[i] * steps_[i];
    norms.state += whole_ ? states_[i] : states_[i] * states_[i];
  }
  return norms;
}

PERCEPT_INLINE SteppingResult run_steps(Index cols, const std::function<void()>& prepare,
                                        const std::function<StepNorms(Index, Index)>& step,
                                        const SteppingOptions& options, const Progress& progress) {
  validate(options);
  const Index total = options.steps.value_or(options.max_steps);
  std::vector<StepNorms> parts(std::size_t(ceil_div(cols, stepping_chunk)));
  SteppingResult result;
  report(progress, {"stepping", 0, total});
  while (result.iterations < total && (options.steps || !result.converged)) {
    prepare();
    parallel_chunks(cols, stepping_chunk, [&](Index first, Index length) {
      parts[std::size_t(first / stepping_chunk)] = step(first, length);
    });
    ++result.iterations;
    StepNorms norms;
    for (const StepNorms& part : parts) norms = {norms.step + part.step, norms.state + part.state};
    if (!std::isfinite(norms.step + norms.state)) {
      throw NumericalError(concat("the state diverged at step ", result.iterations,
                                  "; try a dt below ", options.dt));
    }
    result.change = norms.step == 0 ? 0 : std::sqrt(norms.step / norms.state);
    result.converged = result.change < options.tolerance;
    report(progress, {"stepping", result.iterations, total});
  }
  const double shortening = std::max(options.tolerance_dt.value_or(0) / options.dt, 1.0);
  result.converged = result.converged && shortening * result.change < options.tolerance;
  return result;
}

}  // namespace percept::detail
