// Euler steps that measure themselves in the same pass.
#pragma once

#include <percept/core/parallel.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline constexpr Index stepping_chunk = 2048;

/// Squared norms of a step, and of the state before it.
struct StepNorms {
  double step = 0, state = 0;

  void operator+=(const StepNorms& other) { *this = {step + other.step, state + other.state}; }
};

/// Takes the steps of up to `stepping_chunk` columns, a piece of a row at a time.
template <Real T>
class ColumnStepper {
 public:
  static constexpr Index piece =
      256;  // Short enough that the temporaries stay in the nearest cache.

  /// The norms are of the `whole` state, or else of its column sums.
  ColumnStepper(double dt, bool whole, Index length)
      : dt_(T(dt)), whole_(whole), sums_(whole_ ? piece : length) {
    std::fill_n(steps_, sums_, T(0));
    std::fill_n(states_, sums_, T(0));
  }

  /// Advances `count` values, which start at column `at`.
  void advance(T* values, const T* rates, Index at, Index count);

  StepNorms norms() const;

 private:
  T dt_;
  bool whole_;
  Index sums_;
  T steps_[stepping_chunk];
  T states_[stepping_chunk];
};

/// Calls `step(first column, count)` in parallel, and adds up what it returns, in order.
StepNorms step_columns(Index cols, const std::function<StepNorms(Index, Index)>& step);

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/fast/stepping.ipp>
#endif
