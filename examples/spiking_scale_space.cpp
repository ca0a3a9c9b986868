// ON and OFF Laplacian-of-Gaussian fields drive spiking neurons, and the image is decoded from the
// spikes. The network is simply one more Channel.
#include <iostream>
#include <percept/core/measures.hpp>
#include <percept/io/image.hpp>
#include <percept/models/compressive/network.hpp>
#include <percept/models/scale_space.hpp>
#include <percept/transforms/resize.hpp>

using namespace percept;

/// One neuron for each pixel, resting just at threshold.
struct SpikingChannel {
  double duration;  // Milliseconds.

  void transmit(Image<double>& signal, Random& random) const {
    const double gain = 10 / std::max(signal.maxCoeff(), 1e-9);
    const Vector<double> drive = 1 + gain * flatten(signal).array();
    Vector<double> voltages(signal.size());
    for (double& voltage : voltages) voltage = random.uniform();
    const LifNetwork network(random_connections(signal.size(), 0.01, 1, random.bits()),
                             {.duration = duration});
    const Vector<double> read =
        network.estimate_drive(network.run(drive, voltages), Readout::intervals);
    signal = (Image<double>::Map(read.data(), signal.rows(), signal.cols()) - 1).max(0) / gain;
  }
};

int main() {
  const Image<double> image =
      resize(io::read_image<double>(PERCEPT_DATA_DIR "/camera.png"), 64, 64);
  for (const double duration : {10, 30, 200}) {
    const Image<double> seen = ScaleSpace({}, SpikingChannel{duration})(image).percept;
    std::cout << "dB after " << duration << " ms: " << psnr(seen, image) << '\n';
  }
  std::cout << "dB without spikes: " << psnr(ScaleSpace()(image).percept, image) << '\n';
  return 0;
}
