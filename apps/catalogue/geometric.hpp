// What a model of geometric illusions offers to scores and fits.
#pragma once

#include <percept/analysis/geometric.hpp>

#include "catalogue/catalogue.hpp"

namespace catalogue {

class GeometricModel : public Model {
 public:
  /// The size of the illusion in one trial, for a model like the one that read it.
  using Reading = std::function<double(const GeometricModel&)>;

  /// Those that it is scored on.
  virtual std::vector<percept::GeometricIllusion> illusions() const = 0;
  /// Does the costly part of a trial.
  virtual Reading read(const percept::GeometricTrial<float>& trial) const = 0;
  /// Whether a Reading holds for other values of this parameter.
  virtual bool keeps_reading(const std::string& parameter) const = 0;
};

}  // namespace catalogue
