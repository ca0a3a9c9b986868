#include <percept/solvers/advection.ipp>
#include <percept/solvers/displacement.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_FUNCTION(detail::warped);
PERCEPT_FUNCTION(detail::advect);
PERCEPT_FUNCTION(open_displacement);
PERCEPT_FUNCTION(walled_displacement);
template Image<float> detail::central_difference<false>(const Image<float>&, float);
template Image<double> detail::central_difference<false>(const Image<double>&, double);
template Image<float> detail::central_difference<true>(const Image<float>&, float);
template Image<double> detail::central_difference<true>(const Image<double>&, double);

}  // namespace percept
