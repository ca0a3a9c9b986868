#include <percept/analysis/fit.ipp>
#include <percept/analysis/judge.ipp>
#include <percept/analysis/match.ipp>
#include <percept/analysis/score.ipp>
#include <percept/stimuli/battery.ipp>
#include <percept/stimuli/matches.ipp>
#include <percept/stimuli/measured.ipp>

#include "instantiate.hpp"

namespace percept {

template double surround_difference(const Stimulus<float>&, double);
template double surround_difference(const Stimulus<double>&, double);
template double surround_difference(const Trial<float>&, double);
template double surround_difference(const Trial<double>&, double);
PERCEPT_FUNCTION(border_difference);
PERCEPT_FUNCTION(detail::pooled_difference);
PERCEPT_FUNCTION(detail::trial_effect);
PERCEPT_FUNCTION(detail::match_grey);
PERCEPT_FUNCTION(detail::match_colour);
PERCEPT_FUNCTION(judge);
PERCEPT_FUNCTION(correlations);
PERCEPT_FUNCTION(share_interval);
PERCEPT_FUNCTION(stimuli::white_in_noise);
PERCEPT_FUNCTION(stimuli::white_in_noise_trials);
PERCEPT_FUNCTION(stimuli::contrast_match);
PERCEPT_FUNCTION(stimuli::contrast_match_trials);
PERCEPT_FUNCTION(stimuli::measured_battery);
PERCEPT_FUNCTION(fit);
PERCEPT_FUNCTION(fit_experiments);
template Trial<float> BatteryRecipe::draw<float>(const BatteryOptions&) const;
template Trial<double> BatteryRecipe::draw<double>(const BatteryOptions&) const;
template Trial<float> MeasuredRecipe::draw<float>(double) const;
template Trial<double> MeasuredRecipe::draw<double>(double) const;

}  // namespace percept
