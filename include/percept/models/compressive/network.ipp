// The definitions of network.hpp.
#pragma once

#include <percept/fast/spiking/agenda.hpp>
#include <percept/models/compressive/network.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

/// Makes room for `more` spikes, and for as many as the run is heading for now that a share `done`
/// of it is over. Doubling would copy a long record several times, each into fresh memory.
inline void make_room(std::vector<Spike>& spikes, std::size_t more, double done) {
  const std::size_t size = spikes.size() + more;
  if (size <= spikes.capacity()) return;
  // A burst at the start is no promise of as many spikes throughout.
  const double foreseen = std::min(1.1 * double(size) / std::max(done, 1.0 / 16), 1e7);
  reserve_fresh(spikes, Index(std::max(foreseen, 1.5 * double(size))));
}

/// Refuses a bad delay, and warns of those that no synapse has.
inline std::vector<Notice> check_delays(const Eigen::SparseMatrix<double>& weights,
                                        const Eigen::SparseMatrix<double>& delays) {
  using Entry = Eigen::SparseMatrix<double>::InnerIterator;
  const Index size = weights.cols();
  Index strays = 0;
  Index between_two = 0;
  Pixel example{};
  for (Index source = 0; source < size; ++source) {
    Entry synapse(weights, source);
    for (Entry it(delays, source); it; ++it) {
      require_within("an entry of delays", it.value(), 0, 1e100);
      if (it.value() == 0) continue;
      between_two += it.row() != source ? 1 : 0;
      while (synapse && synapse.row() < it.row()) ++synapse;
      if (!(synapse && synapse.row() == it.row()) && strays++ == 0) example = {it.row(), source};
    }
  }
  if (strays == 0) return {};
  if (between_two == size * (size - 1) && delays.toDense().isApprox(delays.toDense().transpose()))
    return {};
  return {{codes::stray_delays,
           concat("no synapse has ", strays, " of the delays, such as that in row ", example.row,
                  " and column ", example.col,
                  "; as in the weights, the row is the target and the column the source")}};
}

}  // namespace detail

PERCEPT_INLINE SparseMatrix<double> random_connections(Index neurons, double density,
                                                       double strength, std::uint64_t seed) {
  detail::require_within("neurons", neurons, 1, 1e8);
  detail::require_within("density", density, 0, 1);
  detail::require_within("strength", strength, -1e12, 1e12);
  auto weights =
      detail::bernoulli_matrix<double>(neurons, neurons, density, 1, false, Random(seed, 1));
  if (weights.nonZeros() > 0) weights *= strength / double(weights.nonZeros());
  return weights;
}

PERCEPT_INLINE void LifNetwork::connect(const Eigen::SparseMatrix<double>& delays) {
  detail::require_at_least("neurons", size(), 1);
  detail::require_within("the columns of weights", weights_.cols(), size(), size());
  detail::require_finite_entries("weights", weights_);
  detail::require_positive("tau", options_.tau);
  detail::require_positive("duration", options_.duration);
  detail::require_positive("max_rate", options_.max_rate);
  detail::require_within("refractory", options_.refractory, 0, 1e100);
  detail::require_within("delay", options_.delay, 0, 1e100);
  detail::require_within("the rows of delays", delays.rows(), size(), size());
  detail::require_within("the columns of delays", delays.cols(), size(), size());
  warnings_ = detail::check_delays(weights_, delays);  // A stored weight of 0 is still a synapse.
  weights_.makeCompressed();
  weights_.prune(0.0, 0.0);
  if (options_.delay == 0 && delays.nonZeros() == 0) return;
  split(weights_.nonZeros(), [&](Index source, std::vector<Synapse>& synapses) {
    for (Eigen::SparseMatrix<double>::InnerIterator it(weights_, source); it; ++it)
      synapses.push_back(
          {source, it.row(), it.value(), options_.delay + delays.coeff(it.row(), source)});
  });
}

