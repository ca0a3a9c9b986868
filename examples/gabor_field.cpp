// A neural field on the Gabor lift. A grating should look stronger in an orthogonal surround than
// in a parallel one, which a field in the image plane cannot tell apart.
#include <iostream>
#include <percept/models/neural_field.hpp>
#include <percept/stimuli/bertalmio2020.hpp>
#include <percept/transforms/gabor_lift.hpp>

using namespace percept;

int main() {
  const auto tilt = stimuli::tilt<float>();
  const GaussianKernel kernel({.sigma = 20, .channel_sigma = 1});
  const NeuralFieldOptions options{.mean = {.sigma = 15}, .stepping = {.steps = 10}};
  const GaborLift gabor({.orientations = 12, .wavelength = 11, .sigma = 5});
  std::cout << "plane: " << tilt.effect(NeuralField(IdentityLift(), kernel, Lhe(), options)) << '\n'
            << "Gabor: " << tilt.effect(NeuralField(gabor, kernel, Lhe(), options)) << '\n';
  return 0;
}
