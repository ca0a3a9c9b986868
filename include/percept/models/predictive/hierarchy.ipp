// The definitions of hierarchy.hpp.
#pragma once

#include <percept/models/predictive/hierarchy.hpp>

namespace percept::inline PERCEPT_ABI {

template <Real T, PriorOf<T> P>
Hierarchy<T, P>::Hierarchy(Architecture architecture, std::uint64_t seed, P prior)
    : architecture_(std::move(architecture)),
      tilings_(detail::tilings(architecture_)),
      prior_(std::move(prior)) {
  for (Index l = 0, stream = 0; l < levels(); ++l) {
    modules_.emplace_back();
    for (Index m = 0; m < modules(l); ++m) {
      modules_.back().emplace_back(tiling(l).inputs(), level(l).module,
                                   Random(seed, std::uint64_t(stream++)), prior_);
    }
  }
}

template <Real T, PriorOf<T> P>
Image<T> Hierarchy<T, P>::encode(Index l, const Image<T>& below, Index iterations,
                                 Settling settling) const {
  const Index units = level(l).module.units;
  Image<T> responses(below.rows(), modules(l) * units);
  for (Index m = 0; m < modules(l); ++m)
    responses.middleCols(m * units, units) =
        module(l, m).encode(tiling(l).gather(below, m), iterations, settling);
  return responses;
}

template <Real T, PriorOf<T> P>
Image<T> Hierarchy<T, P>::predict(Index l, const Image<T>& responses) const {
  const Index units = level(l).module.units;
  detail::require_within("the length of a level's responses", responses.cols(), modules(l) * units,
                         modules(l) * units);
  Image<T> below = Image<T>::Zero(responses.rows(), tiling(l).width());
  for (Index m = 0; m < modules(l); ++m)
    tiling(l).scatter_add(module(l, m).predict(responses.middleCols(m * units, units)), m, below);
  return below.rowwise() / tiling(l).template readers<T>().row(0);
}

template <Real T, PriorOf<T> P>
Image<T> Hierarchy<T, P>::field(Index l, Index unit) const {
  Image<T> values = Image<T>::Zero(1, modules(l) * level(l).module.units);
  detail::require_within("unit", unit, 0, values.size() - 1);
  values(unit) = 1;
  for (; l >= 0; --l) values = predict(l, values);
  return Image<T>::Map(values.data(), architecture_.patch.row, architecture_.patch.col);
}

}  // namespace percept::inline PERCEPT_ABI
