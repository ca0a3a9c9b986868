// Exact simulation of leaky integrate-and-fire neurons, from spike to spike.
//
// Time passes in short windows. On the clock x = exp((t - start) / tau), u = (I - v) x is constant
// between events: a kick is u -= w x, a reset is u = I x, and threshold is u <= (I - 1) x. Each
// neuron keeps its slack: how far u is from letting it fire at any time in the window. Most kicks
// leave some slack and cost one comparison. The few neurons with none wait in a short list.
#pragma once

#include <Eigen/SparseCore>
#include <bit>
#include <percept/core/detail/check.hpp>
#include <percept/core/detail/simd.hpp>
#include <vector>

namespace percept::detail {

class EventLoop {
 public:
  static constexpr double tie = 1 + 1e-14;  // Times that only rounding tells apart are one instant.

  EventLoop(const Eigen::SparseMatrix<double>& weights, const Vector<double>& drive,
            const Vector<double>& voltages)
      : weights_(weights),
        excess_(drive.array() - 1),
        slack_(1 - voltages.array()),
        instant_(Eigen::ArrayX<Index>::Zero(drive.size())),
        slot_(Eigen::ArrayX<Index>::Constant(drive.size(), -1)) {
    for (Index i = 0; i < drive.size(); ++i) {
      if (voltages[i] >= 1) suspects_.push_back(i);
    }
  }

  /// Spikes in a window that balance the cost of opening it against that of scanning the list.
  double spikes_wanted() const { return 4 + 1.5 * std::sqrt(double(slack_.size())); }

  /// Runs the clock from 1 to `end`, calling `spike(neuron, x)` in order of time.
  void advance(double end, const std::invocable<Index, double> auto& spike) {
    begin(end, spike);
    while (!waiting_.empty()) fire(earliest(), spike);
  }

  /// Opens a window, and fires the neurons that start at threshold.
  void begin(double end, const std::invocable<Index, double> auto& spike) {
    open(end);
    if (!suspects_.empty()) cascade(1, spike);
  }

  /// No neuron reaches threshold by itself before this.
  double earliest() const {
    if (waiting_.empty()) return HUGE_VAL;
    return std::max(Eigen::ArrayXd::Map(due_.data(), std::ssize(due_)).minCoeff(), 1.0);
  }

  /// Fires whoever is at threshold at `x`, which is at most earliest().
  void fire(double x, const std::invocable<Index, double> auto& spike) {
    for_at_most(due_.data(), std::ssize(due_), x * tie,
                [&](Index i) { suspects_.push_back(waiting_[std::size_t(i)]); });
    cascade(x, spike);
  }

  /// Adds column `source` of `weights` to the voltages.
  void kick(const Eigen::SparseMatrix<double>& weights, Index source, double x) {
    double* const slack = slack_.data();
    const Index first = weights.outerIndexPtr()[source];
    const Index count = weights.outerIndexPtr()[source + 1] - first;
    const int* const targets = weights.innerIndexPtr() + first;
    const double* const jumps = weights.valuePtr() + first;
    if (hits_.size() < count) hits_.resize(count);
    int* hit = hits_.data();
    for (Index k = 0; k < count; ++k) {  // Without a branch, which would be unpredictable.
      *hit = targets[k];
      hit += int((slack[targets[k]] -= jumps[k] * x) <= 0);
    }
    for (const int* target = hits_.data(); target < hit; ++target) suspects_.push_back(*target);
  }

  /// Puts neuron i at 0.
  void reset(Index i, double x) {
    slack_[i] = x + excess_[i] * (x - (excess_[i] > 0 ? end_ : 1));
    schedule(i);
  }

  /// Makes neuron i deaf and mute until it is reset: no kick uses up an infinite slack.
  void hold(Index i) {
    slack_[i] = HUGE_VAL;
    schedule(i);
  }

  /// Changes the drive, between two windows.
  void set_drive(const Vector<double>& drive) {
    slack_ = headroom();
    end_ = 1;
    excess_ = drive.array() - 1;
  }

  Vector<double> voltages() const { return slack_.isInf().select(0, 1 - headroom()); }

 private:
  /// 1 - v at the end of the window.
  Eigen::ArrayXd headroom() const { return slack_ / end_ + excess_.min(0) * (1 / end_ - 1); }

  static void for_at_most(const double* values, Index count, double limit, const auto& visit) {
    simd::for_each<double>(count, [&]<class P>(Index first, P /*zero*/) {
      for (unsigned hits = simd::at_most(simd::ploadu<P>(values + first), limit); hits != 0;
           hits &= hits - 1) {
        visit(first + std::countr_zero(hits));
      }
    });
  }

  void open(double end) {
    slack_ = slack_ * (1 / end_) + excess_.min(0) * (1 / end_ - 1) + excess_.max(0) * (1 - end);
    end_ = end;
    for_at_most(slack_.data(), slack_.size(), 0, [&](Index i) { schedule(i); });
  }

  double due(Index i) const { return end_ + slack_[i] / excess_[i]; }

  /// Puts neuron i on the list, moves it, or takes it off.
  void schedule(Index i) {
    Index& slot = slot_[i];
    if (slack_[i] <= 0 && excess_[i] > 0) {
      if (slot < 0) {
        slot = std::ssize(waiting_);
        waiting_.push_back(i);
        due_.emplace_back();
      }
      due_[std::size_t(slot)] = due(i);
    } else if (slot >= 0) {
      due_[std::size_t(slot)] = due_.back();
      waiting_[std::size_t(slot)] = waiting_.back();
      slot_[waiting_.back()] = slot;
      slot = -1;
      due_.pop_back();
      waiting_.pop_back();
    }
  }

  // Fires in waves: every kick of one wave lands before the next is chosen. A neuron that has been
  // inhibited is still listed at its old time, and is moved when that comes up.
  void cascade(double x, const auto& spike) {
    ++now_;
    fired_.clear();
    for (std::size_t done = 0; !suspects_.empty();) {
      for (const Index i : suspects_) {
        if (instant_[i] == now_) continue;
        if (excess_[i] > 0 ? due(i) <= x * tie : slack_[i] <= excess_[i] * (x - 1)) {
          instant_[i] = now_;
          fired_.push_back(i);
        } else {
          schedule(i);
        }
      }
      suspects_.clear();
      for (; done < fired_.size(); ++done) kick(weights_, fired_[done], x);
    }
    for (const Index i : fired_) {
      reset(i, x);
      spike(i, x);
    }
  }

  const Eigen::SparseMatrix<double>& weights_;  ///< Compressed, with no explicit zeros.
  Eigen::ArrayXd excess_;                       ///< I - 1
  Eigen::ArrayXd slack_;
  Eigen::ArrayX<Index> instant_;  ///< When each neuron last fired.
  Eigen::ArrayX<Index> slot_;     ///< Its place in the list, or -1.
  Eigen::ArrayXi hits_;
  Index now_ = 0;
  double end_ = 1;
  std::vector<Index> waiting_;
  std::vector<double> due_;
  std::vector<Index> suspects_;
  std::vector<Index> fired_;
};

}  // namespace percept::detail
