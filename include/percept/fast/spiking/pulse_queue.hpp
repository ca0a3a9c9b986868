// The pulses on their way, in order of arrival.
//
// A heap of them outgrows the cache, and does not know which come next. Here they are dealt into
// short stretches of time, and a stretch is sorted when its turn comes (the ladder queue of Tang,
// Goh & Thng 2005, with one rung). So a pulse costs the same however many there are.
#pragma once

#include <algorithm>
#include <percept/core/detail/check.hpp>
#include <queue>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

/// A spike has one at a time: each bundle that arrives sends the next.
struct Pulse {
  double arrival;
  double sent;
  int bundle;
  int end;  ///< Of its neuron's bundles.

  bool operator<(const Pulse& other) const { return arrival > other.arrival; }
};

class PulseQueue {
 public:
  double next_arrival() const {
    return std::min(due_.empty() ? infinity() : due_.back().arrival,
                    stragglers_.empty() ? infinity() : stragglers_.top().arrival);
  }

  /// The pulse that has about `count` before it, or null if that is not yet known.
  const Pulse* ahead(std::size_t count) const {
    return count < due_.size() ? &due_[due_.size() - 1 - count] : nullptr;
  }

  void push(const Pulse& pulse) {
    place(pulse);
    if (due_.empty()) open_stretch();
  }

  /// There must be one.
  Pulse pop() {
    if (!stragglers_.empty() && (due_.empty() || due_.back() < stragglers_.top())) {
      const Pulse first = stragglers_.top();
      stragglers_.pop();
      return first;
    }
    const Pulse first = due_.back();
    due_.pop_back();
    if (due_.empty()) open_stretch();
    return first;
  }

 private:
  static constexpr std::size_t usual_size = 256;  // Of a stretch.

  void place(const Pulse& pulse) {
    if (pulse.arrival > horizon_) return later_.push_back(pulse);
    const auto stretch = std::min(std::size_t(std::max((pulse.arrival - start_) * scale_, 0.0)),
                                  stretches_.size() - 1);
    if (stretch < opened_) return stragglers_.push(pulse);
    stretches_[stretch].push_back(pulse);
  }

  /// Leaves `due_` empty only if there is nothing but stragglers.
  void open_stretch() {
    while (due_.empty() && (opened_ < stretches_.size() || !later_.empty())) {
      if (opened_ == stretches_.size()) deal();
      due_ = std::exchange(stretches_[opened_++], {});
    }
    std::reverse(due_.begin(), due_.end());  // Under one delay, that sorts them.
    if (!std::is_sorted(due_.begin(), due_.end())) std::sort(due_.begin(), due_.end());
  }

  /// Shares out the time up to twice the mean wait, and so at least half of the pulses.
  void deal() {
    const std::vector<Pulse> pulses = std::exchange(later_, {});
    later_.reserve(pulses.size());
    start_ = std::max_element(pulses.begin(), pulses.end())->arrival;
    double span = 0;
    for (const Pulse& pulse : pulses) span += 2 * (pulse.arrival - start_) / double(pulses.size());
    stretches_.resize(pulses.size() / usual_size + 1);
    for (auto& stretch : stretches_) stretch.reserve(std::min(pulses.size(), 2 * usual_size));
    opened_ = 0;
    horizon_ = start_ + span;
    scale_ = span > 1e-200 ? double(stretches_.size()) / span : 0;
    for (const Pulse& pulse : pulses) place(pulse);
  }

  std::vector<Pulse> due_;                     ///< The open stretch, with the next at its back.
  std::priority_queue<Pulse> stragglers_;      ///< Sent after their stretch was opened.
  std::vector<std::vector<Pulse>> stretches_;  ///< From `start_` to `horizon_`.
  std::vector<Pulse> later_;
  std::size_t opened_ = 0;
  double start_ = 0;
  double horizon_ = -1;
  double scale_ = 0;
};

}  // namespace percept::inline PERCEPT_ABI::detail
