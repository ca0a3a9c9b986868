// One training batch of each level of the shipped network, and several short trainings.
#include <percept/analysis/sweep.hpp>
#include <percept/models/predictive/default_network.hpp>
#include <percept/models/predictive/training.hpp>

#include "support.hpp"

using namespace percept;

int main(int argc, char** argv) {
  const auto trained = default_network();
  const PatchSource<float> source({bench::camera<float>()});
  for (const Index level : {0, 1}) {
    const Image<float> patches = training_batch(trained, source, {}, level);
    bench::share(strings::concat("patches", level), patches);
    for (Index m = 0; m < trained.modules(level); ++m) {
      bench::share(strings::concat("weights", level, m), trained.module(level, m).weights());
      bench::share(strings::concat("gains", level, m), trained.module(level, m).gains());
    }
    // The responses that this batch learns from, whose energy the peer must reach.
    Image<float> layer = patches;
    for (Index l = 0; l <= level; ++l) {
      layer = trained.encode(l, layer, LearningOptions().iterations, Settling::sweeps);
      bench::share(strings::concat("responses", level, l), layer);
    }
    for (const Settling settling : {Settling::sweeps, Settling::steps}) {
      // Besides the peers' work, this copies the network and samples the patches.
      const auto batch = [&, level, settling] {
        auto net = trained;
        const TrainingOptions options{
            .batches = 1, .learning = {.settling = settling}, .done = level};
        if (level == 1) {
          train(net, source, options);
        } else {
          const Image<float> drawn = training_batch(net, source, options, 0);
          for (Index m = 0; m < 9; ++m)
            net.module(0, m).learn(net.tiling(0).gather(drawn, m), options.learning);
        }
        return Image<float>(net.module(level, 0).weights() - trained.module(level, 0).weights());
      };
      bench::add(strings::concat("level", level + 1, settling == Settling::steps ? "/steps" : ""),
                 batch);
    }
  }
  const auto several = [&] {
    const SweepTable table =
        sweep({SweepAxis::counting("seed", 4)}, [&](const SweepCell& cell) -> Measures {
          Hierarchy<float> net(thesis_architecture(), cell.position("seed"));
          train(net, source, {.batches = 20});
          return {{"gain", net.module(1, 0).gains().mean()}};
        });
    return Image<double>::Constant(1, 1, table.mean("gain")).eval();
  };
  bench::add("trainings", several);
  bench::add("trainings", several, 2);
  return bench::run(argc, argv);
}
