#include <percept/fast/filters/axis_filter.ipp>
#include <percept/fast/filters/cosine_fit.ipp>
#include <percept/fast/filters/separable.ipp>
#include <percept/transforms/detail/band.ipp>
#include <percept/transforms/gabor_lift.ipp>
#include <percept/transforms/gaussian.ipp>
#include <percept/transforms/gaussian_mixture.ipp>
#include <percept/transforms/resize.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_CLASS(detail::SeparableFilter);
PERCEPT_FUNCTION(detail::blur);
PERCEPT_FUNCTION(detail::resize_by_area);
template class detail::AxisFilter<float, detail::Along::down>;
template class detail::AxisFilter<double, detail::Along::down>;
template class detail::AxisFilter<float, detail::Along::across>;
template class detail::AxisFilter<double, detail::Along::across>;
template class detail::GaussianAxis<float, detail::Along::down>;
template class detail::GaussianAxis<double, detail::Along::down>;
template void GaussianMixture::add_up(Volume<float>&, bool) const;
template void GaussianMixture::add_up(Volume<double>&, bool) const;
template Volume<float> GaborLift::moduli(Image<float>) const;
template Volume<double> GaborLift::moduli(Image<double>) const;
template Volume<float> GaborLift::even_phases(const Image<float>&) const;
template Volume<double> GaborLift::even_phases(const Image<double>&) const;
template Image<float> GaborLift::lift_adjoint(const Volume<float>&) const;
template Image<double> GaborLift::lift_adjoint(const Volume<double>&) const;

}  // namespace percept
