#include <percept/figures/drawing.ipp>
#include <percept/figures/picking.ipp>
#include <percept/models/geometry/laws.ipp>
#include <percept/models/geometry/model.ipp>

#include "instantiate.hpp"

namespace percept {

PERCEPT_FUNCTION(detail::drawing_of);
template GeometryResult<float> GeometryModel::run(const detail::Planes<float>&,
                                                  const GeometryChoice&, const Progress&) const;
template GeometryResult<double> GeometryModel::run(const detail::Planes<double>&,
                                                   const GeometryChoice&, const Progress&) const;

}  // namespace percept
