/// \file
/// What every stimulus generator returns.
#pragma once

#include <percept/core/image.hpp>
#include <string>
#include <vector>

namespace percept::inline PERCEPT_ABI {

/// An image and its labelled regions. Where an illusion has two equal targets, label 1 marks the
/// one that people see as brighter (or larger) and label 2 the other.
template <Real T>
struct Stimulus {
  Image<T> image;  ///< Grey levels in [0, 1].
  Mask mask;       ///< 0 outside the targets.
};

/// Where a plot of its series shows a Trial.
struct SeriesPoint {
  std::string variable{};  ///< What the series varies; empty if that is not known.
  double x = 0;            ///< Its value in this trial.
  double error = 0;        ///< The bar on what people report, which gives it no weight in a fit.
};

/// A stimulus with two targets, and what people report.
template <Real T>
struct Trial : Stimulus<T> {
  std::string name;    ///< Its own.
  std::string family;  ///< Trials that cross-validation leaves out together.
  /// How much brighter target 1 looks than target 2, in any unit; or just the sign. 0 for a
  /// control.
  double expected = 1;
  std::string source{};   ///< Who reports it.
  double ppd = 0;         ///< Pixels per degree; 0 leaves that to whoever shows the trial.
  bool measured = false;  ///< Whether `expected` was measured on people, in this very figure.
  std::vector<std::string> exceeds{};  ///< Trials in which people saw a smaller effect.
  /// If not empty, `expected` is a size, in a unit that all trials of this series share. The trial
  /// then counts in the series' correlation, and not as a direction.
  std::string series{};
  /// Further showings, such as other samples of noise. A showing may hold just one of the targets;
  /// each target is averaged over the showings that hold it.
  std::vector<Stimulus<T>> repeats{};
  double sem = 0;       ///< The standard error of `expected`; 0 if it is not known.
  SeriesPoint point{};  ///< For a trial in a series.

  /// Its own `ppd`, or `otherwise` if it has none.
  double ppd_or(double otherwise) const { return ppd == 0 ? otherwise : ppd; }
};

}  // namespace percept::inline PERCEPT_ABI
