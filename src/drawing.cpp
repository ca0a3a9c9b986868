#include <percept/figures/drawing.ipp>
#include <percept/figures/picking.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_FUNCTION(detail::drawing_of);

}  // namespace percept
