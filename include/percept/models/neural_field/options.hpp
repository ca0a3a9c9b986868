/// \file
/// What a NeuralField is given, and what it returns.
#pragma once

#include <percept/solvers/time_stepping.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of NeuralField.
struct NeuralFieldOptions {
  GaussianOptions mean{.sigma = 2};  ///< The smoothing that gives mu; its sigma is sigma_mu.
  double lambda = 0.7;               ///< Attachment to the image.
  double m = 1;                      ///< M: the larger, the weaker the lateral drive.
  SteppingOptions stepping{};        ///< Step length and stopping rule.
  bool rescale = false;              ///< Map the percept's extremes to 0.15 and 0.85.
};

/// What a NeuralField returns.
template <Real T>
struct NeuralFieldResult {
  Image<T> percept;        ///< The image as seen.
  Volume<T> field;         ///< The last state, before projection.
  Index iterations = 0;    ///< Steps taken.
  bool converged = false;  ///< See FieldRun::converged().
};

}  // namespace percept::inline PERCEPT_ABI
