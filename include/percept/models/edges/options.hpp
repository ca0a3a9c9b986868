/// \file
/// The parameters of the edges model. The defaults were fitted to measurements on people.
#pragma once

#include <percept/core/fit_range.hpp>
#include <percept/transforms/edge_grid.hpp>

namespace percept::inline PERCEPT_ABI {

/// The image's resolution, and the model's 16 parameters. Lengths are in degrees, and steps in the
/// units of L; see models/edges.hpp for the symbols.
struct EdgesOptions {
  double ppd = 32;         ///< Pixels per degree.
  double offset = 1;       ///< Added to the luminance, in units of its mean, before the logarithm.
  double frequency = 2.9;  ///< The centre of the band that finds edges, in cycles per degree.
  double order = 8;        ///< A higher order narrows that band.
  double tuning = 6;       ///< How sharply an edge picks its orientation.
  double blur = 0.06;      ///< Sigma of the gradient, and of the structure tensor.
  double floor = 0.14;     ///< Edges much weaker than this count as equally strong.
  double along = 5;        ///< Sigma of the pool of rivals, along the edge.
  double across = 1.25;    ///< The same, across it.
  double steepness = 4;    ///< How sharply an edge loses to stronger rivals.
  double reach = 3.5;      ///< How far the winners act.
  double crowd = 0.8;      ///< Sigma of the pool that crowds an edge.
  double crowding = 2.8;   ///< The weight of that pool.
  double border = 0.054;   ///< The weight of border contrast, in square degrees.
  double spread = 0.5;     ///< How far border contrast fills in.
  double barrier = 0.004;  ///< The step that begins to stop it.
  double strength = 0.5;   ///< A factor on every illusion.

  /// The parameters that were fitted. The starts are round numbers, since the fitted values
  /// have seen every family of figures.
  static std::vector<FitRange> fit_ranges() {
    return {{"floor", 0.0125, 0.8, 0.1}, {"along", 1, 16, 4},         {"across", 0.25, 4, 1},
            {"steepness", 1, 16, 4},     {"reach", 1, 16, 4},         {"crowd", 0.25, 4, 1},
            {"crowding", 0.25, 16, 2},   {"border", 0.0125, 0.8, 0.1}};
  }
  /// A copy with `values` for those.
  EdgesOptions with_fitted(const std::vector<double>& values) const {
    EdgesOptions p = *this;
    detail::assign_fitted(values, {&p.floor, &p.along, &p.across, &p.steepness, &p.reach, &p.crowd,
                                   &p.crowding, &p.border});
    return p;
  }
};

namespace detail {

inline const EdgesOptions& checked(const EdgesOptions& options) {
  require_within("ppd", options.ppd, 0.5, 1e4);
  require_within("offset", options.offset, 1e-3, 100);
  require_within("frequency", options.frequency, 0.1, 5.5);
  require_within("order", options.order, 2, 32);
  require_within("tuning", options.tuning, 0, 20);
  require_within("blur", options.blur, 0, 2);
  require_within("floor", options.floor, 1e-3, 100);
  require_within("along", options.along, 0.2, 100);
  require_within("across", options.across, 0.2, 100);
  require_within("steepness", options.steepness, 0, 50);
  require_within("reach", options.reach, 0.01, 100);
  require_within("crowd", options.crowd, 0, 100);
  require_within("crowding", options.crowding, 0, 1e3);
  require_within("border", options.border, 0, 100);
  require_within("spread", options.spread, 0.01, 100);
  require_within("barrier", options.barrier, 1e-6, 100);
  require_within("strength", options.strength, 0, 100);
  return options;
}

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI
