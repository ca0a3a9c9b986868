/// \file
/// A predictive estimator (Rao & Ballard 1999). Its responses r explain an input x by minimising
///
///     |x - U r|^2 / variance + alpha sum of g(r_i),
///
/// and it learns by a Hebbian rule, after which each column of U is scaled to its gain l_i:
///
///     U += rate (<(x - U r) r'> / variance - decay U),   l_i = max(floor, l_i (<r_i^2> /
///     goal)^gamma).
///
/// Raman (2017), Eqs. 2.10 to 2.12. A batch has one row for each sample.
#pragma once

#include <percept/core/detail/bindings.hpp>
#include <percept/core/random.hpp>
#include <percept/fast/unit_sweeps.hpp>
#include <percept/models/predictive/priors.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of PeModule.
struct ModuleOptions {
  Index units = 64;       ///< Length of r.
  double variance = 3;    ///< Of the prediction error.
  double alpha = 0.05;    ///< Weight of the prior.
  double min_gain = 0.3;  ///< The floor under the length of a column.
  double gain = 0.3;      ///< The length that columns start with.
};

/// How a module finds its responses, given a number of iterations.
enum class Settling {
  /// The linear solution, then that many steps of majorise-minimise.
  steps,
  /// About the same energy for less work: sweeps that update one unit after another, until the
  /// batch
  /// has settled. It takes the steps if the prior is not sparse, or is too weak for sweeps to pay.
  sweeps,
};

/// Options of PeModule::learn().
struct LearningOptions {
  double rate = 1;                       ///< k2
  double decay = 0.0025;                 ///< lambda
  double goal = 1;                       ///< The mean square response that gains aim at.
  double gamma = 0.02;                   ///< How fast they do.
  Index iterations = 10;                 ///< Of the solver, for each batch.
  Settling settling = Settling::sweeps;  ///< The solver.

  /// What a structured binding takes.
  using Bound =
      detail::Members<&LearningOptions::rate, &LearningOptions::decay, &LearningOptions::goal,
                      &LearningOptions::gamma, &LearningOptions::iterations>;
};

namespace detail {

inline void validate(const ModuleOptions& options) {
  require_within("units", options.units, 1, 1 << 14);
  require_within("variance", options.variance, 1e-12, 1e12);
  require_within("alpha", options.alpha, 1e-12, 1e12);
  require_within("min_gain", options.min_gain, 1e-12, 1e12);
  require_within("gain", options.gain, 1e-12, 1e12);
}

inline void validate(const LearningOptions& options) {
  require_at_least("rate", options.rate, 0);
  require_at_least("decay", options.decay, 0);
  require_positive("goal", options.goal);
  require_within("gamma", options.gamma, 0, 1);
  require_at_least("iterations", options.iterations, 0);
}

/// What majorise-minimise adds to the right-hand side: the prior's pull, less that of the parabola
/// that bounds it.
template <Prior P, ImageLike E>
auto slack(const P& prior, double alpha, const E& z) {
  using T = ScalarOf<E>;
  return T(alpha * prior.curvature() / 2) * z - T(alpha / 2) * prior_gradients(prior, z);
}

/// U' diag(mask) U / variance + diagonal I
template <Real T>
Image<T> hessian(const Image<T>& weights, const Image<T>& masked, double variance,
                 double diagonal) {
  Image<T> h = multiply(transposed(weights), masked);
  h *= T(1 / variance);
  h.matrix().diagonal().array() += T(diagonal);
  return h;
}

}  // namespace detail

/// One module, usable alone as a sparse coder.
template <Real T, PriorOf<T> P = CauchyPrior>
class PeModule {
 public:
  /// With Gaussian random weights.
  PeModule(Index inputs, ModuleOptions options, Random random, P prior = {});

  const ModuleOptions& options() const { return options_; }  ///< The options it was made with.
  const Image<T>& weights() const { return weights_; }       ///< U: a column for each unit.
  const Image<T>& gains() const { return gains_; }           ///< l, as a row.

  /// Replaces U and l by arrays of the same size.
  void assign(const Image<T>& weights, const Image<T>& gains) {
    detail::require_same_size("weights", weights, weights_);
    detail::require_same_size("gains", gains, gains_);
    detail::require_finite("weights", weights);
    detail::require_finite("gains", gains);
    weights_ = weights;
    gains_ = gains;
  }

  /// A function from a batch of inputs to their responses, for as long as the weights stay as they
  /// are. No iteration raises the energy.
  auto encoder(Index iterations = 30, Settling settling = Settling::steps) const {
    detail::require_at_least("iterations", iterations, 0);
    return [this, solver = prepare(iterations, settling)](const Image<T>& inputs) {
      return solve(solver, inputs);
    };
  }

  /// The responses to a batch of inputs.
  Image<T> encode(const Image<T>& inputs, Index iterations = 30,
                  Settling settling = Settling::steps) const;

  /// U r for a batch of responses.
  Image<T> predict(const Image<T>& responses) const;

  /// One Hebbian step on a batch of inputs.
  void learn(const Image<T>& inputs, const LearningOptions& options = {});

 private:
  struct Solver {
    Index iterations;
    Settling settling;
    Image<T> matrix;  ///< For sweeps U' U; for steps the inverse of the Hessian.
    double tolerance = 0;
  };

  Solver prepare(Index iterations, Settling settling) const;
  Image<T> solve(const Solver& solver, const Image<T>& inputs) const;

  ModuleOptions options_;
  P prior_;
  bool sparse_ = false;
  Image<T> weights_;
  Image<T> gains_;
};

}  // namespace percept::inline PERCEPT_ABI

#include <percept/models/predictive/module.ipp>

#ifdef PERCEPT_COMPILED
/// \cond
extern template class percept::PeModule<float, percept::CauchyPrior>;
extern template class percept::PeModule<double, percept::CauchyPrior>;
/// \endcond
#endif
