/// \file
/// A network of leaky integrate-and-fire neurons, simulated exactly:
///
///     tau dv_i/dt = -v_i + I_i;   at v_i = 1, v_i becomes 0 and each v_j jumps by W(j, i).
///
/// Neurons that reach threshold together, or are pushed over it, fire in that instant, once each,
/// and end at 0. Times are in milliseconds. Barranca & Zhu (2018), Eqs. 1 and 2.
///
/// Beyond the paper, and as exact: a refractory period, delays, and a drive that changes in steps.
/// Within one instant, refractory periods end, then delayed pulses land, and then neurons fire.
/// A pulse that ends within 1e-13 of the threshold reaches it, so that rounding loses no spike.
#pragma once

#include <functional>
#include <percept/core/notice.hpp>
#include <percept/core/progress.hpp>
#include <percept/fast/spiking/delayed_synapses.hpp>
#include <percept/models/compressive/fields.hpp>

namespace percept::inline PERCEPT_ABI {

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
  Vector<double> voltages{};    ///< At the end. Pulses on their way are not kept.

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
  double refractory = 0;  ///< For this long after a spike, a neuron stays at 0 and ignores pulses.
  double delay = 0;       ///< From a spike to its pulses.
};

/// One connection. A pair of neurons may have several.
struct Synapse {
  Index source = 0;   ///< Who fires.
  Index target = 0;   ///< Whose voltage jumps.
  double weight = 0;  ///< By this much.
  double delay = 0;   ///< Added to that of LifOptions.
};

/// From `time` on, the neurons have this drive.
struct DriveStep {
  double time = 0;         ///< In milliseconds.
  Vector<double> drive{};  ///< I, for each neuron.
};

/// How to estimate a neuron's drive from its spikes.
enum class Readout {
  rates,      ///< The paper's linear map: I = tau rate + 1/2, without the refractory time.
  intervals,  ///< I = 1 / (1 - exp(-interval / tau)), exact for a lone neuron; else as `rates`.
  rectified,  ///< As `rates`, but a neuron that never fired reads 0, not 1/2.
};

/// The paper's recurrent weights: each pair is connected with probability `density`, no neuron to
/// itself, and the weights of the whole network sum to `strength`.
SparseMatrix<double> random_connections(Index neurons, double density, double strength,
                                        std::uint64_t seed);

/// Pulse-coupled neurons.
class LifNetwork {
 public:
  /// `weights(j, i)` is the jump of neuron j when i fires; it may be negative.
  explicit LifNetwork(Eigen::SparseMatrix<double> weights, LifOptions options = {})
      : options_(options) {
    weights_.swap(weights);
    connect(Eigen::SparseMatrix<double>(weights_.rows(), weights_.cols()));
  }

  /// With a delay for each synapse: `delays(j, i)` is added to that of `options`. One that has no
  /// synapse gives a warning, unless `delays` is a full symmetric table, as of distances.
  LifNetwork(const Eigen::SparseMatrix<double>& weights, const Eigen::SparseMatrix<double>& delays,
             LifOptions options)
      : weights_(weights), options_(options) {
    connect(delays);
  }

  /// From a list. Matrices built from it would add up the delays of synapses on one pair.
  static LifNetwork from_synapses(Index neurons, std::vector<Synapse> synapses,
                                  LifOptions options = {});

  /// Reasons to doubt that the network is the one that was meant.
  const std::vector<Notice>& warnings() const { return warnings_; }

  /// The number of neurons.
  Index size() const { return weights_.rows(); }

  /// Runs from the initial `voltages`. \throws NumericalError if the activity runs away.
  Activity run(const Vector<double>& drive, const Vector<double>& voltages,
               const Progress& progress = {}) const;

  /// The same under a drive that changes. The times of `steps` start at 0 and rise.
  Activity run_steps(const std::vector<DriveStep>& steps, const Vector<double>& voltages,
                     const Progress& progress = {}) const;

  /// The drive that would explain `activity`, less the mean recurrent input.
  Vector<double> estimate_drive(const Activity& activity, Readout readout = Readout::rates) const;

 private:
  void connect(const Eigen::SparseMatrix<double>& delays);
  /// Fills `prompt_` and `late_`. `list(i, synapses)` appends those of neuron i, `count` in all.
  void split(Index count, const std::function<void(Index, std::vector<Synapse>&)>& list);
  void validate(const std::vector<DriveStep>& steps, const Vector<double>& voltages) const;

  [[noreturn]] void run_away(double time) const {
    throw NumericalError(detail::concat("runaway activity: by ", time,
                                        " ms the mean rate is past max_rate = ", options_.max_rate,
                                        " spikes per ms; lower the drive or the coupling"));
  }

  Eigen::SparseMatrix<double> weights_;
  Eigen::SparseMatrix<double> prompt_;  ///< Where some have a delay, those that have none.
  detail::DelayedSynapses late_;
  LifOptions options_;
  std::vector<Notice> warnings_;
};

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/compressive/network.ipp>
#endif
