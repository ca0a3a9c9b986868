#include <percept/core/caches.ipp>
#include <percept/core/detail/check.ipp>
#include <percept/core/measures.ipp>
#include <percept/core/parallel.ipp>
#include <percept/core/text.ipp>
#include <percept/core/volume.ipp>
#include <percept/fast/dense.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_CLASS(Volume);
PERCEPT_FUNCTION(detail::fresh_image);
PERCEPT_FUNCTION(detail::sum_channels);
PERCEPT_FUNCTION(detail::repeat_channels);
PERCEPT_FUNCTION(detail::add_volume);
PERCEPT_FUNCTION(detail::require_grey_levels);
PERCEPT_FUNCTION(detail::gram);
PERCEPT_FUNCTION(detail::copy_runs);
PERCEPT_FUNCTION(detail::fetch_runs);
PERCEPT_FUNCTION(detail::inverse);
PERCEPT_FUNCTION(detail::labelled_mean);
template bool detail::all_finite(const float*, Index);
template bool detail::all_finite(const double*, Index);
template void detail::multiply(detail::Factor<float>, const Image<float>&, Image<float>&);
template void detail::multiply(detail::Factor<double>, const Image<double>&, Image<double>&);

}  // namespace percept
