#include <percept/io/file.ipp>
#include <percept/io/npz.ipp>
#include <percept/io/plot.ipp>
#include <percept/io/report.ipp>
#include <percept/io/sweep.ipp>
#include <percept/io/table.ipp>
#include <percept/models/predictive/default_network.ipp>
#include <percept/models/predictive/storage.hpp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_FUNCTION(default_network);
PERCEPT_FUNCTION(detail::set_first_lengths);
template decltype(io::encode_network<float, CauchyPrior>) io::encode_network<float, CauchyPrior>;
template decltype(io::decode_network<float, CauchyPrior>) io::decode_network<float, CauchyPrior>;
template decltype(io::train_to_file<float, CauchyPrior>) io::train_to_file<float, CauchyPrior>;

}  // namespace percept
