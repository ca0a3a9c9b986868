/// \file
/// What every stimulus generator returns.
#pragma once

#include <percept/core/image.hpp>
#include <string>

namespace percept {

/// An image and its labelled regions. Where an illusion has two equal targets, label 1 marks the
/// one that people see as brighter (or larger) and label 2 the other.
template <Real T>
struct Stimulus {
  Image<T> image;  ///< Grey levels in [0, 1].
  Mask mask;       ///< 0 outside the targets.
};

/// A stimulus with two targets, and what people report.
template <Real T>
struct Trial : Stimulus<T> {
  std::string name;    ///< Its own.
  std::string family;  ///< Trials that cross-validation leaves out together.
  /// How much brighter target 1 looks than target 2, in any unit; or just the sign. 0 for a
  /// control.
  double expected = 1;
  std::string source{};  ///< Who reports it.
};

}  // namespace percept
