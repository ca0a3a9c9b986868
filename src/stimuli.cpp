#include <percept/stimuli/bertalmio2020.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_FUNCTION(stimuli::white);
PERCEPT_FUNCTION(stimuli::brightness);
PERCEPT_FUNCTION(stimuli::checkerboard);
PERCEPT_FUNCTION(stimuli::chevreul);
PERCEPT_FUNCTION(stimuli::chevreul_cancellation);
PERCEPT_FUNCTION(stimuli::dungeon);
PERCEPT_FUNCTION(stimuli::gratings);
PERCEPT_FUNCTION(stimuli::hong_shevell);
PERCEPT_FUNCTION(stimuli::luminance);
PERCEPT_FUNCTION(stimuli::poggendorff);
PERCEPT_FUNCTION(stimuli::tilt);

}  // namespace percept
