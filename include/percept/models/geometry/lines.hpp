/// \file
/// The general preset of the orientation model, which is ours. Orientation is judged locally, and
/// the turns are integrated along the line.
///
/// Let P(t) be the share of the contour energy near a point that has the orientation t, measured
/// from the line's. Each channel inhibits those of like orientation, through a wrapped Gaussian of
/// width s, and c times as much those at right angles. The peak of the line's own response moves
/// down the slope of that inhibition, so the line turns by
///
///     -G sum over n >= 1 of n (1 + (-1)^n c) exp(-2 n^2 s^2) sum over t of P(t) sin 2nt.
///
/// Small angles open, and those near a right angle close.
///
/// Where a line stops on other contours, its end is drawn into the acute angles that it makes with
/// them: along each, to the foot of the perpendicular from the point `capture` back along the line.
/// The stripes of a grating are exempt, since their ends are not seen one by one.
#pragma once

#include <percept/core/fit_range.hpp>
#include <percept/core/volume.hpp>
#include <percept/models/geometry/seen_line.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI {

/// Parameters of the general orientation model. `gain`, `tuning` and `cross` are what `percept fit`
/// finds on the Zollner figures of stimuli::illusion_game(), with the default GaborLift.
struct GeneralOrientation {
  double gain = 0.8558;   ///< G, in degrees.
  double tuning = 5.948;  ///< s, in degrees.
  double cross = 0.5476;  ///< c
  double reach = 32;      ///< The sigma of the neighbourhood, in pixels.
  double capture = 16;    ///< In pixels. Not fitted.

  /// The parameters that were fitted.
  static std::vector<FitRange> fit_ranges() {
    return {{"gain", 0, 3}, {"tuning", 0, 30}, {"cross", 0, 1}};
  }
  /// A copy with `values` for those.
  GeneralOrientation with_fitted(const std::vector<double>& values) const {
    GeneralOrientation p = *this;
    detail::assign_fitted(values, {&p.gain, &p.tuning, &p.cross});
    return p;
  }
};

/// All that the general model needs to know of a line's context.
struct LineContext {
  Segment line{};  ///< As drawn.
  /// For evenly spaced points from end to end (rows) and n from 1 (columns), the sum over t of
  /// P(t) sin 2nt.
  Matrix<double> harmonics{};
  /// How each end is drawn for a `capture` of 1, as (right, up).
  std::array<std::complex<double>, 2> pulls{};
  double support = 0;  ///< The share of the line that lies on a contour.
};

/// The context of each line in a volume of contour_energy(), within a Gaussian of sigma `reach`.
template <Real T>
std::vector<LineContext> line_contexts(const Volume<T>& energy, const std::vector<Segment>& lines,
                                       double reach);

/// Integrates the turns along a line, leaving its mean position as it is. The pull on each end
/// fades along the line within `reach`.
SeenLine seen_line(const LineContext& context, const GeneralOrientation& p = {});

namespace detail {

void validate(const GeneralOrientation& p);

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/geometry/lines.ipp>
#endif
