/// \file
/// Explicit Euler stepping of dx/dt = rate(x), for a fixed time or until the state settles:
///
///     x <- x + dt rate(x),   until |dx| < tolerance |x|.
///
/// That bounds the rate by tolerance / dt. It does not bound the distance to the steady state.
#pragma once

#include <memory>
#include <optional>
#include <percept/core/detail/simd.hpp>
#include <percept/core/parallel.hpp>
#include <percept/core/progress.hpp>

namespace percept {

/// What the stopping rule measures, in the Euclidean norm.
enum class StopOn {
  state,        ///< Every element.
  column_sums,  ///< The sums over rows; for Volume::values(), over channels.
};

/// Options of integrate().
struct SteppingOptions {
  double dt = 0.15;                ///< Length of a step.
  Index max_steps = 50;            ///< Where stepping gives up.
  double tolerance = 0.01;         ///< Stop once a step changes the state by less than this share.
  StopOn stop_on = StopOn::state;  ///< What the tolerance applies to.
  std::optional<Index> steps{};    ///< Take exactly this many steps, with no early stop.
  /// The dt for which the tolerance was set. Any step is small if dt is, so a shorter one counts as
  /// converged only if a step of this length would have met the tolerance too.
  std::optional<double> tolerance_dt{};
};

/// How stepping ended.
struct SteppingResult {
  Index iterations = 0;    ///< Steps taken, the one that met the tolerance included.
  bool converged = false;  ///< Whether the last step met the tolerance.
  double change = 0;       ///< Size of the last step, relative to the state before it.
};

namespace detail {

inline void validate(const SteppingOptions& options) {
  require_positive("dt", options.dt);
  require_at_least("max_steps", options.max_steps, 1);
  require_at_least("tolerance", options.tolerance, 0);
  require_at_least("steps", options.steps.value_or(0), 0);
  require_positive("tolerance_dt", options.tolerance_dt.value_or(1));
}

inline constexpr Index stepping_chunk = 2048;

/// Squared norms of a step, and of the state before it.
struct StepNorms {
  double step = 0, state = 0;
};

/// Takes the steps of up to `stepping_chunk` columns, a piece of a row at a time.
template <Real T>
class ColumnStepper {
 public:
  static constexpr Index piece =
      256;  // Short enough that the temporaries stay in the nearest cache.

  ColumnStepper(const SteppingOptions& options, Index length)
      : dt_(T(options.dt)),
        whole_(options.stop_on == StopOn::state),
        sums_(whole_ ? piece : length) {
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

/// Calls `prepare()`, then `step(first column, count)` in parallel, until the options say stop.
SteppingResult run_steps(Index cols, const std::function<void()>& prepare,
                         const std::function<StepNorms(Index, Index)>& step,
                         const SteppingOptions& options, const Progress& progress);

}  // namespace detail

/// Advances `state` in place.
///
/// `rate()` returns the derivative at the current state, as any array of the same size. A lazy
/// expression is evaluated in the same pass as the step, so it may read the state only element by
/// element; anything that reads neighbours must be evaluated first.
///
/// \throws NumericalError if the state stops being finite.
template <ImageLike State, std::invocable Rate>
  requires ImageLike<std::invoke_result_t<Rate&>>
SteppingResult integrate(State& state, Rate&& rate, const SteppingOptions& options = {},
                         const Progress& progress = {}) {
  using Stepper = detail::ColumnStepper<ScalarOf<State>>;
  using Line = Eigen::Array<ScalarOf<State>, 1, Eigen::Dynamic, Eigen::RowMajor, 1, Stepper::piece>;
  // Holds what rate() returns, be it a value, an expression or a reference.
  struct Held {
    std::invoke_result_t<Rate&> array;
  };
  std::unique_ptr<Held> derivative;
  const auto prepare = [&] {
    derivative.reset(new Held{rate()});  // NOLINT(modernize-make-unique): this spares a copy.
    detail::require_same_size("rate", derivative->array, state);
  };
  const auto step = [&](Index first, Index length) {
    Stepper stepper(options, length);
    for (Index row = 0; row < state.rows(); ++row) {
      for (Index at = 0; at < length; at += Stepper::piece) {
        const Index count = std::min(Stepper::piece, length - at);
        auto place = state.array().row(row).segment(first + at, count);
        const Line rates = derivative->array.array().row(row).segment(first + at, count);
        Line values = place;
        stepper.advance(values.data(), rates.data(), at, count);
        place = values;
      }
    }
    return stepper.norms();
  };
  return detail::run_steps(state.cols(), prepare, step, options, progress);
}

}  // namespace percept

#ifndef PERCEPT_COMPILED
#include <percept/solvers/time_stepping.ipp>
#endif
