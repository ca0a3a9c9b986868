#include <percept/models/geometry/orientation.ipp>
#include <percept/models/geometry/scale.ipp>
#include <percept/models/geometry/size.ipp>
#include <percept/models/geometry/units.ipp>
#include <percept/stimuli/geometric.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_FUNCTION(detail::find_units);
PERCEPT_FUNCTION(detail::select_scales);
PERCEPT_FUNCTION(distance_transform);
PERCEPT_FUNCTION(orientation_strain);
PERCEPT_FUNCTION(stimuli::ebbinghaus);
PERCEPT_FUNCTION(stimuli::ebbinghaus_pair);
PERCEPT_FUNCTION(stimuli::delboeuf);
PERCEPT_FUNCTION(stimuli::hering);
PERCEPT_FUNCTION(stimuli::wundt);
PERCEPT_FUNCTION(stimuli::zollner);
template SizeResult<float> SizeIllusion::run(const Image<float>&, const Progress&) const;
template SizeResult<double> SizeIllusion::run(const Image<double>&, const Progress&) const;

}  // namespace percept
