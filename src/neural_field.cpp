#include <percept/fast/field/euler.ipp>
#include <percept/fast/field/firing.ipp>
#include <percept/fast/field/gaussian_drives.ipp>
#include <percept/fast/field/gaussian_pull_backs.ipp>
#include <percept/fast/field/low_rank.ipp>
#include <percept/fast/stepping.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_CLASS(detail::ColumnStepper);
PERCEPT_FUNCTION(detail::fused_step);
PERCEPT_FUNCTION(detail::clamp_firing);
PERCEPT_FUNCTION(detail::series_firing);
PERCEPT_FUNCTION(detail::low_rank_lhe);
PERCEPT_FUNCTION(detail::fused_lhe);
PERCEPT_FUNCTION(detail::fused_clamp_lhe);
PERCEPT_FUNCTION(detail::fused_polynomial_lhe);
PERCEPT_FUNCTION(detail::fused_wilson_cowan);
PERCEPT_FUNCTION(detail::clamp_firing_slope);
PERCEPT_FUNCTION(detail::firing_slope);
PERCEPT_FUNCTION(detail::multiply_by_rate);
PERCEPT_FUNCTION(detail::low_rank_pull_back);
PERCEPT_FUNCTION(detail::lhe_pull_back);
PERCEPT_FUNCTION(detail::clamp_lhe_pull_back);
PERCEPT_FUNCTION(detail::polynomial_lhe_pull_back);
PERCEPT_FUNCTION(detail::wilson_cowan_pull_back);

}  // namespace percept
