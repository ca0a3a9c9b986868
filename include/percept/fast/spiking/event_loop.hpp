// Exact simulation of leaky integrate-and-fire neurons, from spike to spike.
//
// Time passes in short windows. On the clock x = exp((t - start) / tau), u = (I - v) x is constant
// between events: a kick is u -= w x, a reset is u = I x, and threshold is u <= (I - theta) x. Each
// neuron keeps its slack: how far u is from letting it fire at any time in the window. Most kicks
// leave some slack, and cost no more than the subtraction.
//
// A neuron with none goes on a page of the calendar, and is lent the slack that it has until that
// page begins. So only the few on the open page, which wait in a short list, notice a weak kick.
//
// Where time constants differ, x is the clock of the shortest, and each neuron's is a power of it.
#pragma once

#include <atomic>
#include <percept/core/detail/check.hpp>
#include <percept/fast/spiking/calendar.hpp>
#include <percept/fast/spiking/connections.hpp>
#include <percept/fast/spiking/waiting_list.hpp>

namespace percept::inline PERCEPT_ABI::detail {

class EventLoop {
 public:
  static constexpr double tie = 1 + 1e-14;  // Times that only rounding tells apart are one instant.
  static constexpr double brink = 1e-13;    // A kick that ends this near the threshold reaches it.

  /// The clock after `span` time constants. Only a window without events is longer than one.
  static double clock(double span) { return std::exp(std::min(span, 300.0)); }

  /// `paces` are the powers, and `thresholds` each theta. Either is empty if all are 1.
  EventLoop(const PromptSynapses& synapses, const Vector<double>& voltages, Eigen::ArrayXd paces,
            Eigen::ArrayXd thresholds)
      : synapses_(&synapses),
        size_(voltages.size()),
        paces_(std::move(paces)),
        thresholds_(std::move(thresholds)),
        widest_brink_(brink * (thresholds_.size() > 0 ? thresholds_.maxCoeff() : 1)),
        excess_(Eigen::ArrayXd::Zero(size_)),
        slack_(Eigen::ArrayXd::Constant(size_ + PromptSynapses::group, infinity())),
        ends_(Eigen::ArrayXd::Ones(paces_.size())),
        notes_(std::size_t(size_)),
        waiting_(size_) {
    for (Index i = 0; i < size_; ++i) {
      slack_[i] = threshold(i) - voltages[i];
      if (slack_[i] <= 0) suspects_.push_back(i);
    }
  }

  /// Whether a neuron can fire without a pulse.
  bool restless() const { return driven_ || !suspects_.empty(); }

  /// By how much to lengthen the window, to balance the cost of opening one against that of the
  /// kicks that use up a loan.
  double stretch(double spikes) const {
    const auto size = double(size_);
    return std::min((32 + size / 2) / (spikes + 1),
                    std::sqrt((8 + size / 128) / double(moved_ + 1)));
  }

  /// Opens a window of `span` time constants, and fires the neurons that start at threshold.
  void begin(double span, const std::invocable<Index, double> auto& spike) {
    open(span);
    settle(1, spike);
  }

  /// Fires whoever has been pushed to threshold at `x`.
  void settle(double x, const std::invocable<Index, double> auto& spike) {
    if (!suspects_.empty()) cascade(x, spike);
  }

  /// No neuron reaches threshold by itself before this. `soon(i)` is told of those that will.
  EIGEN_ALWAYS_INLINE double earliest(const std::invocable<Index> auto& soon) {
    for (;;) {
      const double x = std::max(waiting_.earliest(), 1.0);
      if (calendar_.next() > x * tie * tie || !is_finite(calendar_.next())) return x;
      calendar_.open([&](Index i) {
        repay(i);
        schedule(i);
        prefetch_targets(i);
        soon(i);
      });
    }
  }

  /// Fires whoever is at threshold at `x`, which is at most earliest().
  EIGEN_ALWAYS_INLINE void fire(double x, const std::invocable<Index, double> auto& spike) {
    waiting_.for_due(x * tie, [&](Index i) { suspects_.push_back(i); });
    cascade(x, spike);
  }

