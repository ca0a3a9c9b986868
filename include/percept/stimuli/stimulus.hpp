/// \file
/// What every stimulus generator returns.
#pragma once

#include <percept/core/image.hpp>

namespace percept {

/// An image and its labelled regions. Where an illusion has two equal targets, label 1 marks the
/// one that people see as brighter (or larger) and label 2 the other.
template <Real T>
struct Stimulus {
  Image<T> image;  ///< Grey levels in [0, 1].
  Mask mask;       ///< 0 outside the targets.
};

}  // namespace percept
