/// \file
/// A run of a LifNetwork that its caller owns, and advances stretch by stretch.
///
/// It keeps the whole state, refractory periods and pulses on their way included. Under the same
/// drive, any partition of a run gives the same spikes, to the last bit. A stretch includes its
/// first instant and not its last, so a voltage at some time is that before the events of that
/// time.
#pragma once

#include <cstdint>
#include <memory>
#include <percept/core/detail/bindings.hpp>
#include <percept/core/progress.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI {

/// One action potential.
struct Spike {
  double time = 0;   ///< In milliseconds from the start of the run.
  Index neuron = 0;  ///< Who fired.
};

/// What a LifNetwork did.
struct Activity {
  std::vector<Spike> spikes{};   ///< In order of time; empty unless they were recorded.
  Vector<double> counts{};       ///< Spikes of each neuron.
  Vector<double> rates{};        ///< Spikes per millisecond.
  Vector<double> intervals{};    ///< Mean time between spikes; 0 where there were under two.
  Vector<double> voltages{};     ///< At the end. To go on from there, use a Firing.
  Vector<double> trace_times{};  ///< The times given to Firing::watch() that were reached.
  Image<double>
      traces{};  ///< Voltages: a row for each such time, a column for each neuron watched.

  /// What a structured binding takes.
  using Bound = detail::Members<&Activity::spikes, &Activity::counts, &Activity::rates,
                                &Activity::intervals, &Activity::voltages>;

  /// The spike times of each neuron.
  std::vector<std::vector<double>> trains() const {
    std::vector<std::vector<double>> times(static_cast<std::size_t>(counts.size()));
    for (const Spike& spike : spikes) times[std::size_t(spike.neuron)].push_back(spike.time);
    return times;
  }
};

/// From `time` on, the neurons have this drive.
struct DriveStep {
  double time = 0;         ///< In milliseconds.
  Vector<double> drive{};  ///< I, for each neuron.
};

/// Pulses from outside the network. Each neuron gets a Poisson train of its own.
struct PoissonInput {
  Vector<double> rates{};  ///< Pulses per millisecond, for each neuron.
  double weight = 0;       ///< The jump of each pulse; it may be negative.
};

namespace detail {

class FiringState;

}  // namespace detail

/// What LifNetwork::start() returns. A copy goes on by itself, and may outlive the network.
class Firing {
 public:
  Firing(const Firing& other);               ///< Copies the whole state.
  Firing(Firing&& other) noexcept;           ///< Leaves `other` fit only to be assigned to.
  Firing& operator=(Firing other) noexcept;  ///< Takes the whole state.
  ~Firing();

  /// Goes on for that long, and returns what happened. If `progress` cancels it, the run stands at
  /// time() and those spikes are lost. \throws NumericalError if the activity runs away.
  Activity advance(const Vector<double>& drive, double milliseconds, const Progress& progress = {});

  /// The same under a drive that changes. The times of `steps` count from now, and rise from 0.
  Activity advance_steps(const std::vector<DriveStep>& steps, double milliseconds,
                         const Progress& progress = {});

  /// Asks for the voltages of `neurons`, by default all, at `times`, which count from the start of
  /// the run and rise. Each stretch returns those that it reaches. It replaces an earlier request.
  void watch(const Vector<double>& times, std::vector<Index> neurons = {});

  /// From now on the neurons get these inputs, in place of any earlier ones. The pulses depend on
  /// `seed` and on the present time, so a later call with the same seed does not repeat them.
  void set_poisson(const std::vector<PoissonInput>& inputs, std::uint64_t seed = 0);

  /// Milliseconds since the start.
  double time() const;

  /// At that time.
  Vector<double> voltages() const;

 private:
  friend class LifNetwork;
  explicit Firing(std::unique_ptr<detail::FiringState> state);

  std::unique_ptr<detail::FiringState> state_;
};

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/compressive/firing.ipp>
#endif
