// The parts that stand alone: lifts, sparse solvers and the spiking network.
#include <percept/solvers/l1.hpp>
#include <percept/solvers/omp.hpp>
#include <percept/solvers/total_variation.hpp>
#include <percept/transforms/edge_lift.hpp>
#include <percept/transforms/gabor_lift.hpp>

#include "catalogue/spikes.hpp"
#include "python/caller.hpp"

namespace binding {
namespace {

using Doubles = percept::Vector<double>;

Doubles to_vector(const py::handle& array) {
  const Image<double> values = from_array<double>(array);
  return percept::flatten(values);
}

py::object from_vector(Doubles vector) {
  std::vector shape{vector.size()};
  return to_array(std::move(vector), std::move(shape));
}

template <class T>
  requires std::is_move_assignable_v<T>
void take(const py::dict& options, const char* name, T& target) {
  try {
    target = options[name].cast<T>();
  } catch (const py::cast_error&) {
    constexpr bool whole = std::same_as<T, Index> || std::same_as<T, std::optional<Index>>;
    throw percept::InvalidArgument(catalogue::concat(
        name, " is ", std::string(py::repr(options[name])), "; it must be ",
        std::same_as<T, bool> ? "True or False" : (whole ? "a whole number" : "a number")));
  }
}

/// `action` is lift, energy or project.
template <percept::Real T, percept::Lift L>
py::object apply_lift(const L& lift, const std::string& action, const py::object& array) {
  Caller caller{py::none(), py::list()};
  Image<T> image = from_array<T>(array);
  percept::Volume<T> field;
  if (action == "project") {
    const auto shape = array.attr("shape").cast<std::array<Index, 3>>();
    caller.run([&] {
      field = percept::Volume<T>(percept::Shape{shape[0], shape[1], shape[2]});
      std::copy_n(image.data(), image.size(), field.values().data());
      image = lift.project(field);
    });
    return to_array(std::move(image));
  }
  caller.run([&] {
    if constexpr (std::same_as<L, percept::GaborLift>) {
      field = action == "energy" ? lift.energy(image) : lift.lift(image);
    } else {
      field = lift.lift(image);
    }
  });
  std::vector shape{field.channels(), field.rows(), field.cols()};
  return to_array(std::move(field), std::move(shape));
}

/// With no array, it only checks the options.
py::object use_lift(const std::string& kind, const py::dict& given, const std::string& action,
                    const py::object& array) {
  const auto with = [&](const auto& lift) -> py::object {
    if (array.is_none()) return py::none();
    return array.attr("itemsize").cast<int>() == 4 ? apply_lift<float>(lift, action, array)
                                                   : apply_lift<double>(lift, action, array);
  };
  if (kind == "CakeLift") {
    percept::CakeOptions options;
    take(given, "orientations", options.orientations);
    if (given["filters"].cast<std::string>() == "published")
      options.filters = percept::CakeFilters::published;
    return with(percept::CakeLift(options));
  }
  if (kind == "GaborLift") {
    percept::GaborOptions options;
    take(given, "orientations", options.orientations);
    take(given, "wavelength", options.wavelength);
    take(given, "sigma", options.sigma);
    return with(percept::GaborLift(options));
  }
  percept::EdgeLiftOptions options;
  take(given, "orientations", options.orientations);
  take(given, "frequency", options.frequency);
  take(given, "order", options.order);
  take(given, "tuning", options.tuning);
  take(given, "smoothing", options.smoothing);
  return with(percept::EdgeLift(options));
}

/// From (rows, cols, row of each entry, its column, its value).
struct Entries {
  explicit Entries(const py::tuple& parts)
      : rows(parts[0].cast<Index>()),
        cols(parts[1].cast<Index>()),
        row(to_vector(parts[2])),
        col(to_vector(parts[3])),
        value(to_vector(parts[4])) {}

