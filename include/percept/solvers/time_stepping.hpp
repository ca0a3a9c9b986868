/// \file
/// Explicit Euler stepping of dx/dt = rate(x), for a fixed time or until the state settles:
///
///     x <- x + dt rate(x),   until |dx| < tolerance |x|.
///
/// That bounds the rate by tolerance / dt. It does not bound the distance to the steady state.
#pragma once

#include <optional>
#include <percept/core/parallel.hpp>
#include <percept/core/progress.hpp>
#include <percept/fast/stepping.hpp>

namespace percept::inline PERCEPT_ABI {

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

/// Counts steps, and says when to stop.
class StoppingRule {
 public:
  explicit StoppingRule(const SteppingOptions& options) : options_(options) { validate(options); }

  Status status() const {
    return {"stepping", last_.iterations, options_.steps.value_or(options_.max_steps)};
  }

  bool stopped() const {
    return last_.iterations >= status().total || (last_.converged && !options_.steps);
  }

  void count(StepNorms norms) {
    ++last_.iterations;
    if (!is_finite(norms.step + norms.state)) {
      throw NumericalError(concat("the state diverged at step ", last_.iterations,
                                  "; try a dt below ", options_.dt));
    }
    last_.change = norms.step == 0    ? 0
                   : norms.state == 0 ? infinity()
                                      : std::sqrt(norms.step / norms.state);
    last_.converged = last_.change < options_.tolerance;
  }

  SteppingResult result() const {
    const double shortening = std::max(options_.tolerance_dt.value_or(0) / options_.dt, 1.0);
    return {last_.iterations, last_.converged && shortening * last_.change < options_.tolerance,
            last_.change};
  }

 private:
  SteppingOptions options_;
  SteppingResult last_;
};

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
  using Line = Eigen::Array<ScalarOf<State>, 1, Eigen::Dynamic, Eigen::RowMajor | Eigen::DontAlign,
                            1, Stepper::piece>;
  detail::StoppingRule rule(options);
  for (report(progress, rule.status()); !rule.stopped(); report(progress, rule.status())) {
    const auto& derivative = rate();
    detail::require_same_size("rate", derivative, state);
    rule.count(detail::step_columns(state.cols(), [&](Index first, Index length) {
      Stepper stepper(options.dt, options.stop_on == StopOn::state, length);
      for (Index row = 0; row < state.rows(); ++row) {
        for (Index at = 0; at < length; at += Stepper::piece) {
          const Index count = std::min(Stepper::piece, length - at);
          auto place = state.array().row(row).segment(first + at, count);
          const Line rates = derivative.array().row(row).segment(first + at, count);
          Line values = place;
          stepper.advance(values.data(), rates.data(), at, count);
          place = values;
        }
      }
      return stepper.norms();
    }));
  }
  return rule.result();
}

}  // namespace percept::inline PERCEPT_ABI