  /// Adds the jumps from `first` up to `last` to the voltages of their targets.
  EIGEN_ALWAYS_INLINE void kick(const Targets& targets, Index first, Index last, double x) {
    const auto jump = [&](Index k) {
      return targets.shared_jump != 0 ? targets.shared_jump : targets.jumps[k];
    };
    if (varied()) {
      const double span = std::log(x);
      land(targets.neurons, first, last, x, [&](Index k) {
        const Index i = targets.neurons[k];
        return i < size_ ? jump(k) * std::exp(paces_[i] * span) : 0;
      });
    } else if (targets.shared_jump != 0) {
      land(targets.neurons, first, last, x, [drop = jump(0) * x](Index /*k*/) { return drop; });
    } else {
      land(targets.neurons, first, last, x,
           [x, jumps = targets.jumps](Index k) { return jumps[k] * x; });
    }
  }

  /// Puts neuron i, which has fired, at 0.
  EIGEN_ALWAYS_INLINE void reset(Index i, double x) {
    const double own = own_clock(i, x);
    slack_[i] = threshold(i) * own + excess_[i] * (own - (excess_[i] > 0 ? end(i) : 1));
    schedule(i);
  }

  /// Makes neuron i deaf and mute until it is reset: no kick uses up an infinite slack.
  void hold(Index i) {
    repay(i);
    slack_[i] = infinity();
    waiting_.remove(i);
  }

  void prefetch_slack(Index i) const { simd::prefetch(&slack_[i]); }

  /// What reset() will touch.
  void prefetch_state(Index i) const {
    prefetch_slack(i);
    simd::prefetch(&excess_[i]);
    waiting_.prefetch(i);
  }

  /// Ends the window after `span` time constants, up to which its events have been handled.
  void cut(double span) {
    const double x = clock(span);
    for (Index i = 0; i < size_; ++i) {
      slack_[i] = headroom(i, span, x);
      notes_[std::size_t(i)].loan = 0;
      waiting_.remove(i);
      if (slack_[i] <= 0 && excess_[i] > 0) suspects_.push_back(i);
    }
    end_ = 1;
    ends_.setOnes();
  }

  /// Before the first window, or after cut().
  void set_drive(const Vector<double>& drive) {
    for (Index i = 0; i < size_; ++i) excess_[i] = drive[i] - threshold(i);
    driven_ = excess_.maxCoeff() > 0;
  }

  /// Those of `neurons`, `span` time constants into the window.
  Vector<double> voltages(const std::vector<Index>& neurons, double span) const {
    const double x = clock(span);
    Vector<double> v(neurons.empty() ? size_ : std::ssize(neurons));
    for (Index k = 0; k < v.size(); ++k) {
      const Index i = neurons.empty() ? k : neurons[std::size_t(k)];
      v[k] = is_finite(slack_[i]) ? threshold(i) - headroom(i, span, x) : 0;
    }
    return v;
  }

 private:
  struct Note {
    double loan = 0;    ///< Part of its slack.
    Index instant = 0;  ///< When it last fired.
  };

  bool varied() const { return paces_.size() > 0; }
  double threshold(Index i) const { return thresholds_.size() > 0 ? thresholds_[i] : 1; }
  double end(Index i) const { return varied() ? ends_[i] : end_; }
  double own_clock(Index i, double x) const { return varied() ? std::pow(x, paces_[i]) : x; }

  /// Whether its state outgrows the cache.
  bool large() const { return size_ > 8000; }

  /// theta - v, where `x` is the clock after `span`.
  double headroom(Index i, double span, double x) const {
    if (varied()) x = clock(paces_[i] * span);
    const double slack = slack_[i] - notes_[std::size_t(i)].loan;
    return (slack + excess_[i] * ((excess_[i] > 0 ? end(i) : 1) - x)) / x;
  }

  void prefetch_targets(Index i) const {
    if (synapses_->empty()) return;
    // A fixed number of lines, so that nothing waits for `range`. The processor follows longer
    // lists.
    const Index* const range = synapses_->range(i);
    const Targets targets = synapses_->targets();
#pragma GCC unroll 4
    for (Index k = 0; k < PromptSynapses::ahead; k += 16)
      simd::prefetch(targets.neurons + range[0] + k);
    if (targets.shared_jump == 0) simd::prefetch(targets.jumps + range[0], range[1] - range[0]);
  }

