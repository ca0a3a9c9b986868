/// \file
/// The energy of a Hierarchy and the dynamics that descend it (Raman 2017, Eqs. 2.10 and 2.11).
/// For a module with input x, responses r and a prediction r_td from above,
///
///     dr/dt = U' M (x - U r) / variance + (r_td - r) / feedback_variance - alpha g'(r) / 2.
///
/// M, the visibility of each pixel, weights the errors of the first level: 0 in a blind spot.
#pragma once

#include <percept/models/predictive/hierarchy.hpp>
#include <percept/solvers/time_stepping.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

/// `visibility` as a row; all ones if it is empty.
template <Real T>
Image<T> visibility_row(const Image<T>& visibility, Pixel patch) {
  if (visibility.size() == 0) return Image<T>::Ones(1, patch.row * patch.col);
  require_same_size("visibility", visibility, Image<T>::Zero(patch.row, patch.col));
  require_finite("visibility", visibility);
  require_within("a visibility", visibility.minCoeff(), 0, 1);
  require_within("a visibility", visibility.maxCoeff(), 0, 1);
  return flatten(visibility).transpose();
}

template <Real T>
void require_patches(const Image<T>& patches, Pixel patch) {
  require_at_least("the number of patches", patches.rows(), 1);
  require_within("the length of a flattened patch", patches.cols(), patch.row * patch.col,
                 patch.row * patch.col);
  require_finite("patches", patches);
}

/// Calls `visit(level, module, error, weighted error)` for every module.
template <Real T, PriorOf<T> P>
void for_errors(const Hierarchy<T, P>& net, const Image<T>& patches, const Responses<T>& responses,
                const Image<T>& visibility, const auto& visit) {
  require_patches(patches, net.architecture().patch);
  require_within("the levels of responses", responses.size(), net.levels(), net.levels());
  const Image<T> seen = visibility_row(visibility, net.architecture().patch);
  for (Index l = 0; l < net.levels(); ++l) {
    const Index units = net.level(l).module.units;
    const Image<T>& own = responses[std::size_t(l)];
    require_same_size("a level's responses", own,
                      Image<T>::Zero(patches.rows(), net.modules(l) * units));
    for (Index m = 0; m < net.modules(l); ++m) {
      const Image<T> error =
          net.tiling(l).gather(l == 0 ? patches : responses[std::size_t(l - 1)], m) -
          net.module(l, m).predict(own.middleCols(m * units, units));
      visit(l, m, error,
            l == 0 ? Image<T>(error.rowwise() * net.tiling(0).gather(seen, m).row(0)) : error);
    }
  }
}

/// The weight of each level's terms in the energy. All are 1 where each level's variance equals its
/// feedback variance; otherwise these make the dynamics a descent still.
inline std::vector<double> level_weights(const Architecture& architecture) {
  std::vector<double> weights;
  weights.reserve(architecture.levels.size());
  for (const LevelOptions& level : architecture.levels) {
    weights.push_back(
        weights.empty() ? 1 : weights.back() * level.module.variance / level.feedback_variance);
  }
  return weights;
}

}  // namespace detail

/// The energy of `responses` to a batch of flattened `patches`, summed over the batch.
template <Real T, PriorOf<T> P>
double energy(const Hierarchy<T, P>& net, const Image<T>& patches, const Responses<T>& responses,
              const Image<T>& visibility = {}) {
  const std::vector<double> weights = detail::level_weights(net.architecture());
  double total = 0;
  detail::for_errors(
      net, patches, responses, visibility,
      [&](Index l, Index m, const Image<T>& error, const Image<T>& weighted) {
        const ModuleOptions& options = net.level(l).module;
        const auto penalties = responses[std::size_t(l)]
                                   .middleCols(m * options.units, options.units)
                                   .unaryExpr([&](T z) { return double(net.prior().value(z)); });
        total += weights[std::size_t(l)] *
                 ((error * weighted).template cast<double>().sum() / options.variance +
                  options.alpha * penalties.sum());
      });
  return total;
}

/// The time derivative of `responses`.
template <Real T, PriorOf<T> P>
Responses<T> response_rates(const Hierarchy<T, P>& net, const Image<T>& patches,
                            const Responses<T>& responses, const Image<T>& visibility = {}) {
  Responses<T> rates;
  detail::for_errors(
      net, patches, responses, visibility,
      [&](Index l, Index m, const Image<T>& error, const Image<T>& weighted) {
        const LevelOptions& level = net.level(l);
        if (m == 0)
          rates.emplace_back(T(-level.module.alpha / 2) *
                             detail::prior_gradients(net.prior(), responses[std::size_t(l)]));
        rates.back().middleCols(m * level.module.units, level.module.units) +=
            detail::multiply(detail::plain(weighted), net.module(l, m).weights()) /
            T(level.module.variance);
        if (l > 0)
          net.tiling(l).template scatter_add<T>(error / T(-level.feedback_variance), m,
                                                rates[std::size_t(l - 1)]);
      });
  return rates;
}

/// The steady state of a batch.
template <Real T>
struct Inference {
  Responses<T> responses;  ///< Of every level.
  Index iterations = 0;    ///< Steps taken.
  bool converged = false;  ///< Whether they met the tolerance.
};

namespace detail {

/// Cuts `columns` into the responses of the next levels.
template <Real T, PriorOf<T> P>
void split_levels(const Hierarchy<T, P>& net, const Image<T>& columns, Responses<T>& responses) {
  for (Index at = 0; at < columns.cols(); at += responses.back().cols()) {
    const Index l = std::ssize(responses);
    responses.emplace_back(columns.middleCols(at, net.modules(l) * net.level(l).module.units));
  }
}

}  // namespace detail

/// Settles the network from rest by Euler steps. Steps of 1 are stable under the working preset, of
/// 0.4 under the stated one, and of 0.005 under the scaled one. infer() reaches the same state much
/// sooner.
template <Real T, PriorOf<T> P>
Inference<T> infer_by_dynamics(
    const Hierarchy<T, P>& net, const Image<T>& patches, const Image<T>& visibility = {},
    const SteppingOptions& stepping = {.dt = 0.4, .max_steps = 20000, .tolerance = 1e-6},
    const Progress& progress = {}) {
  Index width = 0;
  for (Index l = 0; l < net.levels(); ++l) width += net.modules(l) * net.level(l).module.units;
  Image<T> state = Image<T>::Zero(patches.rows(), width);
  const auto unpack = [&] {
    Responses<T> responses;
    detail::split_levels(net, state, responses);
    return responses;
  };
  const auto rate = [&] {
    Image<T> all(state.rows(), width);
    for (Index at = 0; const Image<T>& part : response_rates(net, patches, unpack(), visibility)) {
      all.middleCols(std::exchange(at, at + part.cols()), part.cols()) = part;
    }
    return all;
  };
  const SteppingResult ended = integrate(state, rate, stepping, progress);
  return {unpack(), ended.iterations, ended.converged};
}

}  // namespace percept::inline PERCEPT_ABI
