// Does a neural field see White's illusion?
#include <iostream>
#include <percept/io/image.hpp>
#include <percept/models/neural_field.hpp>
#include <percept/stimuli/bertalmio2020.hpp>

int main() {
  const auto white = percept::stimuli::white<float>();
  const percept::NeuralField model{percept::CakeLift({.orientations = 30}),
                                   percept::GaussianKernel({.sigma = 50}), percept::Lhe()};
  const auto seen = model(white.image());
  std::cout << "Equal greys differ by " << percept::target_difference(seen.percept, white.mask())
            << " after " << seen.iterations << " steps\n";
  percept::io::write_image("seen.png", seen.percept);
  return 0;
}
