#include <percept/analysis/fit.ipp>
#include <percept/analysis/score.ipp>
#include <percept/stimuli/battery.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_FUNCTION(surround_difference);
PERCEPT_FUNCTION(fit);
template Trial<float> BatteryRecipe::draw<float>(const BatteryOptions&) const;
template Trial<double> BatteryRecipe::draw<double>(const BatteryOptions&) const;

}  // namespace percept
