/// \file
/// Spreading the largest value of each region over it, by the advection equation
///
///     rho_t = |grad rho|,   with no flow between regions.
///
/// This repairs Eq. 6 of Franceschiello, Sarti & Citti (2019), which grows without bound.
#pragma once

#include <percept/solvers/time_stepping.hpp>

namespace percept {

/// What advect_maximum() returns.
template <Real T>
struct Advected {
  Image<T> values;          ///< rho
  SteppingResult stepping;  ///< How the stepping ended.
};

/// Steps the equation by the upwind scheme, within each connected region of equal `labels`.
template <ImageLike E, Real T = ScalarOf<E>>
Advected<T> advect_maximum(const E& values, const Mask& labels,
                           const SteppingOptions& options = {.dt = 0.7,
                                                             .max_steps = 100000,
                                                             .tolerance = 1e-7},
                           const Progress& progress = {}) {
  detail::require_same_size("labels", labels, values);
  detail::require_within("dt", options.dt, 0, std::sqrt(0.5));  // Beyond it, values overshoot.
  Image<T> rho = detail::checked_image(values, "values");
  const Index rows = rho.rows();
  const Index cols = rho.cols();
  const Image<T> open_down =
      (labels.topRows(rows - 1) == labels.bottomRows(rows - 1)).template cast<T>();
  const Image<T> open_across =
      (labels.leftCols(cols - 1) == labels.rightCols(cols - 1)).template cast<T>();
  Image<T> y(rows, cols);
  Image<T> x(rows, cols);
  const auto rate = [&] {
    const auto down = (rho.bottomRows(rows - 1) - rho.topRows(rows - 1)) * open_down;
    const auto across = (rho.rightCols(cols - 1) - rho.leftCols(cols - 1)) * open_across;
    y.setZero().topRows(rows - 1) = down.max(T(0));
    y.bottomRows(rows - 1) = y.bottomRows(rows - 1).max(-down);
    x.setZero().leftCols(cols - 1) = across.max(T(0));
    x.rightCols(cols - 1) = x.rightCols(cols - 1).max(-across);
    return (x.square() + y.square()).sqrt();
  };
  const SteppingResult stepping = integrate(rho, rate, options, progress);
  return {std::move(rho), stepping};
}

/// The steady state, in one pass: the largest of `values` for each label from 0 up. A label that
/// does not occur gets minus infinity.
template <ImageLike E, Real T = ScalarOf<E>>
Vector<T> region_maxima(const E& values, const Mask& labels) {
  detail::require_same_size("labels", labels, values);
  const Image<T> checked = detail::checked_image(values, "values");
  detail::require_at_least("a label", labels.minCoeff(), 0);
  Vector<T> maxima =
      Vector<T>::Constant(Index(labels.maxCoeff()) + 1, -std::numeric_limits<T>::infinity());
  for (Index i = 0; i < labels.size(); ++i)
    maxima[labels(i)] = std::max(maxima[labels(i)], checked(i));
  return maxima;
}

}  // namespace percept
