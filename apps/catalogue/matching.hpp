// Finding a model's match, for the program and for Python.
#pragma once

#include <percept/transforms/colour.hpp>

#include "catalogue/readers.hpp"

namespace catalogue {

/// Between the light that a model receives and the values in which an image is given.
struct ImageUnits {
  percept::io::Range range;
  bool srgb;

  double light(double value) const {
    const double level = (value - range.black) / (range.white - range.black);
    return srgb ? percept::srgb_to_linear(level) : level;
  }
  double of(double light) const {
    return range.black +
           (range.white - range.black) * (srgb ? percept::linear_to_srgb(light) : light);
  }
  percept::Colour of(const percept::Colour& light) const {
    return {of(light[0]), of(light[1]), of(light[2])};
  }
};

class Matching : public Configurable {
 public:
  Matching();

  /// Readies `model`, which is to see a colour image in colour. Call it before reading the input.
  static void prepare(Model& model);

  /// What the second of the compared targets must be, to look like the first. `ranged` says that
  /// the user has named the input's black and white, so that results are in those units.
  Results run(const Model& model, const Input& input, bool ranged, const Targets& targets,
              const Warn& warn, const Context& context) const;

 private:
  std::optional<double> low_, high_;
};

}  // namespace catalogue
