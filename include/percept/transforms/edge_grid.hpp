/// \file
/// The grids on which the edges and appearance models work, whatever the image's.
#pragma once

#include <percept/core/detail/abi.hpp>

namespace percept::inline PERCEPT_ABI {

/// Pixels per degree of the grid on which edges are found.
inline constexpr double edge_grid_ppd = 16;
/// Pixels per degree of the grid on which they are pooled.
inline constexpr double pool_grid_ppd = 4;

}  // namespace percept::inline PERCEPT_ABI
