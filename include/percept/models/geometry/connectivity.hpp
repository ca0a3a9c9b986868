/// \file
/// Connectivity among cells tuned to position, orientation t and scale s (Franceschiello, Sarti &
/// Citti 2019, section 2.3). Its metric makes these fields orthonormal:
///
///     X1 = s (cos t d_x + sin t d_y),        X2 = s d_t,
///     X3 = s^2 (-sin t d_x + cos t d_y),     X4 = -s^2 d_s.
///
/// Fine cells (s < 1) therefore reach along their axis, and coarse ones across it. The kernel is
/// exp(-c d), and the activity that an output O causes is the stationary state of Eq. 4:
///
///     a = K * psi(a + O - C).
///
/// The paper gives neither d nor any constant. We take d with the metric frozen midway between the
/// two cells, which is exact for near ones and favours those on a common circle.
#pragma once

#include <percept/core/concepts.hpp>
#include <percept/solvers/time_stepping.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI {

/// A cell's tuning. x runs to the right and y up.
struct CorticalPoint {
  double x = 0;      ///< Position.
  double y = 0;      ///< Position.
  double angle = 0;  ///< t, in radians.
  double scale = 1;  ///< s
};

/// Where the integral curve of k[0] X1 + ... + k[3] X4 from `from` is after `time`; Fig. 5.
/// \throws InvalidArgument if the scale has become infinite by then.
CorticalPoint integral_curve(CorticalPoint from, const std::array<double, 4>& k, double time);

/// d. Orientations that differ by pi are the same.
double cortical_distance(const CorticalPoint& a, const CorticalPoint& b);

/// Options of CorticalKernel.
struct CorticalOptions {
  Index orientations = 8;                 ///< Channels for each scale, ordered as in a Lift.
  std::vector<double> scales{0.3, 0.45};  ///< s for each run of so many channels.
  double unit = 24;                       ///< Pixels in a unit of x and y.
  double decay = 2;                       ///< c
};

/// A Kernel on orientations and scales. Weights under a hundredth of the largest are dropped, and
/// the rest are divided by the largest sum that any cell receives. It is summed directly, so it is
/// meant for small fields.
class CorticalKernel {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit CorticalKernel(const CorticalOptions& options = {});

  /// Smooths `field` in place, with nothing beyond its edges.
  template <Real T>
  void smooth(Volume<T>& field) const;

  /// The same, since the weights are symmetric.
  template <Real T>
  void smooth_adjoint(Volume<T>& field) const {
    smooth(field);
  }

 private:
  struct Tap {
    Index from, down, right;
    double weight;
  };

  Index channels_;
  std::vector<std::vector<Tap>> taps_;
  double mass_ = 0;
};

static_assert(KernelOf<CorticalKernel, float> && KernelOf<CorticalKernel, double>);

/// Options of stationary_activity().
struct ActivityOptions {
  double threshold = 0.1;  ///< C
  /// psi(r) = tanh(slope max(r, 0)). Under 1, and with a kernel of mass 1, there is one solution.
  double slope = 0.9;
  SteppingOptions stepping{.dt = 1, .max_steps = 200, .tolerance = 1e-4};  ///< From a = 0.
};

/// What stationary_activity() returns.
template <Real T>
struct StationaryActivity {
  Volume<T> activity;       ///< a
  SteppingResult stepping;  ///< Whether it settled.
};

/// Solves Eq. 4 for the cells' `output`, through any kernel.
template <Real T, KernelOf<T> K>
StationaryActivity<T> stationary_activity(const Volume<T>& output, const K& kernel,
                                          const ActivityOptions& options = {},
                                          const Progress& progress = {}) {
  detail::require_finite("output", output.values());
  detail::require_within("threshold", options.threshold, -1e30, 1e30);
  detail::require_positive("slope", options.slope);
  StationaryActivity<T> result{Volume<T>(output.shape()), {}};
  auto a = result.activity.values();
  a.setZero();
  Volume<T> drive(output.shape());
  const auto rate = [&] {
    drive.values() =
        (T(options.slope) * (a + output.values() - T(options.threshold)).max(T(0))).tanh();
    kernel.smooth(drive);
    return drive.values() - a;
  };
  result.stepping = integrate(a, rate, options.stepping, progress);
  return result;
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/geometry/connectivity.ipp>
#endif
