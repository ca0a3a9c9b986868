/// \file
/// Four laws of seen size, length and tilt, which are ours. They act on a Drawing, and every length
/// in them is relative to the disc or line that is judged, whose diameter or length is L.
///
/// **Size is relative.** From its middle, the target looks in every direction as far as the first
/// contour, at a distance r. Its seen size is L exp(-k a), where
///
///     a = mean over directions of c exp(-((x - 1) / R)^2) [log(x / n) + log(D / L)],
///
/// and x = max(2r / L, 1). The first term is the size of the space around it, and the second that
/// of a neighbouring shape of diameter D; a line or an enclosing ring has no such term. A contour
/// of length l counts by c = min(l / L, 1)^2. A line looks along itself, and weights each direction
/// by cos^8. This is the idea of Franceschiello, Sarti & Citti (2019), that neighbouring sizes set
/// the metric.
///
/// **An end is drawn to the centroid of what joins it**, by a share p of the way. The centroid is
/// taken in a Gaussian of sigma L / 2, and a contour across a gap g joins by exp(-(g / jL)^2). A
/// contour that stops at the end moves it along the line. One that passes across the end stands for
/// all that lies behind it, as far as the next contour, and that draws the whole line sideways; h
/// times as much if it is only ground.
///
/// **Orientations repel.** A contour at an angle t to the line turns it by -G [f(t) + q f(t - 90)],
/// with f(t) = (t / s) exp((1 - t^2 / s^2) / 2). At each point of the line this is averaged over
/// the contours, with the weight 1 / (d^2 + (jL)^2) at a distance d, and the line itself takes the
/// weight 1 / L. Only contours of its own scale act fully: each counts by min(l / L, L / l). The
/// turns are then integrated along the line.
///
/// **Upright lines look longer**, by v times the sine of their slope.
#pragma once

#include <percept/core/fit_range.hpp>
#include <percept/figures/drawing.hpp>
#include <percept/models/geometry/seen_line.hpp>

namespace percept::inline PERCEPT_ABI {

/// The parameters of the four laws. Those in fit_ranges() are what `percept fit geometry` finds on
/// stimuli::whole_illusion_game(); docs/geometric-illusions.md says how the others were set.
struct GeometryOptions {
  double contrast = 0.203;   ///< k: the exponent of relative size.
  double neutral = 2;        ///< n: a space this many times the target's size does nothing.
  double reach = 4;          ///< R, in the target's sizes.
  double pull = 0.5524;      ///< p
  double join = 0.05;        ///< j, in the line's lengths.
  double hollow = 0.4;       ///< h
  double repulsion = 6.426;  ///< G, in degrees.
  double tuning = 15.04;     ///< s: the angle that repels most, in degrees.
  double cross = 0.4156;     ///< q
  double vertical = 0.2138;  ///< v. With 0, turning a figure changes nothing.

  /// The parameters that were fitted.
  static std::vector<FitRange> fit_ranges() {
    return {{"contrast", 0, 1, 0}, {"pull", 0, 1, 0},  {"repulsion", 0, 20, 0},
            {"tuning", 5, 35},     {"cross", 0, 1, 0}, {"vertical", 0, 1, 0}};
  }
  /// A copy with `values` for those.
  GeometryOptions with_fitted(const std::vector<double>& values) const {
    GeometryOptions p = *this;
    detail::assign_fitted(values,
                          {&p.contrast, &p.pull, &p.repulsion, &p.tuning, &p.cross, &p.vertical});
    return p;
  }
};

/// What the laws need to know of a disc's surroundings. Like a LineSetting, it holds for any values
/// of the fitted parameters, so a fit finds it only once.
struct DiscSetting {
  DrawnDisc disc{};     ///< As drawn.
  double activity = 0;  ///< a
};

/// What the laws need to know of a line's surroundings.
struct LineSetting {
  Segment line{};                     ///< As drawn.
  double support = 0;                 ///< The share of it that lies on a drawn line or edge.
  double activity = 0;                ///< a
  std::array<double, 2> centroids{};  ///< How far outwards of each end they lie, in pixels.
  double aside = 0;                   ///< How far to the left of the line they lie.
  Vector<double> angles{};            ///< t for each piece of contour, in degrees.
  Matrix<double> shares{};            ///< Their weights (columns) at points from end to end (rows).
};

/// A disc, as it is seen.
struct JudgedDisc {
  DrawnDisc drawn{};      ///< As it is.
  double size_ratio = 1;  ///< Its seen diameter over its true one.
};

/// A line, as it is seen.
struct JudgedLine : SeenLine {
  Segment drawn{};          ///< As it is.
  double length_ratio = 1;  ///< Its seen length over its true one.
};

/// The surroundings of `disc` in `drawing`.
DiscSetting setting_of(const Drawing& drawing, const DrawnDisc& disc,
                       const GeometryOptions& p = {});
/// Those of `line`, which may be all of a drawn line, a part of one, or an imagined one.
LineSetting setting_of(const Drawing& drawing, const Segment& line, const GeometryOptions& p = {});

/// Applies the first law.
JudgedDisc seen_in(const DiscSetting& setting, const GeometryOptions& p = {});
/// Applies all four.
JudgedLine seen_in(const LineSetting& setting, const GeometryOptions& p = {});

namespace detail {

void validate(const GeometryOptions& p);

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/geometry/laws.ipp>
#endif