  /// One comparison serves a whole group of targets.
  EIGEN_ALWAYS_INLINE void land(const int* neurons, Index first, Index last, double x,
                                const auto drop) {
    constexpr Index group = PromptSynapses::group;
    double* const slack = slack_.data();
    const double margin = widest_brink_ * x;
    for (; first + group <= last; first += group) {
      // Every place is read before the first store, which a load might have to wait for.
      Index places[group];
      double left[group];
#pragma GCC unroll 8
      for (Index k = 0; k < group; ++k) places[k] = neurons[first + k];
      std::atomic_signal_fence(std::memory_order_seq_cst);
#pragma GCC unroll 8
      for (Index k = 0; k < group; ++k) left[k] = slack[places[k]] -= drop(first + k);
      const auto least = [&](Index k) {
        return std::min(std::min(left[k], left[k + 1]), std::min(left[k + 2], left[k + 3]));
      };
      if (std::min(least(0), least(4)) > margin) [[likely]]
        continue;
      unsigned hits = 0;
#pragma GCC unroll 8
      for (Index k = 0; k < group; ++k) hits |= unsigned(left[k] <= margin) << k;
      for (; hits != 0; hits &= hits - 1)
        suspects_.push_back(neurons[first + std::countr_zero(hits)]);
    }
    for (; first < last; ++first) {
      const double rest = slack[neurons[first]] -= drop(first);
      if (rest <= margin) suspects_.push_back(neurons[first]);
    }
  }

  void open(double span) {
    auto slack = slack_.head(size_);
    const double end = clock(span);
    if (varied()) {
      slack = (slack + excess_.min(0) * (1 - ends_)) / ends_;
      for (Index i = 0; i < size_; ++i) ends_[i] = clock(paces_[i] * span);
      slack += excess_.max(0) * (1 - ends_);
    } else {
      slack = slack * (1 / end_) + excess_.min(0) * (1 / end_ - 1) + excess_.max(0) * (1 - end);
    }
    end_ = end;
    moved_ = 0;
    fired_.clear();
    for_at_most(slack_.data(), size_, 0, [&](Index i) { fired_.push_back(i); });
    calendar_.start(end, std::ssize(fired_) / (large() ? 12 : 5) + 1);
    for (const Index i : fired_) {
      simd::prefetch(synapses_->range(i));
      schedule(i);
    }
  }

  void repay(Index i) { slack_[i] -= std::exchange(notes_[std::size_t(i)].loan, 0); }

  /// Puts neuron i, which has no loan, on the list or in the calendar, or takes it off the list.
  EIGEN_ALWAYS_INLINE void schedule(Index i) {
    if (!(slack_[i] <= 0 && excess_[i] > 0)) return waiting_.remove(i);
    double due = end(i) + slack_[i] / excess_[i];
    if (varied()) due = std::pow(std::max(due, 1.0), 1 / paces_[i]);
    if (due < calendar_.next()) return waiting_.set(i, due);
    waiting_.remove(i);
    const double loan = excess_[i] * (end(i) - own_clock(i, calendar_.add(i, due)));
    slack_[i] += notes_[std::size_t(i)].loan = loan;
  }

  bool at_threshold(Index i, double x) const {
    const double own = own_clock(i, x);
    return slack_[i] - brink * threshold(i) * own <=
           excess_[i] * (excess_[i] > 0 ? own * tie - end(i) : own - 1);
  }

  // Fires in waves: every kick of one wave lands before the next is chosen. A neuron that has been
  // inhibited is still listed at its old time, and is moved when that comes up.
  void cascade(double x, const auto& spike) {
    ++now_;
    fired_.clear();
    for (std::size_t done = 0; !suspects_.empty();) {
      for (const Index i : suspects_) {
        Note& note = notes_[std::size_t(i)];
        if (note.loan != 0) {
          ++moved_;
          repay(i);
        }
        if (!at_threshold(i, x)) {
          schedule(i);
        } else if (std::exchange(note.instant, now_) != now_) {
          fired_.push_back(i);
        }
      }
      suspects_.clear();
      for (; done < fired_.size() && !synapses_->empty(); ++done) {
        const Index* const range = synapses_->range(fired_[done]);
        kick(synapses_->targets(), range[0], range[1], x);
      }
    }
    for (const Index i : fired_) {
      notes_[std::size_t(i)].loan = 0;
      reset(i, x);
      spike(i, x);
    }
  }

  const PromptSynapses* synapses_;
  Index size_;
  Eigen::ArrayXd paces_, thresholds_;
  double widest_brink_;
  Eigen::ArrayXd excess_;  ///< I - theta
  Eigen::ArrayXd slack_;   ///< And an infinite one for each target that only fills a group.
  Eigen::ArrayXd ends_;    ///< Each neuron's own clock at the end of the window, if they differ.
  std::vector<Note> notes_;
  Calendar calendar_;
  WaitingList waiting_;
  bool driven_ = false;
  Index now_ = 0;
  Index moved_ = 0;  ///< Loans that kicks have used up in this window.
  double end_ = 1;
  std::vector<Index> suspects_;
  std::vector<Index> fired_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
