#include <percept/io/colour.ipp>
#include <percept/io/folder.ipp>
#include <percept/io/image.ipp>
#include <percept/io/labels.ipp>
#include <percept/io/movie.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_FUNCTION(detail::decode_pictures);
PERCEPT_FUNCTION(detail::array_pictures);
PERCEPT_FUNCTION(detail::encode_checked);
PERCEPT_FUNCTION(detail::encode_colours);
PERCEPT_FUNCTION(io::encode_volume);

}  // namespace percept