PERCEPT_INLINE LifNetwork LifNetwork::from_synapses(Index neurons, std::vector<Synapse> synapses,
                                                    LifOptions options) {
  detail::require_within("neurons", neurons, 1, 2e9);
  std::vector<Eigen::Triplet<double>> entries;
  for (Synapse& synapse : synapses) {
    detail::require_within("a synapse's source", synapse.source, 0, neurons - 1);
    detail::require_within("a synapse's target", synapse.target, 0, neurons - 1);
    detail::require_within("a synapse's delay", synapse.delay, 0, 1e100);
    synapse.delay += options.delay;
    entries.emplace_back(int(synapse.target), int(synapse.source), synapse.weight);
  }
  Eigen::SparseMatrix<double> weights(neurons, neurons);
  weights.setFromTriplets(entries.begin(), entries.end());
  LifNetwork network(weights, options);
  std::erase_if(synapses, [](const Synapse& synapse) { return synapse.weight == 0; });
  std::stable_sort(synapses.begin(), synapses.end(),
                   [](const Synapse& a, const Synapse& b) { return a.source < b.source; });
  auto next = synapses.begin();
  network.split(std::ssize(synapses), [&](Index source, std::vector<Synapse>& own) {
    while (next != synapses.end() && next->source == source) own.push_back(*next++);
  });
  return network;
}

PERCEPT_INLINE void LifNetwork::split(
    Index count, const std::function<void(Index, std::vector<Synapse>&)>& list) {
  prompt_.resize(size(), size());
  late_ = {};
  auto& [sources, bundles, targets, jumps, shared_jump] = late_;
  detail::reserve_fresh(targets, count);
  detail::reserve_fresh(bundles, count + 1);  // What stays untouched costs no memory.
  const auto before = [](const Synapse& a, const Synapse& b) {
    return std::tie(a.delay, a.target) < std::tie(b.delay, b.target);
  };
  std::vector<Synapse> own;
  for (Index source = 0; source < size(); ++source) {
    own.clear();
    list(source, own);
    if (!std::is_sorted(own.begin(), own.end(), before)) std::sort(own.begin(), own.end(), before);
    prompt_.startVec(source);
    const std::size_t first = bundles.size();
    for (auto it = own.begin(); it != own.end(); ++it) {
      if (it->delay == 0) {
        if (it == own.begin() || it[-1].target != it->target)
          prompt_.insertBack(it->target, source) = 0;
        prompt_.valuePtr()[prompt_.data().size() - 1] += it->weight;
        continue;
      }
      if (bundles.size() == first || bundles.back().delay != it->delay)
        bundles.push_back({it->delay, std::ssize(targets)});
      if (targets.empty()) shared_jump = it->weight;
      if (shared_jump != 0 && it->weight != shared_jump) {
        detail::reserve_fresh(jumps, count);
        jumps.assign(targets.size(), std::exchange(shared_jump, 0));
      }
      if (shared_jump == 0) jumps.push_back(it->weight);
      targets.push_back(int(it->target));
    }
    sources.push_back(
        {bundles.size() > first ? bundles[first].delay : 0, int(first), int(bundles.size())});
  }
  prompt_.finalize();
  prompt_.prune(0.0, 0.0);
  bundles.push_back({0, std::ssize(targets)});
  if (targets.empty()) late_ = {};
}

PERCEPT_INLINE void LifNetwork::validate(const std::vector<DriveStep>& steps,
                                         const Vector<double>& voltages) const {
  const auto check = [&](const char* name, const Vector<double>& values) {
    detail::require_length(name, values, size());
    detail::require_finite(name, values);
    detail::require_within(name, values.cwiseAbs().maxCoeff(), 0, 1e100);
  };
  if (steps.empty() || steps[0].time != 0)
    throw InvalidArgument("the first step of the drive must be at time 0");
  for (std::size_t i = 0; i < steps.size(); ++i) {
    check("drive", steps[i].drive);
    if (i > 0 && !(steps[i].time > steps[i - 1].time)) {
      throw InvalidArgument(detail::concat("the steps of the drive must rise in time, but ",
                                           steps[i].time, " follows ", steps[i - 1].time));
    }
  }
  check("voltages", voltages);
}

PERCEPT_INLINE Activity LifNetwork::run(const Vector<double>& drive, const Vector<double>& voltages,
                                        const Progress& progress) const {
  return run_steps({{0, drive}}, voltages, progress);
}

