// Finding a model's match, for the program and for Python.
#pragma once

#include "catalogue/readers.hpp"

namespace catalogue {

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
