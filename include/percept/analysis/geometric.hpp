/// \file
/// Models against the measured sizes of geometric illusions: the read-outs that match the
/// experiment's, and least-squares fits in its units, with their cross-validation.
#pragma once

#include <percept/analysis/fit.hpp>
#include <percept/stimuli/illusion_game.hpp>

namespace percept::inline PERCEPT_ABI {

/// The seen area of the first of two equal discs over the second's, less 1.
double area_effect(const std::vector<double>& size_ratios);

/// How far the second half of a broken line is seen to the left of the first (above it, if they run
/// to the right), in pixels at right angles to them. Both are extended to the middle of the break.
double misalignment(const std::vector<Segment>& halves, const std::vector<Segment>& seen);

/// The size of an illusion of lines in the experiment's units, given where the trial's
/// `lines` are `seen`, in an image of `side` pixels.
double line_effect(const GeometricCondition& condition, const std::vector<Segment>& lines,
                   const std::vector<Segment>& seen, Index side);

/// How near some predictions come to what people saw.
struct GeometricScore {
  Tally signs;          ///< Conditions with the right direction.
  double rms = 0;       ///< The error.
  double null_rms = 0;  ///< That of predicting no illusion.
  double share = 0;     ///< The slope of predicted on measured sizes, through the origin.

  /// The share of the illusion that is explained: 1 if all, and 0 if no better than none.
  double explained() const { return 1 - rms / null_rms; }
};

/// The record of `effects`, one for each condition, on those of the `illusions` named.
/// \throws InvalidArgument if there are none.
GeometricScore geometric_score(const std::vector<GeometricCondition>& conditions,
                               const Vector<double>& effects,
                               const std::vector<GeometricIllusion>& illusions);

/// What fit_geometric() returns. Each vector has an element for each condition.
struct GeometricFit {
  std::vector<double> values;  ///< Fitted to every condition.
  Vector<double> effects;      ///< Their predictions.
  Vector<double> held_out;     ///< The prediction of a fit that left that condition out.
  /// That of a fit that left out its whole illusion; empty if there is only one.
  Vector<double> transferred;
  bool converged = true;  ///< Whether every one of these fits settled within its iterations.
  Index runs = 0;         ///< Calls of the model.
};

/// Fits `ranges` so that `effects` gives the sizes measured in `conditions`, which should share a
/// unit. Then it fits again without each condition, and without each illusion, from the same start.
GeometricFit fit_geometric(const std::vector<FitRange>& ranges, const EffectsFunction& effects,
                           const std::vector<GeometricCondition>& conditions, Index iterations = 50,
                           const Progress& progress = {});

/// The same for illusions in different units. Each error is divided by the RMS size of its
/// illusion.
GeometricFit fit_across_illusions(const std::vector<FitRange>& ranges,
                                  const EffectsFunction& effects,
                                  const std::vector<GeometricCondition>& conditions,
                                  Index iterations = 50, const Progress& progress = {});

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/analysis/geometric.ipp>
#endif
