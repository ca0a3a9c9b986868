// The spiking network and its runs.
#include "catalogue/spikes.hpp"
#include "python/parts.hpp"

namespace binding {
namespace {

percept::LifNetwork make_network(const py::tuple& weights, const py::object& delays,
                                 const py::dict& given) {
  percept::LifOptions options;
  take(given, "tau", options.tau);
  take(given, "duration", options.duration);
  take(given, "max_rate", options.max_rate);
  take(given, "record", options.record);
  take(given, "refractory", options.refractory);
  take(given, "delay", options.delay);
  const Entries jumps(weights);
  if (delays.is_none()) return percept::LifNetwork(to_sparse(jumps), options);
  const Entries times(delays);
  const Eigen::SparseMatrix<double> by_pair = to_sparse(times);
  if (by_pair.nonZeros() == times.value.size()) return {to_sparse(jumps), by_pair, options};

  if (jumps.row.size() != times.row.size() || jumps.row != times.row || jumps.col != times.col) {
    throw percept::InvalidArgument(
        "delays has several entries for one pair of neurons; weights must then list the same "
        "synapses, in the same order");
  }
  percept::detail::require_within("the columns of weights", jumps.cols, jumps.rows, jumps.rows);
  std::vector<percept::Synapse> synapses;
  synapses.reserve(std::size_t(jumps.value.size()));
  for (Index i = 0; i < jumps.value.size(); ++i)
    synapses.push_back({Index(jumps.col[i]), Index(jumps.row[i]), jumps.value[i], times.value[i]});
  return percept::LifNetwork::from_synapses(jumps.rows, std::move(synapses), options);
}

py::list network_warnings(const percept::LifNetwork& network) {
  py::list all;
  for (const percept::Notice& warning : network.warnings())
    all.append(py::make_tuple(warning.code, warning.text));
  return all;
}

percept::LifNetwork with_neurons(const percept::LifNetwork& network, const py::object& tau,
                                 const py::object& threshold) {
  return network.with_neurons({to_vector(tau), to_vector(threshold)});
}

percept::Firing start_firing(const percept::LifNetwork& network, const py::object& voltages) {
  return network.start(to_vector(voltages));
}

/// `steps` holds (time, drive).
py::tuple advance_firing(percept::Firing& firing, const py::list& steps, double milliseconds,
                         const py::object& progress) {
  Caller caller(progress, py::list());
  std::vector<percept::DriveStep> drives;
  for (const py::handle& step : steps)
    drives.push_back({step[py::int_(0)].cast<double>(), to_vector(step[py::int_(1)])});
  percept::Activity activity;
  caller.run([&] { activity = firing.advance_steps(drives, milliseconds, caller.progress()); });
  catalogue::Array spikes = catalogue::spike_array(activity);
  return py::make_tuple(to_array(std::move(spikes.values), spikes.shape),
                        from_vector(activity.counts), from_vector(activity.rates),
                        from_vector(activity.intervals), from_vector(activity.voltages),
                        from_vector(activity.trace_times), to_array(std::move(activity.traces)));
}

void watch_firing(percept::Firing& firing, const py::object& times, std::vector<Index> neurons) {
  firing.watch(to_vector(times), std::move(neurons));
}

/// `given` holds (rates, weight).
void set_poisson(percept::Firing& firing, const py::list& given, std::uint64_t seed) {
  std::vector<percept::PoissonInput> inputs;
  for (const py::handle& input : given)
    inputs.push_back({to_vector(input[py::int_(0)]), input[py::int_(1)].cast<double>()});
  firing.set_poisson(inputs, seed);
}

py::object estimate_drive(const percept::LifNetwork& network, const py::object& counts,
                          const py::object& rates, const py::object& intervals, int readout) {
  return from_vector(network.estimate_drive(
      {{}, to_vector(counts), to_vector(rates), to_vector(intervals)}, percept::Readout(readout)));
}

}  // namespace

void bind_spiking(py::module_& module) {
  py::class_<percept::LifNetwork>(module, "LifNetwork", py::module_local())
      .def(py::init(&make_network))
      .def("with_neurons", &with_neurons)
      .def("warnings", &network_warnings)
      .def("start", &start_firing)
      .def("estimate_drive", &estimate_drive);
  py::class_<percept::Firing>(module, "Firing", py::module_local())
      .def("copy", [](const percept::Firing& firing) { return firing; })
      .def("advance", &advance_firing)
      .def("watch", &watch_firing)
      .def("set_poisson", &set_poisson)
      .def("time", &percept::Firing::time)
      .def("voltages",
           [](const percept::Firing& firing) { return from_vector(firing.voltages()); });
}

}  // namespace binding
