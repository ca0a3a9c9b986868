// Exact simulation of leaky integrate-and-fire neurons, from spike to spike.
//
// Time passes in short windows. On the clock x = exp((t - start) / tau), u = (I - v) x is constant
// between events: a kick is u -= w x, a reset is u = I x, and threshold is u <= (I - 1) x. Each
// neuron keeps its slack: how far u is from letting it fire at any time in the window. Most kicks
// leave some slack and cost one comparison. The few neurons with none wait in a short list.
#pragma once

#include <Eigen/SparseCore>
#include <percept/core/detail/check.hpp>
#include <percept/core/detail/memory.hpp>
#include <percept/fast/spiking/waiting_list.hpp>

namespace percept::inline PERCEPT_ABI::detail {

class EventLoop {
 public:
  static constexpr double tie = 1 + 1e-14;  // Times that only rounding tells apart are one instant.
  static constexpr double brink = 1e-13;    // A kick that ends this near the threshold reaches it.

  /// Lists of targets. Each has its own jump, unless there is a shared one.
  struct Synapses {
    const int* targets;
    const double* jumps;
    double shared_jump;
  };

  EventLoop(const Eigen::SparseMatrix<double>& weights, const Vector<double>& drive,
            const Vector<double>& voltages)
      : weights_(weights),
        excess_(drive.array() - 1),
        slack_(1 - voltages.array()),
        instant_(Eigen::ArrayX<Index>::Zero(drive.size())),
        waiting_(drive.size()) {
    const Eigen::Map<const Eigen::ArrayXd> jumps(weights.valuePtr(), weights.nonZeros());
    if (jumps.size() > 0 && (jumps == jumps[0]).all()) shared_jump_ = jumps[0];
    std::copy_n(weights.innerIndexPtr(), weights.nonZeros(),
                targets_.reserve(weights.nonZeros() + ahead));
    for (Index i = 0; i < drive.size(); ++i) {
      if (voltages[i] >= 1) suspects_.push_back(i);
    }
  }

  /// Spikes in a window that balance the cost of opening it against that of scanning the list.
  double spikes_wanted() const {
    const auto size = double(slack_.size());
    return large() ? size / 48 : 4 + 1.5 * std::sqrt(size);
  }

  /// Runs the clock from 1 to `end`, calling `spike(neuron, x)` in order of time.
  void advance(double end, const std::invocable<Index, double> auto& spike) {
    begin(end, spike);
    while (!waiting_.empty()) fire(earliest([](Index /*neuron*/) {}), spike);
  }

  /// Opens a window, and fires the neurons that start at threshold.
  void begin(double end, const std::invocable<Index, double> auto& spike) {
    open(end);
    settle(1, spike);
  }

  /// Fires whoever has been pushed to threshold at `x`.
  void settle(double x, const std::invocable<Index, double> auto& spike) {
    if (!suspects_.empty()) cascade(x, spike);
  }

  /// No neuron reaches threshold by itself before this. `soon(i)` is told of those that will.
  double earliest(const std::invocable<Index> auto& soon) {
    if (waiting_.empty()) return infinity();
    const auto expect = [&](Index i) {
      prefetch(i);
      soon(i);
    };
    return std::max(waiting_.earliest(expect), 1.0);
  }

  /// Fires whoever is at threshold at `x`, which is at most earliest().
  void fire(double x, const std::invocable<Index, double> auto& spike) {
    waiting_.for_due(x * tie, [&](Index i) { suspects_.push_back(i); });
    cascade(x, spike);
  }

  /// Adds the jumps from `first` up to `last` to the voltages of their targets.
  void kick(const Synapses& synapses, Index first, Index last, double x) {
    double* const slack = slack_.data();
    const int* const targets = synapses.targets;
    const double margin = brink * x;
    // No branch, which would be unpredictable, and no store whose place depends on a slack.
    const auto land = [&](const auto& jump) {
      for (Index begin = first; begin < last; begin += 64) {
        std::uint64_t hits = 0;
#pragma GCC unroll 4
        for (Index k = std::min(begin + 64, last) - 1; k >= begin; --k)
          hits = 2 * hits + ((slack[targets[k]] -= jump(k) * x) <= margin);
        for (; hits != 0; hits &= hits - 1)
          suspects_.push_back(targets[begin + std::countr_zero(hits)]);
      }
    };
    if (synapses.shared_jump != 0) {
      land([jump = synapses.shared_jump](Index /*k*/) { return jump; });
    } else {
      land([jumps = synapses.jumps](Index k) { return jumps[k]; });
    }
  }

