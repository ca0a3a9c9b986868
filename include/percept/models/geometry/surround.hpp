/// \file
/// The general preset of the size model. From a target of diameter d, look in every direction as
/// far as the first shape, which has the diameter rho and the roundness c, across a gap of g d:
///
///     a = mean over directions of exp(-g / L) [c tanh(rho / d - 1) + w tanh(g - g_0)],
///
/// where a direction that meets nothing adds nothing. Perceived over true diameter is exp(-G a).
///
/// This is our reading of Eq. 7 of Franceschiello, Sarti & Citti (2019), which integrates over the
/// whole plane: the ground between target and inducer has a size too. A narrow gap enlarges the
/// target and a wide one shrinks it. A thin ring acts through its gap alone.
#pragma once

#include <percept/core/fit_range.hpp>
#include <percept/figures/targets.hpp>

namespace percept::inline PERCEPT_ABI {

/// Parameters of the general size model. `gain` and `ground` are what `percept fit` finds on
/// stimuli::illusion_game(); docs/size-and-orientation.md gives their record.
struct GeneralSize {
  double gain = 0.2234;   ///< G
  double ground = 1.187;  ///< w: the weight of the gap beside that of the shape.
  double reach = 2;       ///< L, in target diameters.
  /// g_0: the gap that does nothing. With this one, equal inducers at the paper's spacing have no
  /// effect.
  double neutral_gap = 0.5;

  /// The parameters that were fitted.
  static std::vector<FitRange> fit_ranges() { return {{"gain", 0, 1}, {"ground", 0, 2}}; }
  /// A copy with `values` for those.
  GeneralSize with_fitted(const std::vector<double>& values) const {
    GeneralSize p = *this;
    detail::assign_fitted(values, {&p.gain, &p.ground});
    return p;
  }
};

/// What a target meets in one direction. Lengths are in its diameters.
struct Sighting {
  double gap = 0;        ///< g
  double size = 0;       ///< rho / d
  double roundness = 0;  ///< c
};

/// All that the general model needs to know of a target's context.
struct Surround {
  Index directions = 720;             ///< How many were tried, evenly spaced.
  std::vector<Sighting> sightings{};  ///< Those that met a shape.
};

/// Looks around from the centroid of the unit labelled `target`.
Surround surround_of(const Units& units, int target);

/// Perceived over true diameter.
double size_ratio(const Surround& surround, const GeneralSize& p = {});

namespace detail {

void validate(const GeneralSize& p);

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/geometry/surround.ipp>
#endif
