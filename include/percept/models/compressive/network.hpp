/// \file
/// A network of leaky integrate-and-fire neurons, simulated exactly:
///
///     tau dv_i/dt = -v_i + I_i;   at v_i = 1, v_i becomes 0 and each v_j jumps by W(j, i).
///
/// Neurons that reach threshold together, or are pushed over it, fire in that instant, once each,
/// and end at 0. Times are in milliseconds. Barranca & Zhu (2018), Eqs. 1 and 2.
#pragma once

#include <percept/core/progress.hpp>
#include <percept/models/compressive/detail/event_loop.hpp>
#include <percept/models/compressive/fields.hpp>

namespace percept {

/// One action potential.
struct Spike {
  double time = 0;   ///< In milliseconds.
  Index neuron = 0;  ///< Who fired.
};

/// What a LifNetwork did.
struct Activity {
  std::vector<Spike> spikes{};  ///< In order of time; empty unless they were recorded.
  Vector<double> counts{};      ///< Spikes of each neuron.
  Vector<double> rates{};       ///< Spikes per millisecond.
  Vector<double> intervals{};   ///< Mean time between spikes; 0 where there were under two.
  Vector<double> voltages{};    ///< At the end, from which another run can go on.

  /// The spike times of each neuron.
  std::vector<std::vector<double>> trains() const {
    std::vector<std::vector<double>> times(static_cast<std::size_t>(counts.size()));
    for (const Spike& spike : spikes) times[std::size_t(spike.neuron)].push_back(spike.time);
    return times;
  }
};

/// Options of LifNetwork.
struct LifOptions {
  double tau = 20;        ///< Membrane time constant.
  double duration = 200;  ///< Length of a run.
  double max_rate = 10;   ///< A network mean above this many spikes a millisecond is a runaway.
  bool record = true;     ///< Keep every spike, at 16 bytes each.
};

/// How to estimate a neuron's drive from its spikes.
enum class Readout {
  rates,      ///< The paper's linear map: I = tau rate + 1/2.
  intervals,  ///< I = 1 / (1 - exp(-interval / tau)), exact for a lone neuron; else as `rates`.
};

/// The paper's recurrent weights: each pair is connected with probability `density`, no neuron to
/// itself, and the weights of the whole network sum to `strength`.
inline SparseMatrix<double> random_connections(Index neurons, double density, double strength,
                                               std::uint64_t seed) {
  detail::require_within("neurons", neurons, 1, 1e8);
  detail::require_within("density", density, 0, 1);
  detail::require_within("strength", strength, -1e12, 1e12);
  auto weights =
      detail::bernoulli_matrix<double>(neurons, neurons, density, 1, false, Random(seed, 1));
  if (weights.nonZeros() > 0) weights *= strength / double(weights.nonZeros());
  return weights;
}

/// Pulse-coupled neurons under constant drive.
class LifNetwork {
 public:
  /// `weights(j, i)` is the jump of neuron j when i fires; it may be negative.
  explicit LifNetwork(const Eigen::SparseMatrix<double>& weights, LifOptions options = {})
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

  /// The number of neurons.
  Index size() const { return weights_.rows(); }

  /// Runs from the initial `voltages`. \throws NumericalError if the activity runs away.
  Activity run(const Vector<double>& drive, const Vector<double>& voltages,
               const Progress& progress = {}) const {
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

  /// The drive that would explain `activity`, less the mean recurrent input.
  Vector<double> estimate_drive(const Activity& activity, Readout readout = Readout::rates) const {
    detail::require_length("rates", activity.rates, size());
    detail::require_length("intervals", activity.intervals, size());
    Vector<double> drive = options_.tau * activity.rates.array() + 0.5;
    for (Index i = 0; readout == Readout::intervals && i < size(); ++i) {
      if (activity.intervals[i] > 0)
        drive[i] = -1 / std::expm1(-activity.intervals[i] / options_.tau);
    }
    return drive - options_.tau * (weights_ * activity.rates);
  }

 private:
  [[noreturn]] void run_away(double time) const {
    throw NumericalError(detail::concat("runaway activity: by ", time,
                                        " ms the mean rate is past max_rate = ", options_.max_rate,
                                        " spikes per ms; lower the drive or the coupling"));
  }

  Eigen::SparseMatrix<double> weights_;
  LifOptions options_;
};

}  // namespace percept
