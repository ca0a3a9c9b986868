#include <percept/models/scale_space.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_FUNCTION(detail::encode_scales);
PERCEPT_FUNCTION(detail::decode_scales);
PERCEPT_FUNCTION(detail::rebuild_scales);
PERCEPT_FUNCTION(detail::scales_gradient);

}  // namespace percept
