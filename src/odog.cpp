#include <percept/models/odog.ipp>

#include "instantiate.hpp"

namespace percept {

template OdogResult<float> Odog::run(const Image<float>&, const Progress&) const;
template OdogResult<double> Odog::run(const Image<double>&, const Progress&) const;
template Image<float> Odog::pull_back(const Image<float>&, const Image<float>&,
                                      const Progress&) const;
template Image<double> Odog::pull_back(const Image<double>&, const Image<double>&,
                                       const Progress&) const;
template Volume<float> Odog::respond(const Image<float>&) const;
template Volume<float> Odog::normalise(const Volume<float>&) const;
template Image<float> Odog::read_out(const Volume<float>&, Pixel);
template Volume<double> Odog::respond(const Image<double>&) const;
template Volume<double> Odog::normalise(const Volume<double>&) const;
template Image<double> Odog::read_out(const Volume<double>&, Pixel);

}  // namespace percept
