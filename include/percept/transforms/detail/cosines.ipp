// The definitions of cosines.hpp.
#pragma once

#include <percept/transforms/detail/cosines.hpp>

namespace percept::inline PERCEPT_ABI::detail {

PERCEPT_INLINE Cosines::Cosines(Index size)
    : size_(size),
      wave_((Eigen::ArrayXd::LinSpaced(4 * size, 0, double(4 * size - 1)) * std::numbers::pi /
             double(2 * size))
                .cos()) {}

}  // namespace percept::inline PERCEPT_ABI::detail
