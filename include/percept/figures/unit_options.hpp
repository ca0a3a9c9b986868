/// \file
/// How a figure is parted into shapes and ground.
#pragma once

#include <optional>
#include <percept/core/image.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of perceptual_units() and read_figure().
struct UnitOptions {
  /// Parts dark from light. By default a shape is whatever differs from the ground, by half as
  /// much as the faintest flat shape does.
  std::optional<double> threshold{};
  /// Blur before thresholding, in pixels. By default none, or 1 to 3 if the image is noisy.
  std::optional<double> smoothing{};
  Index min_area = 9;  ///< Smaller specks join what surrounds them.
};

}  // namespace percept::inline PERCEPT_ABI
