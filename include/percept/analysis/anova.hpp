/// \file
/// Two-way analysis of variance, for a balanced design with fixed effects.
#pragma once

#include <percept/core/volume.hpp>

namespace percept::inline PERCEPT_ABI {

/// One F test.
struct FTest {
  double f = 0;        ///< Mean square of the effect over that of the error.
  Index df = 0;        ///< Degrees of freedom of the effect.
  Index error_df = 0;  ///< Those of the error.
  double p = 1;        ///< Chance of so large an F if there were no effect.
};

/// The three tests of a two-way design.
struct Anova {
  FTest rows;         ///< The factor that varies down the rows.
  FTest cols;         ///< The factor that varies across the columns.
  FTest interaction;  ///< Their interaction.
};

/// Each channel of `data` is one replicate of the whole design.
Anova two_way_anova(const Volume<double>& data);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/analysis/anova.ipp>
#endif
