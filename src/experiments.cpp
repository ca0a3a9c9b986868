#include <percept/analysis/readings.ipp>
#include <percept/stimuli/experiments.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_FUNCTION(predict);
PERCEPT_FUNCTION(stimuli::equal_steps);
PERCEPT_FUNCTION(stimuli::hue_shift);
PERCEPT_FUNCTION(stimuli::colour_rings);
PERCEPT_FUNCTION(stimuli::experiments);

}  // namespace percept
