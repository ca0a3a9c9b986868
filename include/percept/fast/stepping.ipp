// The definitions of stepping.hpp.
#pragma once

#include <percept/fast/simd.hpp>
#include <percept/fast/stepping.hpp>

namespace percept::inline PERCEPT_ABI::detail {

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

PERCEPT_INLINE StepNorms step_columns(Index cols,
                                      const std::function<StepNorms(Index, Index)>& step) {
  List<StepNorms> parts(std::size_t(ceil_div(cols, stepping_chunk)));
  parallel_chunks(cols, stepping_chunk, [&](Index first, Index length) {
    parts[std::size_t(first / stepping_chunk)] = step(first, length);
  });
  StepNorms norms;
  for (const StepNorms& part : parts) norms += part;
  return norms;
}

}  // namespace percept::inline PERCEPT_ABI::detail
