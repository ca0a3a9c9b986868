// The definitions of network.hpp.
#pragma once

#include <percept/models/compressive/firing.ipp>
#include <percept/models/compressive/network.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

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

PERCEPT_INLINE Vector<double> random_voltages(Index neurons, std::uint64_t seed) {
  detail::require_within("neurons", neurons, 1, 2e9);
  Random random(seed, 2);
  Vector<double> voltages(neurons);
  for (double& voltage : voltages) voltage = random.uniform();
  return voltages;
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
  if (options_.delay == 0 && delays.nonZeros() == 0) {
    connections_ = std::make_shared<detail::Connections>(
        detail::Connections{detail::PromptSynapses(weights_), {}});
    return;
  }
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
  Eigen::SparseMatrix<double> prompt(size(), size());
  detail::DelayedSynapses late;
  auto& [sources, bundles, targets, jumps, shared_jump] = late;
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
    prompt.startVec(source);
    const std::size_t first = bundles.size();
    for (auto it = own.begin(); it != own.end(); ++it) {
      if (it->delay == 0) {
        if (it == own.begin() || it[-1].target != it->target)
          prompt.insertBack(it->target, source) = 0;
        prompt.valuePtr()[prompt.data().size() - 1] += it->weight;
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
  prompt.finalize();
  prompt.prune(0.0, 0.0);
  bundles.push_back({0, std::ssize(targets)});
  if (targets.empty()) late = {};
  connections_ = std::make_shared<detail::Connections>(
      detail::Connections{detail::PromptSynapses(prompt), std::move(late)});
}

PERCEPT_INLINE LifNetwork LifNetwork::with_neurons(NeuronValues values) const {
  const auto check = [&](const char* name, const Vector<double>& each) {
    if (each.size() > 0) detail::require_values(name, each, size(), 1e-12, 1e12);
  };
  check("tau", values.tau);
  check("threshold", values.threshold);
  LifNetwork network = *this;
  network.neurons_ = std::move(values);
  return network;
}

PERCEPT_INLINE Firing LifNetwork::start(const Vector<double>& voltages) const {
  detail::require_values("voltages", voltages, size());
  const Vector<double>& taus = neurons_.tau;
  const double tau = taus.size() > 0 ? taus.minCoeff() : options_.tau;
  Eigen::ArrayXd paces;
  if ((taus.array() != tau).any()) paces = tau / taus.array();
  return Firing(std::make_unique<detail::FiringState>(
      connections_,
      detail::EventLoop(connections_->prompt, voltages, std::move(paces), neurons_.threshold),
      detail::FiringState::Rules{size(), tau, options_.refractory, options_.max_rate,
                                 options_.record}));
}

PERCEPT_INLINE Activity LifNetwork::run(const Vector<double>& drive, const Vector<double>& voltages,
                                        const Progress& progress) const {
  return run_steps({{0, drive}}, voltages, progress);
}

PERCEPT_INLINE Activity LifNetwork::run_steps(const std::vector<DriveStep>& steps,
                                              const Vector<double>& voltages,
                                              const Progress& progress) const {
  return start(voltages).advance_steps(steps, options_.duration, progress);
}

PERCEPT_INLINE Vector<double> LifNetwork::estimate_drive(const Activity& activity,
                                                         Readout readout) const {
  detail::require_length("rates", activity.rates, size());
  detail::require_length("intervals", activity.intervals, size());
  Vector<double> drive = weights_ * activity.rates;
  for (Index i = 0; i < size(); ++i) {
    const double tau = neurons_.tau.size() > 0 ? neurons_.tau[i] : options_.tau;
    const double threshold = neurons_.threshold.size() > 0 ? neurons_.threshold[i] : 1;
    drive[i] *= -tau;
    const double rate = activity.rates[i];
    const double charging = activity.intervals[i] - options_.refractory;
    if (readout == Readout::intervals && charging > 0) {
      drive[i] += -threshold / std::expm1(-charging / tau);
    } else if (readout == Readout::rectified && rate == 0) {
      drive[i] = 0;
    } else if (options_.refractory > 0 && charging > 0) {
      // A count would magnify the rest that the end cuts short.
      drive[i] += threshold * (tau / charging + 0.5);
    } else {
      drive[i] += threshold * (tau * rate + 0.5);
    }
  }
  return drive;
}

}  // namespace percept::inline PERCEPT_ABI
