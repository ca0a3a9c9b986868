/// \file
/// Heat flow on positions and orientations that spreads in one direction in each channel, and turns
/// as it goes:
///
///     u_t = X^2 u + beta^2 u_theta_theta,   X = the derivative along the contour, or across it.
///
/// Citti & Sarti (2006); Bertalmio et al. (2020) name it as the next kernel to try. Theta is
/// periodic in pi, and so is the image in its size. At each spatial frequency the equation is
/// tridiagonal in theta. It is stepped by the two-stage, L-stable method of Alexander (1977), of
/// second order.
#pragma once

#include <numbers>
#include <percept/core/adjoints.hpp>
#include <percept/core/detail/bindings.hpp>
#include <percept/core/parallel.hpp>
#include <percept/fast/fft/padded_fft.hpp>
#include <percept/transforms/fft.hpp>

namespace percept::inline PERCEPT_ABI {

/// Which way activity spreads in a channel.
enum class FlowDirection {
  along,   ///< Along the contours that the channel prefers, as in Citti & Sarti.
  across,  ///< At right angles to them, as in the program of Baspinar et al. (2021).
};

/// Options of SubRiemannianHeat.
struct SubRiemannianOptions {
  double time = 50;    ///< Activity spreads sqrt(2 time) pixels.
  double beta = 0.02;  ///< Radians of turning for each pixel travelled.
  Index steps = 8;     ///< The error is about 0.06 / steps^2 of the input.
  FlowDirection direction = FlowDirection::along;  ///< Of X.

  /// What a structured binding takes.
  using Bound = detail::Members<&SubRiemannianOptions::time, &SubRiemannianOptions::beta,
                                &SubRiemannianOptions::steps>;
};

namespace detail {

template <Real T>
class SubRiemannianFilter {
 public:
  SubRiemannianFilter(const SubRiemannianOptions& options, Shape shape);

  void smooth(Volume<T>& field);
  void smooth_adjoint(Volume<T>& field) { smooth(field); }

 private:
  static constexpr double pi = std::numbers::pi;

  /// Of neighbouring channels.
  double coupling() const { return std::pow(options_.beta * double(shape_.channels) / pi, 2); }

  /// Computes in W.
  template <Real W>
  void flow(Index first, Index count);

  SubRiemannianOptions options_;
  Shape shape_;
  PaddedFft<T> fft_;
  Image<T> ones_;                            ///< Gains that change nothing.
  std::vector<std::array<double, 2>> ways_;  ///< X in each channel, right and down.
  Image<double> waves_;  ///< kx^2, 2 kx ky and ky^2, for each number of a spectrum.
  std::vector<Buffer<T>> spectra_;
  PerThread<Buffer<T>> halves_;
};

}  // namespace detail

/// A Kernel for fields on two or more orientations.
class SubRiemannianHeat {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit SubRiemannianHeat(SubRiemannianOptions options = {}) : options_(options) {
    detail::require_within("time", options.time, 0, 1e8);
    detail::require_within("beta", options.beta, 0, 10);
    detail::require_within("steps", options.steps, 1, 1e6);
  }

  /// Lets `field` flow, in place.
  template <Real T>
  void smooth(Volume<T>& field) const {
    detail::smooth_once(*this, field);
  }

  /// The same, since the weights are symmetric.
  template <Real T>
  void smooth_adjoint(Volume<T>& field) const {
    smooth(field);
  }

  /// An object whose `smooth(field)` reuses its plans and memory.
  template <Real T>
  detail::SubRiemannianFilter<T> prepare(Shape shape) const {
    return {options_, shape};
  }

 private:
  SubRiemannianOptions options_;
};

static_assert(AdjointKernelOf<SubRiemannianHeat, float> &&
              AdjointKernelOf<SubRiemannianHeat, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/solvers/sub_riemannian.ipp>
#endif
