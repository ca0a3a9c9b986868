// The definitions of firing.hpp.
#pragma once

#include <optional>
#include <percept/fast/spiking/agenda.hpp>
#include <percept/models/compressive/firing.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

inline void require_values(std::string_view name, const Vector<double>& values, Index size,
                           double low = -1e100, double high = 1e100) {
  require_length(name, values, size);
  require_finite(name, values);
  require_within(name, values.minCoeff(), low, high);
  require_within(name, values.maxCoeff(), low, high);
}

/// Makes room for `more` spikes, and for as many as the run is heading for now that a share `done`
/// of it is over. Doubling would copy a long record several times, each into fresh memory.
inline void make_room(std::vector<Spike>& spikes, std::size_t more, double done) {
  const std::size_t size = spikes.size() + more;
  if (size <= spikes.capacity()) return;
  // A burst at the start is no promise of as many spikes throughout.
  const double foreseen = std::min(1.1 * double(size) / std::max(done, 1.0 / 16), 1e7);
  reserve_fresh(spikes, Index(std::max(foreseen, 1.5 * double(size))));
}

/// Time passes in windows whose ends depend on the spikes and on changes of input, and never on
/// where a stretch ends. So no partition changes the arithmetic.
class FiringState {
 public:
  struct Rules {
    Index size;
    double tau;  ///< The shortest.
    double refractory;
    double max_rate;
    bool record;
  };

  FiringState(std::shared_ptr<const Connections> connections, EventLoop loop, const Rules& rules)
      : connections_(std::move(connections)),
        rules_(rules),
        loop_(std::move(loop)),
        agenda_(connections_->late, rules.tau, rules.refractory),
        window_(rules.tau / 64) {}

  Index size() const { return rules_.size; }
  double time() const { return now_; }

  Vector<double> voltages(const std::vector<Index>& neurons = {}) const {
    if (runaway_) run_away(*runaway_);
    return loop_.voltages(neurons, (now_ - start_) / rules_.tau);
  }

  void watch(const Vector<double>& times, std::vector<Index> neurons) {
    samples_.assign(times.begin(), times.end());
    watched_ = std::move(neurons);
  }

  void set_poisson(PoissonPulses pulses) {
    cut();
    agenda_.set_poisson(std::move(pulses));
  }

  /// Times this near are taken for one, since sums of stretches round.
  static constexpr double same_time = 1 + 1e-11;

  Activity advance(const std::vector<DriveStep>& steps, double length, const Progress& progress) {
    if (runaway_) run_away(*runaway_);
    Stretch stretch(*this, length);
    const double end = now_ + length;
    for (auto step = steps.begin(); now_ < end; ++step) {
      const double until =
          step + 1 == steps.end() ? end : std::min(stretch.from + step[1].time, end);
      set_drive(step->drive);
      while (now_ < until) {
        report(progress, {"spiking", Index(100 * (now_ - stretch.from) / length), 100});
        sample(stretch, now_);
        pass(stretch, samples_.empty() ? until : std::min(until, samples_.front()));
      }
    }
    sample(stretch, end * same_time);
    Activity& activity = stretch.activity;
    const Eigen::Array3Xd& tallies = stretch.tallies;
    activity.counts = tallies.row(0).transpose();
    activity.rates = activity.counts / (length > 0 ? length : 1);
    activity.intervals =
        (tallies.row(2) - tallies.row(1)).max(0).transpose() / (activity.counts.array() - 1).max(1);
    activity.voltages = voltages();
    return std::move(activity);
  }

 private:
  /// What is gathered during one call.
  struct Stretch {
    Stretch(const FiringState& state, double milliseconds)
        : from(state.now_), length(milliseconds), tallies(3, state.size()) {
      tallies.colwise() = Eigen::Array3d(0, infinity(), 0);
      const auto& times = state.samples_;
      const Index count =
          std::upper_bound(times.begin(), times.end(), (from + length) * same_time) - times.begin();
      activity.trace_times.resize(count);
      activity.traces.resize(count,
                             state.watched_.empty() ? state.size() : std::ssize(state.watched_));
    }

    double from, length;
    Activity activity;
    Eigen::Array3Xd tallies;  ///< The count, the first spike and the last.
    /// Spikes are tallied in batches, so that their cache misses overlap.
    std::vector<std::pair<Index, double>> fired;
    Index sampled = 0;
  };

  double time_of(double x) const { return start_ + rules_.tau * std::log(x); }

  [[noreturn]] void run_away(double time) const {
    throw NumericalError(concat("runaway activity: by ", time,
                                " ms the mean rate is past max_rate = ", rules_.max_rate,
                                " spikes per ms; lower the drive or the coupling"));
  }

  /// Ends the window now.
  void cut() {
    if (runaway_) run_away(*runaway_);
    loop_.cut((now_ - start_) / rules_.tau);
    start_ = stop_ = now_;
  }

  void set_drive(const Vector<double>& drive) {
    if (drive_.size() > 0 && drive == drive_) return;
    cut();
    loop_.set_drive(drive_ = drive);
  }

  void sample(Stretch& stretch, double until) {
    for (; !samples_.empty() && samples_.front() <= until; samples_.pop_front()) {
      stretch.activity.trace_times[stretch.sampled] = samples_.front();
      stretch.activity.traces.row(stretch.sampled++) = voltages(watched_).transpose();
    }
  }

