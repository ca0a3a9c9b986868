#include <percept/fast/fft/dct_plan.ipp>
#include <percept/fast/fft/lane_fft.ipp>
#include <percept/fast/fft/padded_fft.ipp>
#include <percept/solvers/heat.ipp>
#include <percept/solvers/sub_riemannian.ipp>
#include <percept/transforms/cake_lift.ipp>
#include <percept/transforms/centre_surround.ipp>
#include <percept/transforms/detail/cosines.ipp>
#include <percept/transforms/exponential.ipp>
#include <percept/transforms/fft.ipp>
#include <percept/transforms/fourier.ipp>
#include <percept/transforms/haar.ipp>
#include <percept/transforms/taps.ipp>
#include <percept/transforms/whiten.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_CLASS(Fft);
PERCEPT_CLASS(detail::CakeBank);
PERCEPT_CLASS(detail::LaneFft);
PERCEPT_CLASS(detail::PaddedFft);
PERCEPT_CLASS(detail::DctPlan);
PERCEPT_CLASS(detail::LaplaceSpectrum);
PERCEPT_CLASS(detail::ExponentialFilter);
PERCEPT_CLASS(detail::SubRiemannianFilter);
PERCEPT_CLASS(detail::TapFilter);
PERCEPT_FUNCTION(detail::filter_by_laplacian);
PERCEPT_FUNCTION(detail::five_point);
PERCEPT_FUNCTION(detail::whitened);
PERCEPT_FUNCTION(detail::step_heat);
template struct detail::HartleyPlan<float>;
template struct detail::HartleyPlan<double>;
template Image<float> detail::haar<false>(Image<float>);
template Image<double> detail::haar<false>(Image<double>);
template Image<float> detail::haar<true>(Image<float>);
template Image<double> detail::haar<true>(Image<double>);

}  // namespace percept
