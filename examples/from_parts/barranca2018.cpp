// Barranca & Zhu (2018) from its parts: receptive fields, a spiking network, and OMP over the DCT.
// The follow-up asks how much of the image survives a background of random synaptic input.
#include <iostream>
#include <percept/core/measures.hpp>
#include <percept/io/image.hpp>
#include <percept/models/compressive.hpp>
#include <percept/transforms/resize.hpp>

using namespace percept;

int main() {
  const Image<double> image =
      resize(io::read_image<double>(PERCEPT_DATA_DIR "/camera.png"), 100, 100);

  // One neuron for ten pixels, with a mean drive of five times its threshold.
  const SparseMatrix<double> fields = LocalFields().matrix<double>(100, 100);
  const Index neurons = fields.rows();
  const Vector<double> sampled = fields * flatten(image);
  const double gain = 5 / sampled.mean();
  const LifNetwork network(random_connections(neurons, 0.05, 1, 0));
  const auto dct = basis_operator<double>(Dct(), 100, 100);

  // 200 ms of spikes give an estimate of the samples, and a few cosines explain that.
  const auto see = [&](Firing firing) -> Vector<double> {
    const Activity activity = firing.advance(gain * sampled, 200);
    const Vector<double> b = network.estimate_drive(activity) / gain;
    return dct.apply(Omp().solve(product<double>(fields, dct), b).x);
  };
  const Firing quiet = network.start(random_voltages(neurons, 0));
  const Vector<double> seen = see(quiet);
  std::cout << "error of the paper's pipeline: " << relative_error(seen, flatten(image)) << '\n';

  // The change: each neuron also gets 500 excitatory and 500 inhibitory pulses a second.
  const Vector<double> rates = Vector<double>::Constant(neurons, 0.5);
  for (const double jump : {0.05, 0.2}) {
    Firing noisy = quiet;
    noisy.set_poisson({{rates, jump}, {rates, -jump}});
    std::cout << "error with pulses of " << jump << ": "
              << relative_error(see(noisy), flatten(image)) << '\n';
  }

  const Image<double> ready = compressive()(image).percept;
  std::cout << "difference from the ready-made model: "
            << (seen - flatten(ready)).cwiseAbs().maxCoeff() << '\n';
  return 0;
}