  void tally(Stretch& stretch) const {
    std::vector<Spike>& spikes = stretch.activity.spikes;
    if (rules_.record && !stretch.fired.empty()) {
      make_room(spikes, stretch.fired.size(),
                (time_of(stretch.fired.back().second) - stretch.from) / stretch.length);
    }
    for (const auto& [neuron, x] : stretch.fired) {
      const double time = time_of(x);
      auto own = stretch.tallies.col(neuron);
      own[1] = std::min(own[1], time);
      own[2] = time;
      ++own[0];
      if (rules_.record) spikes.push_back({time, neuron});
    }
    stretch.fired.clear();
  }

  /// Goes on to `until`, or to the end of the window if that is sooner.
  void pass(Stretch& stretch, double until) {
    const bool fresh = now_ == stop_;
    if (fresh) {
      // Without a neuron that fires by itself, nothing happens until the agenda says so.
      const double calm = loop_.restless() ? now_ : agenda_.next();
      start_ = now_;
      stop_ = std::max({now_ + window_, calm, std::nextafter(now_, 1e300)});
      before_ = total_;
    }
    const auto allowed = [&](double time) {
      return double(size()) * (100 + rules_.max_rate * time);
    };
    const double safe = allowed(start_);
    agenda_.advance(loop_, start_, stop_, fresh, until, [&](Index neuron, double x) {
      if (++total_ > safe && total_ > allowed(time_of(x))) run_away(runaway_.emplace(time_of(x)));
      stretch.fired.emplace_back(neuron, x);
      if (stretch.fired.size() == 1 << 10) tally(stretch);
    });
    tally(stretch);
    now_ = std::min(until, stop_);
    if (now_ == stop_)
      window_ =
          std::min(window_ * std::clamp(loop_.stretch(total_ - before_), 0.5, 2.0), rules_.tau);
  }

  std::shared_ptr<const Connections> connections_;
  Rules rules_;
  EventLoop loop_;
  Agenda agenda_;
  Vector<double> drive_;
  std::deque<double> samples_;  ///< The times still to be watched.
  std::vector<Index> watched_;
  double now_ = 0;
  double start_ = 0;  ///< Of the window.
  double stop_ = 0;
  double window_;
  double total_ = 0;               ///< Spikes so far.
  double before_ = 0;              ///< And before this window.
  std::optional<double> runaway_;  ///< When it was found, in the middle of an instant.
};

}  // namespace detail

PERCEPT_INLINE Firing::Firing(std::unique_ptr<detail::FiringState> state)
    : state_(std::move(state)) {}
PERCEPT_INLINE Firing::Firing(const Firing& other)
    : state_(std::make_unique<detail::FiringState>(*other.state_)) {}
PERCEPT_INLINE Firing::Firing(Firing&& other) noexcept = default;
PERCEPT_INLINE Firing::~Firing() = default;

PERCEPT_INLINE Firing& Firing::operator=(Firing other) noexcept {
  state_.swap(other.state_);
  return *this;
}

PERCEPT_INLINE double Firing::time() const { return state_->time(); }

PERCEPT_INLINE Vector<double> Firing::voltages() const { return state_->voltages(); }

PERCEPT_INLINE Activity Firing::advance(const Vector<double>& drive, double milliseconds,
                                        const Progress& progress) {
  return advance_steps({{0, drive}}, milliseconds, progress);
}

PERCEPT_INLINE Activity Firing::advance_steps(const std::vector<DriveStep>& steps,
                                              double milliseconds, const Progress& progress) {
  detail::require_at_least("milliseconds", milliseconds, 0);
  if (steps.empty() || steps[0].time != 0)
    throw InvalidArgument("the first step of the drive must be at time 0");
  for (std::size_t i = 0; i < steps.size(); ++i) {
    detail::require_values("drive", steps[i].drive, state_->size());
    if (i > 0 && !(steps[i].time > steps[i - 1].time)) {
      throw InvalidArgument(detail::concat("the steps of the drive must rise in time, but ",
                                           steps[i].time, " follows ", steps[i - 1].time));
    }
  }
  return state_->advance(steps, milliseconds, progress);
}

PERCEPT_INLINE void Firing::watch(const Vector<double>& times, std::vector<Index> neurons) {
  for (Index i = 0; i < times.size(); ++i) {
    detail::require_at_least(i == 0 ? "the first time to watch" : "the next time to watch",
                             times[i],
                             i == 0 ? time() / detail::FiringState::same_time : times[i - 1]);
  }
  for (const Index neuron : neurons)
    detail::require_within("a neuron to watch", neuron, 0, state_->size() - 1);
  state_->watch(times, std::move(neurons));
}

PERCEPT_INLINE void Firing::set_poisson(const std::vector<PoissonInput>& inputs,
                                        std::uint64_t seed) {
  std::vector<detail::PoissonPulses::Source> sources;
  for (const auto& [rates, weight] : inputs) {
    detail::require_values("the Poisson rates", rates, state_->size(), 0, 1e4);
    detail::require_within("the Poisson weight", weight, -1e12, 1e12);
    for (Index i = 0; i < rates.size(); ++i) {
      if (rates[i] > 0) sources.push_back({rates[i], weight, int(i)});
    }
  }
  const Random random(seed, ~std::bit_cast<std::uint64_t>(time()));
  state_->set_poisson({std::move(sources), random, time()});
}

}  // namespace percept::inline PERCEPT_ABI
