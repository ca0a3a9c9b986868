#include <percept/fast/unit_sweeps.ipp>
#include <percept/models/predictive.hpp>
#include <percept/models/predictive/training.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_FUNCTION(detail::sweep_units);
PERCEPT_CLASS(PeModule);
PERCEPT_CLASS(Hierarchy);
PERCEPT_CLASS(PredictiveCoding);
PERCEPT_CLASS(PatchSource);
template class detail::SteadyState<float, CauchyPrior>;
template class detail::SteadyState<double, CauchyPrior>;
template decltype(train<float, CauchyPrior>) train<float, CauchyPrior>;
template decltype(train<double, CauchyPrior>) train<double, CauchyPrior>;

}  // namespace percept
