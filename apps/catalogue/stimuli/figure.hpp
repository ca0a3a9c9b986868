// A generator made of a function and its options.
#pragma once

#include "catalogue/catalogue.hpp"

namespace catalogue {

/// A generator whose parameters are the fields of `Options`.
template <std::default_initializable Options>
class Figure : public Generator {
 public:
  using Recipe = percept::Stimulus<double> (*)(const Options&);
  using Declare = void (*)(Parameters&, Options&);

  Figure(Recipe recipe, Declare declare) : recipe_(recipe) { declare(parameters, options_); }
  percept::Stimulus<double> draw() const override { return recipe_(options_); }

 private:
  Recipe recipe_;
  Options options_;
};

template <std::default_initializable Options>
auto figure(percept::Stimulus<double> (*recipe)(const Options&),
            void (*declare)(Parameters&, Options&)) {
  return maker<Figure<Options>>(recipe, declare);
}

template <std::default_initializable Options>
void declare_side(Parameters& parameters, Options& options) {
  parameters.add("size", options.size, "Side in pixels");
}

}  // namespace catalogue
