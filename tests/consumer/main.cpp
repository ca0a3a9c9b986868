// A stranger's one-model program. A constant image must settle where the closed form says.
#include <percept/models/neural_field.hpp>

int main() {
  const percept::Image<float> grey = percept::Image<float>::Constant(31, 40, 0.6F);
  const auto seen = percept::lhe3d({.steps = 20})(grey);
  return seen.iterations == 20 && (seen.percept - 0.6F).abs().maxCoeff() < 1e-4F ? 0 : 1;
}
