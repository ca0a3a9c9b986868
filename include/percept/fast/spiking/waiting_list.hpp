// The neurons that may fire in the present window, each with its time.
#pragma once

#include <bit>
#include <percept/core/detail/finite.hpp>
#include <percept/fast/runs.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

/// Calls `visit(i)` for each value that is at most `limit`, in order.
void for_at_most(const double* values, Index count, double limit,
                 const std::invocable<Index> auto& visit) {
  simd::for_each<double>(count, [&]<class P>(Index first, P /*zero*/) {
    for (unsigned hits = simd::at_most(simd::ploadu<P>(values + first), limit); hits != 0;
         hits &= hits - 1) {
      visit(first + std::countr_zero(hits));
    }
  });
}

/// An unsorted list, scanned by whole packets. A long one keeps those due by a horizon at its
/// front, and only they are scanned.
class WaitingList {
 public:
  explicit WaitingList(Index neurons)
      : slot_(Eigen::ArrayXi::Constant(neurons, -1)),
        neuron_(neurons),
        due_(Eigen::ArrayXd::Constant(neurons + 16, infinity())) {}

  bool empty() const { return size_ == 0; }

  void prefetch(Index i) const { simd::prefetch(&slot_[i]); }

  /// Adds neuron i, or moves it.
  void set(Index i, double due) {
    if (slot_[i] < 0) {
      neuron_[size_] = int(i);
      slot_[i] = size_++;
    }
    due_[slot_[i]] = due;
    if (slot_[i] >= near_ && due <= horizon_) swap(slot_[i], near_++);
    if (slot_[i] < near_ && due > horizon_) swap(slot_[i], --near_);
  }

  void remove(Index i) {
    if (slot_[i] < 0) return;
    if (slot_[i] < near_) swap(slot_[i], --near_);
    swap(slot_[i], --size_);
    slot_[i] = -1;
    due_[size_] = infinity();
  }

  /// Before an empty list is filled. A `long_one` starts with no front.
  void start(bool long_one) {
    if (empty()) horizon_ = long_one ? 0 : infinity();
  }

  /// The list must not be empty. `soon(i)` is told of each neuron that comes to the front.
  double earliest(const std::invocable<Index> auto& soon) {
    if (near_ == 0) {
      const auto [first, last] = extremes(due_.data(), Index{size_});
      extend(first + (last - first) / std::sqrt(size_), soon);
    }
    using namespace simd;
    auto least = pset1<Packet<double>>(infinity());
    for (Index i = 0; i < scanned(); i += 2 * Index{lanes<double>}) {
      least = pmin(least, pmin(ploadu<Packet<double>>(&due_[i]),
                               ploadu<Packet<double>>(&due_[i + lanes<double>])));
    }
    return predux_min(least);
  }

  void for_due(double limit, const std::invocable<Index> auto& visit) {
    if (limit > horizon_) extend(limit, [](Index /*neuron*/) {});
    for_at_most(due_.data(), scanned(), limit, [&](Index slot) { visit(neuron_[slot]); });
  }

 private:
  // Whatever follows the front is later, or infinite, so scans can end on whole packets.
  Index scanned() const { return (Index{near_} + 15) / 16 * 16; }

  void swap(int a, int b) {
    if (a == b) return;
    std::swap(due_[a], due_[b]);
    std::swap(neuron_[a], neuron_[b]);
    slot_[neuron_[a]] = a;
    slot_[neuron_[b]] = b;
  }

  void extend(double horizon, const std::invocable<Index> auto& soon) {
    horizon_ = horizon;
    for_at_most(due_.data() + near_, size_ - near_, horizon, [&, first = near_](Index i) {
      soon(neuron_[first + i]);
      swap(first + int(i), near_++);
    });
  }

  Eigen::ArrayXi slot_;  ///< Of each neuron, or -1.
  Eigen::ArrayXi neuron_;
  Eigen::ArrayXd due_;
  int size_ = 0;
  int near_ = 0;
  double horizon_ = infinity();
};

}  // namespace percept::inline PERCEPT_ABI::detail
