// A grid of parameters and seeds to a tidy CSV, on all cores. Kill it, run it again, and it goes
// on.
#include <iostream>
#include <percept/core/measures.hpp>
#include <percept/io/image.hpp>
#include <percept/io/sweep.hpp>
#include <percept/models/scale_space.hpp>

using namespace percept;

int main() {
  const Image<float> image =
      io::read_image(PERCEPT_DATA_DIR "/camera.png").block(64, 192, 128, 128);
  const SweepGrid grid{SweepAxis::numbers("noise", {0.01, 0.3}), SweepAxis::counting("seed", 4)};
  const SweepTable table =
      io::sweep_to_csv("noise.csv", grid, [&](const SweepCell& cell) -> Measures {
        const ScaleSpace model({.seed = cell.position("seed")}, NoisyChannel(cell.number("noise")));
        return {{"psnr", psnr(model(image).percept, image)}};
      });
  std::cout << "quiet: " << table.mean("psnr", {{"noise", 0.01}}) << '\n'
            << "noisy: " << table.mean("psnr", {{"noise", 0.3}}) << '\n';
  return 0;
}
