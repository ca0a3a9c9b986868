// Raman (2017) from its parts: modules learn from patches of a photograph, and then fill in a bar
// that crosses the blind spot. The thesis trains one level after the other. What if, as in a
// growing brain, both learn at once?
#include <iostream>
#include <percept/io/image.hpp>
#include <percept/models/predictive.hpp>
#include <percept/stimuli/bars.hpp>

using namespace percept;

int main() {
  const PatchSource<float> source({io::read_image(PERCEPT_DATA_DIR "/peaks.png")});
  const TrainingOptions options{.batches = 100};  // A tenth of the thesis's, to be quick.
  // Nine modules on overlapping tiles of the pixels, and one on all of their responses.
  const LevelOptions first{.tile = {12, 12}, .stride = {9, 9}, .module = {.units = 48}};
  const LevelOptions second{
      {3, 3}, {1, 1}, {.units = 48, .variance = 10, .alpha = 0.1, .min_gain = 1, .gain = 1}};
  const Hierarchy<float> untrained({.patch = {30, 30}, .levels = {first, second}});

  // One Hebbian step of each module of a level, on its own share of the layer below.
  const auto learn = [&](Hierarchy<float>& net, Index level, Index batch) {
    Image<float> below = training_batch(net, source, options, batch);
    if (level == 1) below = net.encode(0, below, options.learning.iterations, Settling::sweeps);
    for (Index m = 0; m < net.modules(level); ++m)
      net.module(level, m).learn(net.tiling(level).gather(below, m), options.learning);
  };
  // Both levels settle together, with no errors from the blind spot.
  const Image<float> bar = stimuli::bar<float>(2, 27);
  const auto see = [&](const Hierarchy<float>& net) {
    return perceptual_image(net, infer(net, as_batch<float>({bar}), blind_spot<float>()));
  };

  Hierarchy<float> in_turn = untrained;
  Hierarchy<float> at_once = untrained;
  for (Index batch = 0; batch < 2 * options.batches; ++batch) {
    learn(in_turn, batch / options.batches, batch);
    learn(at_once, batch % 2, batch);  // The one change.
  }
  const Image<float> seen = see(in_turn);
  std::cout << "fill, with the levels trained in turn: " << -seen.block(14, 14, 2, 2).mean()
            << "\nfill, with both at once: " << -see(at_once).block(14, 14, 2, 2).mean() << '\n';

  Hierarchy<float> ready = untrained;
  train(ready, source, options);
  const Image<float> theirs = PredictiveCoding(ready, {.raw = true})(bar).percept;
  std::cout << "difference from the ready-made model: " << (seen - theirs).abs().maxCoeff() << '\n';
  return 0;
}
