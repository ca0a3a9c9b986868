/// \file
/// Illusions of size and orientation: black on white, anti-aliased, centred on the image.
///
/// Label 1 is the target, or the test lines, and label 2 the context. Lengths are in pixels.
#pragma once

#include <algorithm>
#include <complex>
#include <numbers>
#include <percept/core/detail/check.hpp>
#include <percept/stimuli/stimulus.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of stimuli::ebbinghaus().
struct EbbinghausOptions {
  Index size = 512;       ///< Side of the image.
  double target = 58.4;   ///< Its diameter.
  double inducer = 26.4;  ///< Theirs.
  Index count = 6;        ///< Of inducers.
  double gap = 24;        ///< From the target's edge to theirs.
};

/// Options of stimuli::delboeuf().
struct DelboeufOptions {
  Index size = 512;    ///< Side of the image.
  double target = 48;  ///< Its diameter.
  double gap = 12;     ///< From the target's edge to the ring.
  double stroke = 3;   ///< Thickness of the ring.
};

/// Options of the line figures, which scale with the image.
struct LineFigureOptions {
  Index size = 512;     ///< Side of the image.
  double stroke = 2;    ///< Thickness of every line.
  bool context = true;  ///< Without it, only the test lines are drawn.
};

namespace stimuli {

/// A disc among smaller discs looks larger, and among larger ones smaller.
template <Real T>
Stimulus<T> ebbinghaus(const EbbinghausOptions& options = {});

/// The usual pair, `size` high and twice as wide: label 1 among small discs, label 2 among large.
template <Real T>
Stimulus<T> ebbinghaus_pair(Index size = 512);

/// A disc looks larger in a close ring, and smaller in a distant one.
template <Real T>
Stimulus<T> delboeuf(const DelboeufOptions& options = {});

/// Two parallel lines across a star of rays seem to bow outwards.
template <Real T>
Stimulus<T> hering(const LineFigureOptions& options = {});

/// Two parallel lines across nested diamonds seem to bow inwards.
template <Real T>
Stimulus<T> wundt(const LineFigureOptions& options = {});

/// Four parallel lines, hatched at 45 degrees in alternate directions, seem to tilt away from their
/// hatches. Those of the top line rise to the right, so it seems turned clockwise.
template <Real T>
Stimulus<T> zollner(const LineFigureOptions& options = {});

/// A line that falls at 40 degrees behind a grey bar. Its right half, label 2, seems too low to
/// continue its left, label 1. At a side of 512 the bar is 128 wide and the line 440 long.
template <Real T>
Stimulus<T> poggendorff_line(const LineFigureOptions& options = {});

/// Two equal shafts: the upper, label 1, has fins that point away from it and seems longer than the
/// lower, label 2. At a side of 512 they are 280 long, 100 above and below the centre.
template <Real T>
Stimulus<T> muller_lyer(const LineFigureOptions& options = {});

/// Two equal bars between rails that converge upwards: the upper, label 1, seems longer than the
/// lower, label 2. At a side of 512 they are 120 long, 100 above and below the centre.
template <Real T>
Stimulus<T> ponzo(const LineFigureOptions& options = {});

}  // namespace stimuli
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/stimuli/geometric.ipp>
#endif
