// A spiking network in a closed loop: every 10 ms its drive is corrected towards a rate of 40 Hz.
#include <iostream>
#include <percept/models/compressive/network.hpp>

using namespace percept;

int main() {
  const auto each = [](double value) { return Vector<double>::Constant(200, value); };
  const LifNetwork network =
      LifNetwork(random_connections(200, 0.1, -50, 1), {.refractory = 2, .delay = 1.5})
          .with_neurons({.tau = Vector<double>::LinSpaced(200, 10, 30)});

  Firing firing = network.start(each(0));
  firing.set_poisson({{.rates = each(0.5), .weight = 0.05}}, 7);
  firing.watch(Vector<double>::LinSpaced(1001, 1000, 1500), {0, 199});

  double drive = 0;
  while (firing.time() < 1000) drive += 5 * (0.04 - firing.advance(each(drive), 10).rates.mean());

  const Activity settled = firing.advance(each(drive), 500);
  std::cout << "rate in Hz: " << 1000 * settled.rates.mean() << '\n'
            << "mean voltage of the slowest neuron: " << settled.traces.col(1).mean() << '\n';
  return 0;
}