  /// Puts neuron i at 0.
  void reset(Index i, double x) {
    slack_[i] = x + excess_[i] * (x - (excess_[i] > 0 ? end_ : 1));
    schedule(i);
  }

  /// Makes neuron i deaf and mute until it is reset: no kick uses up an infinite slack.
  void hold(Index i) {
    slack_[i] = infinity();
    schedule(i);
  }

  void prefetch_slack(Index i) const { simd::prefetch(&slack_[i]); }

  /// What reset() will touch.
  void prefetch_state(Index i) const {
    prefetch_slack(i);
    simd::prefetch(&excess_[i]);
    waiting_.prefetch(i);
  }

  /// Changes the drive, between two windows.
  void set_drive(const Vector<double>& drive) {
    slack_ = headroom();
    end_ = 1;
    excess_ = drive.array() - 1;
  }

  Vector<double> voltages() const {
    Vector<double> v = 1 - headroom();
    for (Index i = 0; i < v.size(); ++i) v[i] = is_finite(slack_[i]) ? v[i] : 0;
    return v;
  }

 private:
  static constexpr Index ahead = 64;

  /// 1 - v at the end of the window.
  Eigen::ArrayXd headroom() const { return slack_ / end_ + excess_.min(0) * (1 / end_ - 1); }

  /// Whether its state outgrows the cache.
  bool large() const { return slack_.size() > 8000; }

  void prefetch(Index i) const {
    prefetch_state(i);
    simd::prefetch(&instant_[i]);
    if (!coupled_) return;
    // A fixed number of lines, so that nothing waits for `first`. The processor follows longer
    // lists.
    const Index first = weights_.outerIndexPtr()[i];
#pragma GCC unroll 4
    for (Index k = 0; k < ahead; k += 16) simd::prefetch(targets_.data() + first + k);
    if (shared_jump_ != 0) return;
    for (Index k = first; k < weights_.outerIndexPtr()[i + 1]; k += 8)
      simd::prefetch(weights_.valuePtr() + k);
  }

  void open(double end) {
    slack_ = slack_ * (1 / end_) + excess_.min(0) * (1 / end_ - 1) + excess_.max(0) * (1 - end);
    end_ = end;
    waiting_.start(large());
    for_at_most(slack_.data(), slack_.size(), 0, [&](Index i) {
      if (coupled_) simd::prefetch(weights_.outerIndexPtr() + i);
      schedule(i);
    });
  }

  double due(Index i) const { return end_ + slack_[i] / excess_[i]; }

  /// Puts neuron i on the list, moves it, or takes it off.
  void schedule(Index i) {
    if (slack_[i] <= 0 && excess_[i] > 0) {
      waiting_.set(i, due(i));
    } else {
      waiting_.remove(i);
    }
  }

  bool at_threshold(Index i, double x) const {
    const double slack = slack_[i] - brink * x;
    return excess_[i] > 0 ? end_ + slack / excess_[i] <= x * tie : slack <= excess_[i] * (x - 1);
  }

  // Fires in waves: every kick of one wave lands before the next is chosen. A neuron that has been
  // inhibited is still listed at its old time, and is moved when that comes up.
  void cascade(double x, const auto& spike) {
    ++now_;
    fired_.clear();
    for (std::size_t done = 0; !suspects_.empty();) {
      for (const Index i : suspects_) {
        if (!at_threshold(i, x)) {
          schedule(i);
        } else if (std::exchange(instant_[i], now_) != now_) {
          fired_.push_back(i);
        }
      }
      suspects_.clear();
      for (; done < fired_.size() && coupled_; ++done) {
        const int* const column = weights_.outerIndexPtr() + fired_[done];
        kick({targets_.data(), weights_.valuePtr(), shared_jump_}, column[0], column[1], x);
      }
    }
    for (const Index i : fired_) {
      reset(i, x);
      spike(i, x);
    }
  }

  const Eigen::SparseMatrix<double>& weights_;  ///< Compressed, with no explicit zeros.
  Buffer<int> targets_;    ///< Its row numbers, on huge pages: spikes read them in no order.
  Eigen::ArrayXd excess_;  ///< I - 1
  Eigen::ArrayXd slack_;
  Eigen::ArrayX<Index> instant_;  ///< When each neuron last fired.
  WaitingList waiting_;
  bool coupled_ = weights_.nonZeros() > 0;
  double shared_jump_ = 0;  ///< If every weight is the same.
  Index now_ = 0;
  double end_ = 1;
  std::vector<Index> suspects_;
  std::vector<Index> fired_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
