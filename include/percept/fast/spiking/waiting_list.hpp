// The neurons that are about to fire, each with its time.
#pragma once

#include <bit>
#include <percept/core/detail/finite.hpp>
#include <percept/fast/runs.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

/// A bit for each of `Count` values that is at most `limit`.
template <int Count>
EIGEN_ALWAYS_INLINE std::uint64_t bits_at_most(const double* values, double limit) {
  using namespace simd;
  std::uint64_t bits = 0;
#pragma GCC unroll 16
  for (int i = 0; i < Count; i += lanes<double>)
    bits |= std::uint64_t{at_most(ploadu<Packet<double>>(values + i), limit)} << i;
  return bits;
}

/// Calls `visit(i)` for each value that is at most `limit`, in order.
EIGEN_ALWAYS_INLINE void for_at_most(const double* values, Index count, double limit,
                                     const std::invocable<Index> auto& visit) {
  Index first = 0;
  const auto each = [&](std::uint64_t bits) {
    for (; bits != 0; bits &= bits - 1) visit(first + std::countr_zero(bits));
  };
  for (; first + 64 <= count; first += 64) each(bits_at_most<64>(values + first, limit));
  for (; first + 16 <= count; first += 16) each(bits_at_most<16>(values + first, limit));
  for (; first < count; ++first) each(values[first] <= limit ? 1 : 0);
}

/// An unsorted list, scanned by whole packets. A long one keeps those due by a horizon at its
/// front, and only they are scanned.
class WaitingList {
 public:
  explicit WaitingList(Index neurons)
      : slot_(Eigen::ArrayXi::Constant(neurons, -1)),
        neuron_(neurons),
        due_(Eigen::ArrayXd::Constant(neurons + 16, infinity())) {}

  void prefetch(Index i) const { simd::prefetch(&slot_[i]); }

  /// Adds neuron i, or moves it.
  EIGEN_ALWAYS_INLINE void set(Index i, double due) {
    if (slot_[i] < 0) {
      neuron_[size_] = int(i);
      slot_[i] = size_++;
    }
    due_[slot_[i]] = due;
    if (slot_[i] >= near_ && due <= horizon_) swap(slot_[i], near_++);
    if (slot_[i] < near_ && due > horizon_) swap(slot_[i], --near_);
  }

  EIGEN_ALWAYS_INLINE void remove(Index i) {
    if (slot_[i] < 0) return;
    int slot = slot_[i];
    if (near_ < size_ && slot < near_) {
      swap(slot, --near_);
      slot = near_;
    }
    near_ = std::min(near_, --size_);
    due_[slot] = due_[size_];
    slot_[neuron_[slot] = neuron_[size_]] = slot;
    slot_[i] = -1;
    due_[size_] = infinity();
  }

  /// Infinite if the list is empty.
  EIGEN_ALWAYS_INLINE double earliest() {
    if ((near_ == 0 && size_ > 0) || near_ > crowd_) [[unlikely]]
      choose_front();
    using namespace simd;
    auto least = pset1<Packet<double>>(infinity());
    for (Index i = 0; i < scanned(); i += 16) {
#pragma GCC unroll 8
      for (Index k = 0; k < 16; k += lanes<double>)
        least = pmin(least, ploadu<Packet<double>>(due_.data() + i + k));
    }
    return predux_min(least);
  }

  EIGEN_ALWAYS_INLINE void for_due(double limit, const std::invocable<Index> auto& visit) {
    if (limit > horizon_) extend(limit);
    for_at_most(due_.data(), scanned(), limit, [&](Index slot) { visit(neuron_[slot]); });
  }

 private:
  // Whatever follows the front is later, or infinite, so scans can end on whole packets.
  Index scanned() const { return Index{near_} / 16 * 16 + 16; }

  void swap(int a, int b) {
    if (a == b) return;
    std::swap(due_[a], due_[b]);
    std::swap(neuron_[a], neuron_[b]);
    slot_[neuron_[a]] = a;
    slot_[neuron_[b]] = b;
  }

  void choose_front() {
    near_ = 0;
    const auto [first, last] = extremes(due_.data(), Index{size_});
    extend(size_ <= short_list ? infinity() : first + (last - first) / std::sqrt(size_));
    crowd_ = std::max(short_list, 2 * near_);
  }

  void extend(double horizon) {
    horizon_ = horizon;
    for_at_most(due_.data() + near_, size_ - near_, horizon,
                [&, first = near_](Index i) { swap(first + int(i), near_++); });
  }

  static constexpr int short_list = 64;

  Eigen::ArrayXi slot_;  ///< Of each neuron, or -1.
  Eigen::ArrayXi neuron_;
  Eigen::ArrayXd due_;
  int size_ = 0;
  int near_ = 0;
  int crowd_ = short_list;  ///< A longer front is chosen afresh.
  double horizon_ = infinity();
};

}  // namespace percept::inline PERCEPT_ABI::detail
