/// \file
/// The steady state of a Hierarchy by majorise-minimise. With each prior replaced by the parabola
/// that bounds it, the energy is quadratic with Hessian 2 H, and
///
///     z <- H^-1 (b + alpha (c z - g'(z)) / 2),   c = the prior's curvature,
///
/// never raises the energy and needs no step size. The first level's blocks of H are eliminated
/// module by module, which leaves a small dense system for the levels above.
#pragma once

#include <percept/models/predictive/dynamics.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of infer().
struct InferenceOptions {
  Index max_iterations = 500;  ///< Where the solver gives up.
  /// Stop once no response moves by this much. A step solves all but the prior's part of the
  /// gradient exactly, so what is left of dr/dt is under alpha c times this.
  double tolerance = 1e-4;
};

namespace detail {

/// H, factored in double for one visibility. It refers to the network.
template <Real T, PriorOf<T> P>
class SteadyState {
 public:
  SteadyState(const Hierarchy<T, P>& net, const Image<T>& visibility);

  Inference<T> solve(const Image<T>& patches, const InferenceOptions& options) const;

 private:
  /// Minus the block of H between level l - 1 (rows) and level l (columns).
  Image<double> coupling_below(Index l) const;

  Image<double> upper_hessian();

  const Hierarchy<T, P>& net_;
  Index units_;
  std::vector<Image<T>> drives_;  ///< M U / variance, for each module of the first level.
  std::vector<Image<T>> blocks_;  ///< The inverse of its block of H.
  Image<T> upward_, downward_;    ///< Those inverses times the coupling, and the transpose.
  Image<T> upper_;                ///< The inverse of the Schur complement.
  Image<T> alphas_;
};

}  // namespace detail

/// The steady state, from rest, for a batch with one flattened patch in each row. `visibility` has
/// the shape of a patch, and is 0 in a blind spot; by default everything is seen.
template <Real T, PriorOf<T> P>
Inference<T> infer(const Hierarchy<T, P>& net, const Image<T>& patches,
                   const Image<T>& visibility = {}, const InferenceOptions& options = {}) {
  return detail::SteadyState<T, P>(net, visibility).solve(patches, options);
}

/// Patches of one size as a batch.
template <Real T>
Image<T> as_batch(const std::vector<Image<T>>& patches) {
  detail::require_at_least("the number of patches", patches.size(), 1);
  Image<T> batch(std::ssize(patches), patches[0].size());
  for (Index i = 0; const Image<T>& patch : patches) {
    detail::require_same_size("a patch", patch, patches[0]);
    batch.row(i++) = flatten(patch).transpose();
  }
  return batch;
}

/// The perceptual image of patch number `index` of a batch: what the first level predicts.
template <Real T, PriorOf<T> P>
Image<T> perceptual_image(const Hierarchy<T, P>& net, const Inference<T>& state, Index index = 0) {
  detail::require_within("index", index, 0, state.responses.at(0).rows() - 1);
  const Image<T> pixels = net.predict(0, state.responses[0].row(index));
  return Image<T>::Map(pixels.data(), net.architecture().patch.row, net.architecture().patch.col);
}

/// A visibility of `rows` x `cols` that is `strength` on a square of `blind_size` and 1 elsewhere.
/// A square of even size lies one pixel further above and left of `centre` than below and right.
template <Real T>
Image<T> blind_spot(Index rows = 30, Index cols = 30, std::optional<Pixel> centre = {},
                    Index blind_size = 8, double strength = 0) {
  detail::require_size(rows, cols);
  const Pixel at = centre.value_or(Pixel{rows / 2, cols / 2});
  detail::require_within("the blind spot's row", at.row, 0, rows - 1);
  detail::require_within("the blind spot's column", at.col, 0, cols - 1);
  detail::require_within("blind_size", blind_size, 0, std::max(rows, cols));
  detail::require_within("strength", strength, 0, 1);
  const auto inside = [size = blind_size](Index x, Index middle) {
    return x >= middle - size / 2 && x < middle - size / 2 + size;
  };
  return Image<T>::NullaryExpr(rows, cols, [&](Index y, Index x) {
    return T(inside(y, at.row) && inside(x, at.col) ? strength : 1);
  });
}

}  // namespace percept::inline PERCEPT_ABI

#include <percept/models/predictive/inference.ipp>

#ifdef PERCEPT_COMPILED
/// \cond
extern template class percept::detail::SteadyState<float, percept::CauchyPrior>;
extern template class percept::detail::SteadyState<double, percept::CauchyPrior>;
/// \endcond
#endif
