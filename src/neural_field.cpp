#include <percept/models/neural_field/detail/lhe_drive.ipp>
#include <percept/models/neural_field/field.ipp>
#include <percept/models/neural_field/wilson_cowan.ipp>
#include <percept/solvers/time_stepping.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_CLASS(detail::ColumnStepper);
PERCEPT_FUNCTION(detail::evolve);
PERCEPT_FUNCTION(detail::rescale_percept);
template detail::PreparedDrive<float> detail::lhe_drive<float>(bool, const GaussianKernel&, Shape);
template detail::PreparedDrive<double> detail::lhe_drive<double>(bool, const GaussianKernel&,
                                                                 Shape);
template detail::PreparedDrive<float> detail::lhe_drive<float>(bool, const GaussianMixture&, Shape);
template detail::PreparedDrive<double> detail::lhe_drive<double>(bool, const GaussianMixture&,
                                                                 Shape);
template detail::Drive<float> detail::wilson_cowan_drive<float>(const GaussianKernel&, Shape);
template detail::Drive<double> detail::wilson_cowan_drive<double>(const GaussianKernel&, Shape);

}  // namespace percept
