// What is known to come: pulses on their way, Poisson input, and the ends of refractory periods. An
// Agenda steps an EventLoop through those times as well as through its spikes.
#pragma once

#include <deque>
#include <percept/fast/spiking/event_loop.hpp>
#include <percept/fast/spiking/poisson.hpp>
#include <percept/fast/spiking/pulse_queue.hpp>
#include <utility>

namespace percept::inline PERCEPT_ABI::detail {

class Agenda {
 public:
  /// `tau` is that of the loop's clock.
  Agenda(const DelayedSynapses& late, double tau, double refractory)
      : late_(&late), tau_(tau), refractory_(refractory) {}

  void set_poisson(PoissonPulses poisson) { poisson_ = std::move(poisson); }

  /// The time of the first entry.
  double next() const {
    return std::min({next_release(), pulses_.next_arrival(), poisson_.next_arrival()});
  }

  /// Handles the events before `until` of the window from `start` to `stop`, which it opens if it
  /// is `fresh`. It calls `spike(neuron, x)` in order of time. Where it pauses changes no number.
  void advance(EventLoop& loop, double start, double stop, bool fresh, double until,
               const std::invocable<Index, double> auto& spike) {
    const bool delayed = !late_->sources.empty();
    const auto fired = [&](Index neuron, double x) {
      spike(neuron, x);
      if (delayed || refractory_ > 0) follow(loop, neuron, start + tau_ * std::log(x));
    };
    const auto soon = [&](Index neuron) {
      if (delayed) simd::prefetch(&late_->sources[std::size_t(neuron)]);
    };
    if (fresh) loop.begin((stop - start) / tau_, fired);
    const double pause = until < stop ? EventLoop::clock((until - start) / tau_) : infinity();
    const bool idle = !delayed && refractory_ == 0 && poisson_.empty();
    double time = infinity();
    double due = infinity();
    for (;;) {
      if (!idle && next() != time) {
        time = next();
        due = time < stop ? EventLoop::clock(std::max(time - start, 0.0) / tau_) : infinity();
      }
      const double own = loop.earliest(soon);
      const double x = std::min(due, own);
      if (!is_finite(x) || x >= pause) return;
      if (due <= x * EventLoop::tie) deliver(loop, time + 1e-14 * (tau_ + time), x);
      if (own <= x * EventLoop::tie) {
        loop.fire(x, fired);
      } else {
        loop.settle(x, fired);
      }
    }
  }

 private:
  double next_release() const { return held_.empty() ? infinity() : held_.front().first; }

  /// Notes what a spike leaves for later.
  void follow(EventLoop& loop, Index neuron, double time) {
    if (!late_->sources.empty()) {
      const auto& [delay, first, last] = late_->sources[std::size_t(neuron)];
      if (first < last) pulses_.push({time + delay, time, first, last});
    }
    if (refractory_ == 0) return;
    loop.hold(neuron);
    held_.emplace_back(time + refractory_, neuron);
  }

  void deliver(EventLoop& loop, double until, double x) {
    for (; next_release() <= until; held_.pop_front()) {
      if (held_.size() > 4) loop.prefetch_state(held_[4].second);
      loop.reset(held_.front().second, x);
    }
    while (pulses_.next_arrival() <= until) {
      const Pulse pulse = pulses_.pop();
      prefetch(loop);
      const DelayedSynapses::Bundle* const bundle = &late_->bundles[std::size_t(pulse.bundle)];
      loop.kick({late_->targets.data(), late_->jumps.data(), late_->shared_jump}, bundle[0].first,
                bundle[1].first, x);
      if (pulse.bundle + 1 < pulse.end)
        pulses_.push({pulse.sent + bundle[1].delay, pulse.sent, pulse.bundle + 1, pulse.end});
    }
    while (poisson_.next_arrival() <= until) {
      const PoissonPulses::Source& source = poisson_.pop();
      loop.kick({&source.neuron, &source.jump, 0}, 0, 1, x);
    }
  }

  /// A bundle tells where its targets are, and they tell whose state is wanted. Each of the three
  /// would miss the cache in a large network, so each is asked for some pulses before the next.
  void prefetch(const EventLoop& loop) const {
    const auto bundle = [&](const Pulse* pulse) {
      return &late_->bundles[std::size_t(pulse->bundle)];
    };
    if (const Pulse* const pulse = pulses_.ahead(8)) {
      simd::prefetch(bundle(pulse));
      simd::prefetch(bundle(pulse) + 1);
    }
    if (const Pulse* const pulse = pulses_.ahead(4)) {
      const Index first = bundle(pulse)[0].first;
      const Index count = std::min<Index>(bundle(pulse)[1].first - first, 64);
      for (Index k = 0; k < count; k += 16) simd::prefetch(late_->targets.data() + first + k);
      simd::prefetch(late_->targets.data() + first + count - 1);
      if (late_->shared_jump == 0) simd::prefetch(late_->jumps.data() + first, count);
    }
    if (const Pulse* const pulse = pulses_.ahead(1))
      loop.prefetch_slack(late_->targets[std::size_t(bundle(pulse)->first)]);
  }

  const DelayedSynapses* late_;
  double tau_;
  double refractory_;
  std::deque<std::pair<double, Index>> held_;
  PulseQueue pulses_;
  PoissonPulses poisson_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
