/// \file
/// A model as an observer in an Experiment: what it sets, in the units in which people's settings
/// were read, and how far that is from theirs.
#pragma once

#include <percept/analysis/match.hpp>
#include <percept/stimuli/experiment.hpp>

namespace percept::inline PERCEPT_ABI {

/// A model, as functions from an image and its pixels per degree to the percept.
template <Real T>
struct Observer {
  std::function<Image<double>(const Image<T>&, double ppd)> grey;  ///< For grey displays.
  /// For displays in colour. It may be empty if there are none.
  std::function<ColourImage<double>(const ColourImage<T>&, double ppd)> colour{};
};

/// What predict() returns.
struct Prediction {
  Vector<double> values;  ///< One for each of Experiment::readings(), in its unit.
  /// Whether each was found. Where nothing in range matches, the value is that of the closest.
  Eigen::ArrayX<bool> found;
};

/// How far a model's values are from people's, in their unit.
struct Misfit {
  double rms = 0;       ///< The root of the mean square.
  double weighted = 0;  ///< The same, with the weights 1 / sem^2; alike, unless every sem is known.
  /// The mean of the squares in units of sem, which is about 1 for a model as good as the data; NaN
  /// unless every sem is known.
  double chi_square = 0;
};

/// What `observer` sets in each condition of `experiment`. A match in colour may lie outside the
/// gamut, by half of its range. \throws InvalidArgument if it cannot see one of the displays.
template <Real T>
Prediction predict(const Observer<T>& observer, const Experiment<T>& experiment);

/// Of `values`, against `readings`.
Misfit misfit(const Vector<double>& values, const std::vector<Reading>& readings);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/analysis/readings.ipp>
#endif
