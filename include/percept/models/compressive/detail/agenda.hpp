// What spikes leave for later: pulses on their way, and the ends of refractory periods. An Agenda
// steps an EventLoop through those times as well as through its spikes.
#pragma once

#include <deque>
#include <percept/fast/spiking/event_loop.hpp>
#include <percept/models/compressive/detail/delayed_synapses.hpp>
#include <queue>
#include <tuple>
#include <utility>

namespace percept::detail {

/// Moves the synapses that have a delay out of `weights`.
inline DelayedSynapses take_delayed(Eigen::SparseMatrix<double>& weights,
                                    const Eigen::SparseMatrix<double>& delays, double shared) {
  DelayedSynapses late{.first = {0}};
  std::vector<Eigen::Triplet<double, Index>> entries;
  std::vector<std::tuple<double, Index, double>> synapses;
  for (Index source = 0; source < weights.cols(); ++source) {
    synapses.clear();
    for (Eigen::SparseMatrix<double>::InnerIterator it(weights, source); it; ++it) {
      const double delay = shared + delays.coeff(it.row(), source);
      if (delay > 0) synapses.emplace_back(delay, it.row(), std::exchange(it.valueRef(), 0));
    }
    std::sort(synapses.begin(), synapses.end());
    for (const auto& [delay, target, weight] : synapses) {
      if (std::ssize(late.delays) == late.first.back() || delay != late.delays.back())
        late.delays.push_back(delay);
      entries.emplace_back(target, std::ssize(late.delays) - 1, weight);
    }
    late.first.push_back(std::ssize(late.delays));
  }
  late.bundles.resize(weights.rows(), std::ssize(late.delays));
  late.bundles.setFromTriplets(entries.begin(), entries.end());
  weights.prune(0.0, 0.0);
  return late;
}

class Agenda {
 public:
  Agenda(const DelayedSynapses& late, double tau, double refractory)
      : late_(late), tau_(tau), refractory_(refractory) {}

  /// Whether a spike leaves anything for later.
  bool needed() const { return refractory_ > 0 || !late_.delays.empty(); }

  /// The time of the first entry.
  double next() const { return std::min(next_release(), next_arrival()); }

  /// As EventLoop::advance(), for the window from `start` to `stop`.
  void advance(EventLoop& loop, double start, double stop, double end,
               const std::invocable<Index, double> auto& spike) {
    const auto fired = [&](Index neuron, double x) {
      const double time = start + tau_ * std::log(x);
      spike(neuron, x);
      send(neuron, late_.first.empty() ? 0 : late_.first[std::size_t(neuron)], time);
      if (refractory_ == 0) return;
      loop.hold(neuron);
      held_.emplace_back(time + refractory_, neuron);
    };
    loop.begin(end, fired);
    for (;;) {
      const double time = next();
      const double due = time < stop ? std::exp(std::max(time - start, 0.0) / tau_) : infinity();
      const double x = std::min(due, loop.earliest());
      if (!is_finite(x)) return;
      if (due <= x * EventLoop::tie) deliver(loop, time + 1e-14 * (tau_ + time), x);
      loop.fire(x, fired);
    }
  }

 private:
  struct Pulse {
    double arrival;
    double sent;
    Index source;
    Index bundle;

    bool operator<(const Pulse& other) const { return arrival > other.arrival; }
  };

  double next_release() const { return held_.empty() ? infinity() : held_.front().first; }
  double next_arrival() const { return pulses_.empty() ? infinity() : pulses_.top().arrival; }

  // A spike has one entry at a time: each bundle that arrives sends the next.
  void send(Index source, Index bundle, double sent) {
    if (!late_.first.empty() && bundle < late_.first[std::size_t(source) + 1])
      pulses_.push({sent + late_.delays[std::size_t(bundle)], sent, source, bundle});
  }

  void deliver(EventLoop& loop, double until, double x) {
    for (; next_release() <= until; held_.pop_front()) loop.reset(held_.front().second, x);
    while (next_arrival() <= until) {
      const Pulse pulse = pulses_.top();
      pulses_.pop();
      loop.kick(late_.bundles, pulse.bundle, x);
      send(pulse.source, pulse.bundle + 1, pulse.sent);
    }
  }

  const DelayedSynapses& late_;
  double tau_;
  double refractory_;
  std::deque<std::pair<double, Index>> held_;
  std::priority_queue<Pulse> pulses_;
};

}  // namespace percept::detail