  Index rows, cols;
  Doubles row, col, value;
};

/// Entries in one place add up.
Eigen::SparseMatrix<double> to_sparse(const Entries& given) {
  const auto& [rows, cols, row, col, value] = given;
  percept::detail::require_within("the matrix's longer side", std::max(rows, cols), 0, 2e9);
  std::vector<Eigen::Triplet<double>> entries;
  for (Index i = 0; i < value.size(); ++i) {
    if (!(row[i] >= 0 && row[i] < double(rows) && col[i] >= 0 && col[i] < double(cols)))
      throw percept::InvalidArgument("an entry of the sparse matrix lies outside it");
    entries.emplace_back(int(row[i]), int(col[i]), value[i]);
  }
  Eigen::SparseMatrix<double> matrix(rows, cols);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

/// From (rows, cols, product, adjoint product).
class GuestOperator {
 public:
  GuestOperator(Caller& caller, const py::tuple& parts)
      : caller_(caller),
        rows_(parts[0].cast<Index>()),
        cols_(parts[1].cast<Index>()),
        apply_(parts[2]),
        adjoint_(parts[3]) {}

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  Doubles apply(const Doubles& x) const { return multiply(apply_, x); }
  Doubles adjoint(const Doubles& y) const { return multiply(adjoint_, y); }

 private:
  Doubles multiply(const py::object& function, Doubles vector) const {
    caller_.call([&] {
      vector =
          to_vector(interpreter::call(function, py::make_tuple(from_vector(std::move(vector)))));
    });
    return vector;
  }

  Caller& caller_;
  Index rows_, cols_;
  py::object apply_, adjoint_;
};

using AnySolver = std::variant<percept::Omp, percept::L1, percept::TotalVariation>;

AnySolver make_solver(const std::string& kind, const py::dict& given) {
  if (kind == "omp") {
    percept::OmpOptions options;
    take(given, "atoms", options.atoms);
    take(given, "tolerance", options.tolerance);
    take(given, "normalise", options.normalise);
    take(given, "max_gigabytes", options.max_gigabytes);
    return percept::Omp(options);
  }
  const auto iterative = [&](auto& options) {
    take(given, "lambda_", options.lambda);
    take(given, "max_iterations", options.max_iterations);
    take(given, "tolerance", options.tolerance);
  };
  if (kind == "l1") {
    percept::L1Options options;
    iterative(options);
    take(given, "residual_bound", options.residual_bound);
    take(given, "norm", options.norm);
    options.weights = to_vector(given["weights"]);
    return percept::L1(options);
  }
  percept::TotalVariationOptions options;
  iterative(options);
  take(given, "lower", options.lower);
  take(given, "upper", options.upper);
  return percept::TotalVariation(options);
}

/// `matrix` is an array, or a tuple for Entries or GuestOperator.
py::tuple solve(const std::string& kind, const py::dict& options, const py::object& matrix,
                const py::object& data, const std::pair<Index, Index>& shape,
                const py::object& progress) {
  Caller caller(progress, py::list());
  const AnySolver solver = make_solver(kind, options);
  const Doubles b = to_vector(data);
  percept::Solution<double> found;
  const auto with = [&](const auto& op) {
    if (const auto* omp = std::get_if<percept::Omp>(&solver)) {
      found = omp->solve(op, b, caller.progress());
    } else if (const auto* l1 = std::get_if<percept::L1>(&solver)) {
      found = l1->solve(op, b, caller.progress());
    } else {
      found = std::get<percept::TotalVariation>(solver).decode(op, b, shape.first, shape.second,
                                                               caller.progress());
    }
  };
  if (!py::isinstance<py::tuple>(matrix)) {
    const Image<double> values = from_array<double>(matrix);
    caller.run([&] { with(values); });
  } else if (py::len(matrix) == 4) {
    const GuestOperator op(caller, matrix);
    caller.serve([&] { with(op); });
  } else {
    const percept::SparseMatrix<double> sparse = to_sparse(Entries(matrix));
    caller.run([&] { with(percept::SparseOperator<double>(sparse)); });
  }
  return py::make_tuple(from_vector(std::move(found.x)), to_string(found.stop), found.iterations,
                        found.residual, found.warning_code, found.warning);
}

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

/// `steps` holds (time, drive).
py::tuple simulate(const percept::LifNetwork& network, const py::list& steps,
                   const py::object& voltages, const py::object& progress) {
  Caller caller(progress, py::list());
  std::vector<percept::DriveStep> drives;
  for (const py::handle& step : steps)
    drives.push_back({step[py::int_(0)].cast<double>(), to_vector(step[py::int_(1)])});
  const Doubles start = to_vector(voltages);
  percept::Activity activity;
  caller.run([&] { activity = network.run_steps(drives, start, caller.progress()); });
  catalogue::Array spikes = catalogue::spike_array(activity);
  return py::make_tuple(to_array(std::move(spikes.values), spikes.shape),
                        from_vector(activity.counts), from_vector(activity.rates),
                        from_vector(activity.intervals), from_vector(activity.voltages));
}

py::object estimate_drive(const percept::LifNetwork& network, const py::object& counts,
                          const py::object& rates, const py::object& intervals, int readout) {
  return from_vector(network.estimate_drive(
      {{}, to_vector(counts), to_vector(rates), to_vector(intervals)}, percept::Readout(readout)));
}

}  // namespace

void bind_parts(py::module_& module) {
  module.def("lift", &use_lift);
  module.def("solve", &solve);
  py::class_<percept::LifNetwork>(module, "LifNetwork", py::module_local())
      .def(py::init(&make_network))
      .def("warnings", &network_warnings)
      .def("run", &simulate)
      .def("estimate_drive", &estimate_drive);
}

}  // namespace binding
