/// \file
/// The scales at which an image is measured, and their weights in the sum that rebuilds it.
#pragma once

#include <optional>
#include <percept/solvers/heat.hpp>

namespace percept::inline PERCEPT_ABI {

/// Where the signal is split into ON and OFF, and what is sent.
enum class Wiring {
  per_scale,  ///< Ours: a pair for each rung, split after the blur.
  /// The paper's: split the Laplacian, blur to tau and send only that pair. Coarser rungs are
  /// blurred from it on arrival, which amplifies every error in it.
  paper,
};

/// The shape of a measurement at time t.
enum class ReceptiveField {
  laplacian_of_gaussian,    ///< Lap u(t)
  difference_of_gaussians,  ///< (u(1.1 t) - u(0.9 t)) / (0.2 t)
};

/// The quadrature of the integral over t.
enum class LadderWeights {
  trapezoid,  ///< t ln q, the trapezoid rule in log t.
  printed,    ///< The paper's Riemann sum, t_i - t_(i-1); it scales contrast by (1 - 1/q) / ln q.
};

/// Options of ScaleSpace.
struct ScaleSpaceOptions {
  double tau = 1;    ///< The finest time measured; sigma = sqrt(2 tau) pixels.
  double ratio = 2;  ///< q, from one rung's time to the next.
  /// Order of the back-solution for the rungs under tau; without one they are left out.
  std::optional<Index> order = 9;
  Index fine_rungs = 6;                ///< How many rungs under tau.
  Wiring wiring = Wiring::per_scale;   ///< What is sent.
  std::optional<double> saturation{};  ///< A, where ON and OFF clip.
  /// Sample each rung at the largest power-of-two step within this many sigmas; 0 keeps every
  /// pixel.
  double sampling = 0;
  ReceptiveField field = ReceptiveField::laplacian_of_gaussian;  ///< For Wiring::per_scale.
  LadderWeights weights = LadderWeights::trapezoid;              ///< The quadrature.
  std::uint64_t seed = 0;                                        ///< Of the channel's noise.
};

namespace detail {

inline void validate(const ScaleSpaceOptions& options) {
  require_within("tau", options.tau, 1e-9, 1e12);
  require_within("ratio", options.ratio, 1.1, 16);
  require_within("order", options.order.value_or(0), 0, max_order);
  require_within("fine_rungs", options.fine_rungs, 1, 64);
  require_positive("saturation", options.saturation.value_or(1));
  require_within("sampling", options.sampling, 0, 100);
  if (options.wiring == Wiring::paper && options.field != ReceptiveField::laplacian_of_gaussian) {
    throw InvalidArgument("field must be the Laplacian of a Gaussian under the paper's wiring");
  }
}

/// A rung's weight over its time.
inline double rung_weight(const ScaleSpaceOptions& options) {
  return options.weights == LadderWeights::trapezoid ? std::log(options.ratio)
                                                     : 1 - 1 / options.ratio;
}

}  // namespace detail

/// The times tau, tau q, tau q^2, ..., up to the first that reaches the longer side squared.
inline std::vector<double> scale_ladder(Index rows, Index cols,
                                        const ScaleSpaceOptions& options = {}) {
  detail::require_size(rows, cols);
  detail::validate(options);
  std::vector<double> times{options.tau};
  while (times.back() < std::pow(std::max(rows, cols), 2))
    times.push_back(times.back() * options.ratio);
  return times;
}

/// The weight of v(t), for a rung at `time`: the image is its mean, less the weighted sum of rungs.
inline double ladder_weight(double time, const ScaleSpaceOptions& options = {}) {
  return time * detail::rung_weight(options);
}

/// A rung under tau. It is not measured: v(time) is `deblur(v(tau), back)`.
struct FineRung {
  double time = 0;       ///< t
  double weight = 0;     ///< Of v(t).
  DeblurOptions back{};  ///< From tau to t.
};

/// The rungs at tau / q, tau / q^2, ...; none without an order.
inline std::vector<FineRung> fine_ladder(const ScaleSpaceOptions& options = {}) {
  detail::validate(options);
  std::vector<FineRung> rungs;
  const double q = options.ratio;
  for (Index i = 1; options.order && i <= options.fine_rungs; ++i) {
    const double t = options.tau * std::pow(q, -double(i));
    // The lowest rung also stands for all those below it.
    const bool last = i == options.fine_rungs && options.weights == LadderWeights::trapezoid;
    rungs.push_back({t,
                     ladder_weight(t, options) * (last ? q / (q - 1) : 1),
                     {options.tau - t, *options.order}});
  }
  return rungs;
}

}  // namespace percept::inline PERCEPT_ABI
