// One training batch of each level of the shipped network, and several short trainings.
#include <percept/analysis/sweep.hpp>
#include <percept/models/predictive/storage.hpp>

#include "support.hpp"

using namespace percept;

int main(int argc, char** argv) {
  const auto trained = io::read_network(PERCEPT_DATA_DIR "/network.npz");
  const PatchSource<float> source({bench::camera<float>()});
  for (const Index level : {0, 1}) {
    Random random(
        0, (std::uint64_t{1} << 32) + std::uint64_t(level));  // The batch that train() draws.
    bench::share(strings::concat("patches", level), source.sample(100, random));
    for (Index m = 0; m < trained.modules(level); ++m) {
      bench::share(strings::concat("weights", level, m), trained.module(level, m).weights());
      bench::share(strings::concat("gains", level, m), trained.module(level, m).gains());
    }
    // Besides the peers' work, this copies the network, samples the patches and, for level 2,
    // inverts the frozen Hessians.
    bench::add(strings::concat("level", level + 1), [&, level] {
      auto net = trained;
      if (level == 1) {
        train(net, source, {.batches = 1, .done = 1});
      } else {
        Random again(0, std::uint64_t{1} << 32);
        const Image<float> batch = source.sample(100, again);
        for (Index m = 0; m < 9; ++m) net.module(0, m).learn(net.tiling(0).gather(batch, m));
      }
      return Image<float>(net.module(level, 0).weights() - trained.module(level, 0).weights());
    });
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
