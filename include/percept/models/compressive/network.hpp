/// \file
/// A network of leaky integrate-and-fire neurons, simulated exactly:
///
///     tau dv_i/dt = -v_i + I_i;   at v_i = 1, v_i becomes 0 and each v_j jumps by W(j, i).
///
/// Neurons that reach threshold together, or are pushed over it, fire in that instant, once each,
/// and end at 0. Times are in milliseconds. Barranca & Zhu (2018), Eqs. 1 and 2.
///
/// Beyond the paper, and as exact: a refractory period, delays, a drive that changes in steps, a
/// time constant and a threshold for each neuron, and through a Firing, Poisson input and voltage
/// traces. Within one instant, refractory periods end, then delayed pulses land, and then neurons
/// fire. A pulse that ends within 1e-13 of the threshold reaches it, so that rounding loses no
/// spike.
#pragma once

#include <functional>
#include <percept/core/notice.hpp>
#include <percept/models/compressive/fields.hpp>
#include <percept/models/compressive/firing.hpp>

namespace percept::inline PERCEPT_ABI {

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

/// What may differ from neuron to neuron. Each is empty, or has a value for each neuron.
struct NeuronValues {
  Vector<double> tau{};        ///< In place of that of LifOptions.
  Vector<double> threshold{};  ///< In place of 1.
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

/// Initial voltages, uniform in [0, 1). Starting every neuron at 0 would bias the rates.
Vector<double> random_voltages(Index neurons, std::uint64_t seed);

namespace detail {

struct Connections;

}  // namespace detail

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

  /// The same synapses, between neurons with these time constants and thresholds.
  LifNetwork with_neurons(NeuronValues values) const;

  /// Reasons to doubt that the network is the one that was meant.
  const std::vector<Notice>& warnings() const { return warnings_; }

  /// The number of neurons.
  Index size() const { return weights_.rows(); }

  /// A run at time 0, with these voltages.
  Firing start(const Vector<double>& voltages) const;

  /// Starts, and advances by the options' duration. \throws NumericalError if activity runs away.
  Activity run(const Vector<double>& drive, const Vector<double>& voltages,
               const Progress& progress = {}) const;

  /// The same under a drive that changes. The times of `steps` start at 0 and rise.
  Activity run_steps(const std::vector<DriveStep>& steps, const Vector<double>& voltages,
                     const Progress& progress = {}) const;

  /// The drive that would explain `activity`, less the mean recurrent input.
  Vector<double> estimate_drive(const Activity& activity, Readout readout = Readout::rates) const;

 private:
  void connect(const Eigen::SparseMatrix<double>& delays);
  /// Fills `connections_`. `list(i, synapses)` appends those of neuron i, `count` in all.
  void split(Index count, const std::function<void(Index, std::vector<Synapse>&)>& list);

  Eigen::SparseMatrix<double> weights_;
  std::shared_ptr<const detail::Connections> connections_;
  NeuronValues neurons_;
  LifOptions options_;
  std::vector<Notice> warnings_;
};

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/compressive/network.ipp>
#endif
