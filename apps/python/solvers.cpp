// The sparse solvers, and our own operators.
#include <percept/solvers/l1.hpp>
#include <percept/solvers/omp.hpp>
#include <percept/solvers/total_variation.hpp>
#include <percept/transforms/dct.hpp>

#include "python/operators.hpp"

namespace binding {
namespace {

using Answer = percept::Solution<double>;
using Answers = percept::Solutions<double>;

/// A Solution as the only one of several.
Answers as_several(const Answer& one) {
  Answers all{one.x, {one.stop},  {one.iterations}, {one.residual},
              {},    one.warning, one.warning_code};
  if (one.gap) all.gaps.push_back(*one.gap);
  return all;
}

/// Runs `solve(op, progress)`. Its x comes back with a row for each answer.
py::tuple solve_with(
    const py::list& factors, const py::object& progress,
    const std::function<Answers(const AnyOperator&, const percept::Progress&)>& solve) {
  Caller caller(progress, py::list());
  const OperatorChain chain(caller, factors);
  Answers found;
  const auto work = [&] { found = solve(chain.whole(), caller.progress()); };
  if (chain.guests()) {
    caller.serve(work);
  } else {
    caller.run(work);
  }
  py::list stops;
  for (const percept::StopReason stop : found.stops) stops.append(to_string(stop));
  const auto numbers = [](const auto& values) {
    Doubles all(std::ssize(values));
    std::transform(values.begin(), values.end(), all.data(),
                   [](auto value) { return double(value); });
    return from_vector(std::move(all));
  };
  std::vector shape{found.x.cols(), found.x.rows()};
  return py::make_tuple(to_array(std::move(found.x), std::move(shape)), stops,
                        numbers(found.iterations), numbers(found.residuals), numbers(found.gaps),
                        found.warning_code, found.warning);
}

bool is_matrix(const py::object& array) { return array.attr("ndim").cast<int>() == 2; }

py::tuple solve_omp(const py::dict& given, const py::list& factors, const py::object& data,
                    const py::object& progress) {
  percept::OmpOptions options;
  take(given, "atoms", options.atoms);
  take(given, "tolerance", options.tolerance);
  take(given, "normalise", options.normalise);
  take(given, "max_gigabytes", options.max_gigabytes);
  const percept::Omp solver(options);
  const bool many = is_matrix(data);
  const Image<double> b = from_array<double>(data);
  return solve_with(factors, progress, [&](const AnyOperator& op, const percept::Progress& watch) {
    return many ? solver.solve_many(op, b, watch)
                : as_several(solver.solve(op, percept::flatten(b), watch));
  });
}

/// `guess` is None, or has as many axes as `data`. With `lambdas`, it is a path.
py::tuple solve_l1(const py::dict& given, const py::list& factors, const py::object& data,
                   const py::object& progress, const py::object& guess, const py::object& lambdas) {
  percept::L1Options options;
  take(given, "lambda_", options.lambda);
  take(given, "max_iterations", options.max_iterations);
  take(given, "tolerance", options.tolerance);
  take(given, "residual_bound", options.residual_bound);
  take(given, "norm", options.norm);
  take(given, "absolute", options.absolute);
  take(given, "non_negative", options.non_negative);
  options.method = percept::L1Method(given["method"].cast<int>());
  options.weights = to_vector(given["weights"]);
  const percept::L1 solver(options);
  const bool many = is_matrix(data);
  const bool warm = !guess.is_none();
  const Image<double> b = from_array<double>(data);
  const Image<double> start = warm ? from_array<double>(guess) : Image<double>();
  const auto path = lambdas.cast<std::optional<std::vector<double>>>();
  return solve_with(factors, progress, [&](const AnyOperator& op, const percept::Progress& watch) {
    if (many)
      return warm ? solver.solve_many_from(start.matrix(), op, b, watch)
                  : solver.solve_many(op, b, watch);
    if (path) return solver.path(op, percept::flatten(b), *path, watch);
    return as_several(
        warm ? solver.solve_from(percept::flatten(start), op, percept::flatten(b), watch)
             : solver.solve(op, percept::flatten(b), watch));
  });
}

py::tuple solve_tv(const py::dict& given, const py::list& factors, const py::object& data,
                   const py::object& progress, const py::object& guess,
                   const std::pair<Index, Index>& shape) {
  percept::TotalVariationOptions options;
  take(given, "lambda_", options.lambda);
  take(given, "max_iterations", options.max_iterations);
  take(given, "tolerance", options.tolerance);
  take(given, "lower", options.lower);
  take(given, "upper", options.upper);
  const percept::TotalVariation solver(options);
  const Doubles b = to_vector(data);
  const Image<double> start = guess.is_none() ? Image<double>() : from_array<double>(guess);
  return solve_with(factors, progress, [&](const AnyOperator& op, const percept::Progress& watch) {
    return as_several(start.size() > 0 ? solver.decode_from(start, op, b, watch)
                                       : solver.decode(op, b, shape.first, shape.second, watch));
  });
}

OwnedOperator sparse_operator(const py::tuple& entries) {
  return OwnedOperator::of(percept::SparseOperator<double>(to_sparse(Entries(entries))));
}

OwnedOperator dct_operator(Index rows, Index cols) {
  percept::detail::require_size(rows, cols);
  return OwnedOperator::of(percept::basis_operator<double>(percept::Dct(), rows, cols));
}

py::object multiply_by(const OwnedOperator& factor, const py::object& vector, bool transposed) {
  Doubles values = to_vector(vector);
  Caller(py::none(), py::list()).run([&] {
    values = transposed ? factor.op.adjoint(values) : factor.op.apply(values);
  });
  return from_vector(std::move(values));
}

}  // namespace

void bind_solvers(py::module_& module) {
  module.def("omp", &solve_omp);
  module.def("l1", &solve_l1);
  module.def("total_variation", &solve_tv);
  module.def("sparse_operator", &sparse_operator);
  module.def("dct_operator", &dct_operator);
  py::class_<OwnedOperator>(module, "OwnedOperator", py::module_local())
      .def("multiply", &multiply_by);
}

}  // namespace binding
