#include <percept/models/appearance.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_FUNCTION(detail::see_appearance);
PERCEPT_FUNCTION(detail::see_colour_appearance);
PERCEPT_FUNCTION(detail::pull_appearance);
PERCEPT_FUNCTION(detail::pull_colour_appearance);

}  // namespace percept