PERCEPT_INLINE Activity LifNetwork::run_steps(const std::vector<DriveStep>& steps,
                                              const Vector<double>& voltages,
                                              const Progress& progress) const {
  validate(steps, voltages);
  const double tau = options_.tau;
  const double duration = options_.duration;
  Activity activity;
  Eigen::Array3Xd tallies(3, size());  // The count, the first spike and the last.
  tallies.colwise() = Eigen::Array3d(0, detail::infinity(), 0);
  detail::EventLoop loop(late_.sources.empty() ? weights_ : prompt_, steps[0].drive, voltages);
  detail::Agenda agenda(late_, tau, options_.refractory);

  double total = 0;
  double start = 0;
  double window = tau / 64;
  // Spikes are tallied in batches, so that their cache misses overlap.
  std::vector<std::pair<Index, double>> fired;
  const auto time_of = [&](double x) { return start + tau * std::log(x); };
  const auto allowed = [&](double time) {
    return double(size()) * (100 + options_.max_rate * time);
  };
  const auto tally = [&] {
    if (options_.record && !fired.empty())
      detail::make_room(activity.spikes, fired.size(), time_of(fired.back().second) / duration);
    for (const auto& [neuron, x] : fired) {
      const double time = time_of(x);
      auto own = tallies.col(neuron);
      own[1] = std::min(own[1], time);
      own[2] = time;
      ++own[0];
      if (options_.record) activity.spikes.push_back({time, neuron});
    }
    fired.clear();
  };
  const auto spike = [&](Index neuron, double x) {
    if (++total > allowed(start) && total > allowed(time_of(x))) run_away(time_of(x));
    fired.emplace_back(neuron, x);
    if (fired.size() == 1 << 10) tally();
  };
  for (auto step = steps.begin(); start < duration; ++step) {
    const double until = step + 1 == steps.end() ? duration : std::min(step[1].time, duration);
    const bool restless = step->drive.maxCoeff() > 1;
    if (start > 0) loop.set_drive(step->drive);
    while (start < until) {
      report(progress, {"spiking", Index(100 * start / duration), 100});
      // Without a neuron that fires by itself, nothing happens until the agenda says so.
      const double calm = restless || start == 0 ? start : agenda.next();
      const double stop =
          std::min(std::max({start + window, calm, std::nextafter(start, until)}), until);
      const double end = std::exp(std::min((stop - start) / tau, 300.0));
      const double before = total;
      if (agenda.needed()) {
        agenda.advance(loop, start, stop, end, spike);
      } else {
        loop.advance(end, spike);
      }
      tally();
      window =
          std::min(window * std::clamp(loop.spikes_wanted() / (total - before + 1), 0.5, 2.0), tau);
      start = stop;
    }
  }
  activity.counts = tallies.row(0).transpose();
  activity.rates = activity.counts / duration;
  activity.intervals =
      (tallies.row(2) - tallies.row(1)).max(0).transpose() / (activity.counts.array() - 1).max(1);
  activity.voltages = loop.voltages();
  return activity;
}

PERCEPT_INLINE Vector<double> LifNetwork::estimate_drive(const Activity& activity,
                                                         Readout readout) const {
  detail::require_length("rates", activity.rates, size());
  detail::require_length("intervals", activity.intervals, size());
  const double tau = options_.tau;
  Vector<double> drive = -tau * (weights_ * activity.rates);
  for (Index i = 0; i < size(); ++i) {
    const double rate = activity.rates[i];
    const double charging = activity.intervals[i] - options_.refractory;
    if (readout == Readout::intervals && charging > 0) {
      drive[i] += -1 / std::expm1(-charging / tau);
    } else if (readout == Readout::rectified && rate == 0) {
      drive[i] = 0;
    } else if (options_.refractory > 0 && charging > 0) {
      drive[i] += tau / charging + 0.5;  // A count would magnify the rest that the end cuts short.
    } else {
      drive[i] += tau * rate + 0.5;
    }
  }
  return drive;
}

}  // namespace percept::inline PERCEPT_ABI
