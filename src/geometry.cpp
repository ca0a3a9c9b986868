#include <percept/analysis/geometric.ipp>
#include <percept/figures/figure.ipp>
#include <percept/figures/scale.ipp>
#include <percept/figures/targets.ipp>
#include <percept/figures/units.ipp>
#include <percept/models/geometry/connectivity.ipp>
#include <percept/models/geometry/lines.ipp>
#include <percept/models/geometry/orientation.ipp>
#include <percept/models/geometry/size.ipp>
#include <percept/models/geometry/surround.ipp>
#include <percept/stimuli/geometric.ipp>
#include <percept/stimuli/illusion_game.ipp>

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
PERCEPT_FUNCTION(stimuli::poggendorff_line);
PERCEPT_FUNCTION(stimuli::muller_lyer);
PERCEPT_FUNCTION(stimuli::ponzo);
PERCEPT_FUNCTION(stimuli::geometric_trial);
PERCEPT_FUNCTION(detail::read_planes);
PERCEPT_FUNCTION(detail::ink_image);
PERCEPT_FUNCTION(detail::judge_lines);
PERCEPT_FUNCTION(line_contexts);
template SizeResult<float> SizeIllusion::run(const detail::Planes<float>&, const Progress&) const;
template SizeResult<double> SizeIllusion::run(const detail::Planes<double>&, const Progress&) const;
template FigureUnits SizeIllusion::read_units(const detail::Planes<float>&) const;
template FigureUnits SizeIllusion::read_units(const detail::Planes<double>&) const;
template void CorticalKernel::smooth(Volume<float>&) const;
template void CorticalKernel::smooth(Volume<double>&) const;

}  // namespace percept
