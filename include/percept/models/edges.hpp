/// \file
/// Brightness from edges that compete with their like. A Lift splits the edge energy e of
///
///     L = (1 + offset) log((I / mean I + offset) / (1 + offset))
///
/// into shares u(k) of K orientations. A kernel W pools it: W[x] = sum of u(k) (W * u(k) x). With
/// R long and narrow, C small and round, and N = e + floor^2, each edge gets two gains:
///
///     gate     = 1 / (1 + ((R[e^2] / R[e] + floor^2) / N)^(steepness / 2))
///     contrast = (N / (N + crowding K C[e]))^2 / sqrt(N)
///
/// An edge that is weaker than those in line with it loses the gate, and its two sides merge: that
/// is assimilation. An edge that is not crowded pushes its sides apart: that is contrast. With g
/// the gradient of L after a Gaussian of `blur`,
///
///     (1 / reach^2 - Laplacian) far = -div(gate g),   near = fill_in(-div(contrast g)),
///     percept = L + strength (far + border near),   but no darker than the L of black.
///
/// The equations are our own. That weak edges beside strong ones stop blocking is from Domijan
/// (2015), and that redundant edges are discounted is from Lerer, Super & Keil (2021).
#pragma once

#include <percept/core/progress.hpp>
#include <percept/models/edges/detail/stages.hpp>
#include <percept/solvers/fill_in.hpp>
#include <percept/solvers/screened_poisson.hpp>
#include <percept/transforms/edge_lift.hpp>
#include <percept/transforms/gaussian.hpp>
#include <percept/transforms/oriented_gaussian.hpp>

namespace percept::inline PERCEPT_ABI {

/// What EdgeModel returns.
template <Real T>
struct EdgesResult {
  Image<T> percept;   ///< In the units of L: 0 is the mean luminance, and 0.1 about 10% more.
  Image<T> gate;      ///< From 0 to 1, on the grid of edge_grid_ppd.
  Image<T> contrast;  ///< The other gain, on the same grid.
};

/// The edges model, of any lift and kernels; edges() makes the usual one. A Model.
template <Lift L, KernelOf<double> Rivals, KernelOf<double> Crowd>
class EdgeModel {
 public:
  /// `lift` works at edge_grid_ppd, and the kernels at pool_grid_ppd. They take the place of the
  /// options `frequency`, `order`, `tuning`, `along`, `across` and `crowd`.
  /// \throws InvalidArgument naming the option that is out of range.
  EdgeModel(L lift, Rivals rivals, Crowd crowd, const EdgesOptions& options = {})
      : lift_(std::move(lift)),
        rivals_(std::move(rivals)),
        crowd_(std::move(crowd)),
        options_(detail::checked(options)) {}

  /// The brightness of `image`, which holds luminances in any unit.
  template <ImageLike E, Real T = ScalarOf<E>>
    requires LiftOf<L, T>
  EdgesResult<T> operator()(const E& image, const Progress& progress = {}) const {
    detail::EdgeStages<T> stages(detail::checked_image(image), options_);
    report(progress, {"finding edges", 0, 3});
    detail::EdgePools pools = stages.collect(lift_.lift(stages.input()));
    report(progress, {"pooling", 1, 3});
    auto&& rivals = prepared<double>(rivals_, pools.energy.shape());
    rivals.smooth(pools.energy);
    rivals.smooth(pools.weighted);
    crowd_.smooth(pools.crowd);
    stages.compete(pools);
    report(progress, {"filling in", 2, 3});
    return {stages.percept(), std::move(stages.gate), std::move(stages.contrast)};
  }

 private:
  L lift_;
  Rivals rivals_;
  Crowd crowd_;
  EdgesOptions options_;
};

/// The model that edges() makes.
using Edges = EdgeModel<EdgeLift, OrientedGaussian, GaussianKernel>;

/// The edges model. \throws InvalidArgument naming the option that is out of range.
inline Edges edges(const EdgesOptions& options = {}) {
  const EdgesOptions& o = detail::checked(options);
  return {EdgeLift({.frequency = o.frequency / edge_grid_ppd,
                    .order = o.order,
                    .tuning = o.tuning,
                    .smoothing = o.blur * edge_grid_ppd}),
          OrientedGaussian({o.along * pool_grid_ppd, o.across * pool_grid_ppd}),
          GaussianKernel(
              {.sigma = o.crowd * pool_grid_ppd, .border = Border::zero, .channel_sigma = 0}),
          o};
}

static_assert(ModelOf<Edges, float> && ModelOf<Edges, double>);

}  // namespace percept::inline PERCEPT_ABI
