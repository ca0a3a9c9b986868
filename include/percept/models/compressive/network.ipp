// The definitions of network.hpp.
#pragma once

#include <percept/models/compressive/detail/event_loop.hpp>
#include <percept/models/compressive/network.hpp>

namespace percept {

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

PERCEPT_INLINE LifNetwork::LifNetwork(const Eigen::SparseMatrix<double>& weights,
                                      LifOptions options)
    : weights_(weights), options_(options) {
  detail::require_at_least("neurons", weights_.rows(), 1);
  detail::require_within("the columns of weights", weights_.cols(), weights_.rows(),
                         weights_.rows());
  detail::require_finite_entries("weights", weights_);
  weights_.prune(0.0, 0.0);
  detail::require_positive("tau", options.tau);
  detail::require_positive("duration", options.duration);
  detail::require_positive("max_rate", options.max_rate);
}

PERCEPT_INLINE Activity LifNetwork::run(const Vector<double>& drive, const Vector<double>& voltages,
                                        const Progress& progress) const {
  for (const auto& [name, values] :
       {std::pair{"drive", &drive}, std::pair{"voltages", &voltages}}) {
    detail::require_length(name, *values, size());
    detail::require_finite(name, *values);
    detail::require_within(name, values->cwiseAbs().maxCoeff(), 0, 1e100);
  }
  const double tau = options_.tau;
  const double duration = options_.duration;
  Activity activity{.counts = Vector<double>::Zero(size())};
  Eigen::Array2Xd ends = Eigen::Array2Xd::Zero(2, size());  // First and last spike.
  detail::EventLoop loop(weights_, drive, voltages);
  const bool restless = drive.maxCoeff() > 1;

  double total = 0;
  double window = tau / 64;
  for (double start = 0; start < duration;) {
    report(progress, {"spiking", Index(100 * start / duration), 100});
    // Without a neuron that fires by itself, nothing happens after the first instant.
    const double stop = std::min(restless || start == 0 ? start + window : duration, duration);
    const double before = total;
    loop.advance(std::exp(std::min((stop - start) / tau, 300.0)), [&](Index neuron, double x) {
      const double time = start + options_.tau * std::log(x);
      if (++total > double(size()) * (100 + options_.max_rate * time)) run_away(time);
      if (activity.counts[neuron]++ == 0) ends(0, neuron) = time;
      ends(1, neuron) = time;
      if (options_.record) activity.spikes.push_back({time, neuron});
    });
    window =
        std::min(window * std::clamp(loop.spikes_wanted() / (total - before + 1), 0.5, 2.0), tau);
    start = stop;
  }
  activity.rates = activity.counts / duration;
  activity.intervals =
      (ends.row(1) - ends.row(0)).transpose() / (activity.counts.array() - 1).max(1);
  activity.voltages = loop.voltages();
  return activity;
}

PERCEPT_INLINE Vector<double> LifNetwork::estimate_drive(const Activity& activity,
                                                         Readout readout) const {
  detail::require_length("rates", activity.rates, size());
  detail::require_length("intervals", activity.intervals, size());
  Vector<double> drive = options_.tau * activity.rates.array() + 0.5;
  for (Index i = 0; readout == Readout::intervals && i < size(); ++i) {
    if (activity.intervals[i] > 0)
      drive[i] = -1 / std::expm1(-activity.intervals[i] / options_.tau);
  }
  return drive - options_.tau * (weights_ * activity.rates);
}

}  // namespace percept
