#include <percept/models/odog.ipp>

#include "instantiate.hpp"

namespace percept {

template OdogResult<float> Odog::run(const Image<float>&, const Progress&) const;
template OdogResult<double> Odog::run(const Image<double>&, const Progress&) const;

}  // namespace percept
