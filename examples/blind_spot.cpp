// The built-in predictive network fills in a bar, and one of its modules is looked at alone.
#include <iostream>
#include <percept/models/predictive.hpp>
#include <percept/models/predictive/default_network.hpp>
#include <percept/stimuli/bars.hpp>

using namespace percept;

int main() {
  const Hierarchy<float> net = default_network();
  const Image<float> bar = stimuli::bar<float>(2, 27);
  const Image<float> seen = PredictiveCoding(net, {.raw = true})(bar).percept;
  std::cout << "darkness seen in the blind spot: " << -seen.block(14, 14, 2, 2).mean() << '\n';

  // The pixels that the central module of the first level reads, and what it makes of them.
  const Image<float> inputs = net.tiling(0).gather(as_batch<float>({bar}), 4);
  const Image<float> responses = net.module(0, 4).encode(inputs);
  std::cout << "pixels of the bar in the central tile: " << -inputs.sum()
            << "\nunits that respond by more than 1: " << (responses.abs() > 1).count() << '\n';
  return 0;
}
