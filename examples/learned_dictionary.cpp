// A sparse solver over the dictionary that a predictive-coding module learned: recover patches of a
// photograph that the module has never seen from half of their pixels.
#include <iostream>
#include <percept/core/measures.hpp>
#include <percept/io/image.hpp>
#include <percept/models/predictive/training.hpp>
#include <percept/solvers/l1.hpp>
#include <percept/solvers/sparse_decoder.hpp>
#include <percept/transforms/dictionary.hpp>

using namespace percept;

int main() {
  Random random(1);
  const PatchSource<float> training({io::read_image(PERCEPT_DATA_DIR "/pagoda.png")}, {12, 12});
  PeModule<float> module(144, {.units = 128}, random);
  const Dictionary<float> untrained(module.weights(), 12, 12);
  for (int batch = 0; batch < 1000; ++batch) module.learn(training.sample(100, random));
  const Dictionary<float> learned(module.weights(), 12, 12);

  Matrix<float> keep = Matrix<float>::Zero(72, 144);  // Picks the white squares of a checkerboard.
  for (Index i = 0; i < 72; ++i) keep(i, 2 * i + i / 6 % 2) = 1;
  const PatchSource<float> unseen({io::read_image(PERCEPT_DATA_DIR "/camera.png")}, {12, 12});
  const Image<float> patches = unseen.sample(50, random);

  for (const auto* dictionary : {&untrained, &learned}) {
    const SparseDecoder decoder{*dictionary, L1({.lambda = 0.02, .max_iterations = 500})};
    Image<float> recovered = patches;
    for (Index i = 0; i < patches.rows(); ++i) {
      const Vector<float> pixels = keep * patches.row(i).matrix().transpose();
      recovered.row(i) = decoder.decode(keep, pixels, 12, 12).x;
    }
    std::cout << (dictionary == &learned ? "learned: " : "untrained: ")
              << relative_error(recovered, patches) << '\n';
  }
  return 0;
}
