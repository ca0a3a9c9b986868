/// \file
/// Geometric illusions whose size was measured, on 250 observers online, by Makowski, Te, Kirk,
/// Ngoi & Chen, "A novel visual illusion paradigm provides evidence for a general factor of
/// illusion sensitivity and personality correlates".
///
/// Each size is the real difference that cancels the illusion. We fitted it to error rates read
/// from their figures, so it is our reduction of their data, and its standard error is optimistic.
#pragma once

#include <array>
#include <percept/core/segment.hpp>
#include <percept/core/volume.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI {

/// The measured illusions, and what is measured. Positive is the textbook direction.
enum class GeometricIllusion {
  delboeuf,       ///< The seen area of the disc in the tight ring over the other's, less 1.
  ebbinghaus,     ///< The same for the disc among small inducers.
  zollner,        ///< Degrees by which each line turns away from its strokes.
  poggendorff,    ///< How far the right half must be raised, in halves of the image's side.
  muller_lyer,    ///< The seen length of the shaft with outward fins over the other's, less 1.
  rod_and_frame,  ///< Degrees by which the rod turns against the frame.
  vertical_horizontal,  ///< The seen length of the steep line over the level one's, less 1.
  ponzo,  ///< The same for the line at the narrow end. We have its figures, but not its sizes.
};

/// The illusion's name.
constexpr std::string_view to_string(GeometricIllusion illusion) {
  constexpr std::string_view names[] = {
      "delboeuf",      "ebbinghaus",          "zollner", "poggendorff", "muller-lyer",
      "rod-and-frame", "vertical-horizontal", "ponzo"};
  return names[int(illusion)];
}

/// Whether it concerns two discs, and not lines.
constexpr bool is_of_size(GeometricIllusion illusion) {
  return illusion == GeometricIllusion::delboeuf || illusion == GeometricIllusion::ebbinghaus;
}

/// One figure of the experiment, and what people saw in it.
struct GeometricCondition {
  GeometricIllusion illusion = GeometricIllusion::delboeuf;  ///< Which figure.
  /// For discs, the larger ring's area over the smaller's less 1, or twice the like for a large
  /// inducer over the target. For lines, degrees from a right angle; for the frame and the steep
  /// line, degrees from level.
  double strength = 0;
  double expected = 0;  ///< The illusion's size.
  double error = 0;     ///< Its standard error.
};

/// How a condition is drawn. The defaults are the experiment's.
struct GeometricTrialOptions {
  Index size = 800;                        ///< Side of the image; the figure scales with it.
  double turn = 0;                         ///< Degrees counter-clockwise.
  std::array<double, 3> target{1, 0, 0};   ///< Red, green and blue of the discs or lines.
  std::array<double, 3> context{0, 0, 0};  ///< Of the rest; the bar has half its contrast.
  std::array<double, 3> ground{1, 1, 1};   ///< Of the ground.
};

/// A condition, drawn.
template <Real T>
struct GeometricTrial {
  GeometricCondition condition;  ///< What it shows.
  Volume<T> colour;              ///< Red, green and blue.
  Mask mask;                     ///< 1 and 2 on the two discs or lines; 1 on the rod.
  std::vector<Pixel> targets;    ///< The discs; the first looks larger.
  /// The lines: upper and lower, or the two halves, or the rod. Of two whose lengths are compared,
  /// the first looks longer.
  std::vector<Segment> lines;
};

namespace stimuli {

/// The 28 conditions of the first four illusions: seven strengths of each.
std::vector<GeometricCondition> illusion_game();

/// All 48 conditions whose sizes we have: those, and the next three illusions.
std::vector<GeometricCondition> whole_illusion_game();

/// The seven strengths at which the Ponzo figure was shown. Their `expected` is 0, for unknown.
std::vector<GeometricCondition> ponzo_conditions();

/// The figure of a condition, whose strength need not be a measured one.
template <Real T>
GeometricTrial<T> geometric_trial(const GeometricCondition& condition,
                                  const GeometricTrialOptions& options = {});

}  // namespace stimuli
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/stimuli/illusion_game.ipp>
#endif
