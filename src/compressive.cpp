#include <percept/models/compressive/encoders.ipp>
#include <percept/models/compressive/fields.ipp>
#include <percept/models/compressive/firing.ipp>
#include <percept/models/compressive/network.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_FUNCTION(detail::bernoulli_matrix);
PERCEPT_FUNCTION(detail::fire);
template SparseMatrix<float> LocalFields::matrix<float>(Index, Index) const;
template SparseMatrix<double> LocalFields::matrix<double>(Index, Index) const;

}  // namespace percept
