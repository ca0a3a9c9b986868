#include <percept/models/edges/detail/stages.ipp>
#include <percept/solvers/fill_in.ipp>
#include <percept/solvers/screened_poisson.ipp>
#include <percept/transforms/edge_lift.ipp>
#include <percept/transforms/oriented_gaussian.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_FUNCTION(detail::solve_screened);
PERCEPT_FUNCTION(detail::diverge);
PERCEPT_FUNCTION(detail::diffuse_within);
PERCEPT_FUNCTION(detail::lift_edges);
PERCEPT_FUNCTION(detail::pull_edges);
PERCEPT_CLASS(detail::OrientedFilter);
PERCEPT_CLASS(detail::EdgeStages);

}  // namespace percept
