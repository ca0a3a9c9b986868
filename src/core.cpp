#include <percept/core/detail/check.ipp>
#include <percept/core/detail/dense.ipp>
#include <percept/core/measures.ipp>
#include <percept/core/parallel.ipp>
#include <percept/core/text.ipp>
#include <percept/core/volume.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_CLASS(Volume);
PERCEPT_FUNCTION(detail::sum_channels);
PERCEPT_FUNCTION(detail::require_grey_levels);
PERCEPT_FUNCTION(detail::inverse);
PERCEPT_FUNCTION(detail::labelled_mean);
template bool detail::all_finite(const float*, Index);
template bool detail::all_finite(const double*, Index);
template void detail::multiply(detail::Factor<float>, const Image<float>&, Image<float>&);
template void detail::multiply(detail::Factor<double>, const Image<double>&, Image<double>&);

template <>
bool detail::use_the_march_flags_and_eigen_version_of_libpercept<PERCEPT_EIGEN_SETTINGS>() {
  return true;
}

}  // namespace percept
