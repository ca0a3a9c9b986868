/// \file
/// Explicit Euler stepping of dx/dt = rate(x), for a fixed time or until the state settles:
///
///     x <- x + dt rate(x),   until |dx| < tolerance |x|.
#pragma once

#include <optional>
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
}

inline constexpr Index stepping_chunk = 2048;

/// Steps some columns; returns the squared norms of the step and of the state before it.
template <ImageLike State, ImageLike Rate>
Eigen::Array2d step_columns(State& state, const Rate& rate, const SteppingOptions& options,
                            Index first, Index length) {
  using T = ScalarOf<State>;
  constexpr Index piece = 256;  // Short enough that the temporaries stay in the nearest cache.
  const bool whole = options.stop_on == StopOn::state;
  using Line = Eigen::Array<T, 1, Eigen::Dynamic, Eigen::RowMajor, 1, stepping_chunk>;
  Line step_sum = Line::Zero(whole ? piece : length);
  Line state_sum = step_sum;
  Line step;
  for (Index row = 0; row < state.rows(); ++row) {
    for (Index at = 0; at < length; at += piece) {
      const Index count = std::min(piece, length - at);
      auto values = state.array().row(row).segment(first + at, count);
      step = T(options.dt) * rate.array().row(row).segment(first + at, count);
      if (whole) {
        step_sum.head(count) += step.square();
        state_sum.head(count) += values.square();
      } else {
        step_sum.segment(at, count) += step;
        state_sum.segment(at, count) += values;
      }
      values += step;
    }
  }
  if (whole) return {step_sum.sum(), state_sum.sum()};
  return {step_sum.square().sum(), state_sum.square().sum()};
}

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
  detail::validate(options);
  const Index total = options.steps.value_or(options.max_steps);
  Eigen::Array2Xd norms(2, detail::ceil_div(state.cols(), detail::stepping_chunk));
  SteppingResult result;
  report(progress, {"stepping", 0, total});
  while (result.iterations < total && (options.steps || !result.converged)) {
    const auto& derivative = rate();
    detail::require_same_size("rate", derivative, state);
    detail::parallel_chunks(state.cols(), detail::stepping_chunk, [&](Index first, Index length) {
      norms.col(first / detail::stepping_chunk) =
          detail::step_columns(state, derivative, options, first, length);
    });
    ++result.iterations;
    const double step = norms.row(0).sum();
    const double size = norms.row(1).sum();
    if (!std::isfinite(step + size)) {
      throw NumericalError(detail::concat("the state diverged at step ", result.iterations,
                                          "; try a dt below ", options.dt));
    }
    result.change = step == 0 ? 0 : std::sqrt(step / size);
    result.converged = result.change < options.tolerance;
    report(progress, {"stepping", result.iterations, total});
  }
  return result;
}

}  // namespace percept
