// The paper's problem: 1000 neurons on a 100 x 100 photograph.
#include <percept/models/compressive.hpp>
#include <percept/transforms/resize.hpp>

#include "support.hpp"

using namespace percept;

namespace {

/// A row for each entry: row, column, value.
Image<double> triplets(const SparseMatrix<double>& matrix) {
  Image<double> list(matrix.nonZeros(), 3);
  for (Index row = 0, i = 0; row < matrix.rows(); ++row) {
    for (SparseMatrix<double>::InnerIterator it(matrix, row); it; ++it)
      list.row(i++) << double(row), double(it.col()), it.value();
  }
  return list;
}

}  // namespace

int main(int argc, char** argv) {
  const Image<double> image = resize(bench::camera<double>(), 100, 100);
  const auto code = compressive().encoder.encode(image);
  const SparseMatrix<double> weights = random_connections(1000, 0.05, 1, 0);
  const Vector<double> drive = code.gain * (code.fields * flatten(image));
  const Vector<double> start = Vector<double>::LinSpaced(1000, 0, 0.999);
  const double norm =
      1.01 *
      detail::operator_norm(detail::OperatorRef<double>(SparseOperator<double>(code.fields)), 100);
  bench::share("fields", triplets(code.fields));
  bench::share("weights", triplets(weights));
  bench::share("b", code.measurements);
  bench::share("drive", drive);
  bench::share("start", start);
  bench::share("norm", Image<double>::Constant(1, 1, norm));

  bench::add("omp", [&] {
    return SparseDecoder{Dct(), Omp()}.decode(code.fields, code.measurements, 100, 100).x;
  });
  const SparseMatrix<float> fields = code.fields.cast<float>();
  const Vector<float> b = code.measurements.cast<float>();
  bench::add("fista", [&] {
    return SparseDecoder{Dct(), L1({.max_iterations = 500, .tolerance = 0, .norm = norm})}
        .decode(fields, b, 100, 100)
        .x;
  });
  bench::add("tv", [&] {
    return TotalVariation({.lower = 0, .upper = 1, .tolerance = 0}).decode(fields, b, 100, 100).x;
  });
  bench::add("network", [&] { return LifNetwork(weights).run(drive, start).counts; });
  bench::add("timed-network", [&] {
    return LifNetwork(weights, {.refractory = 2, .delay = 1.5})
        .run_steps({{0, drive}, {100, drive.reverse()}}, start)
        .counts;
  });
  const SparseMatrix<double> few = random_connections(40, 0.2, -10, 0);
  bench::share("few-weights", triplets(few));
  bench::add("traces", [&] {
    Firing firing = LifNetwork(few, {.refractory = 2, .delay = 1.5})
                        .with_neurons({Vector<double>::LinSpaced(40, 5, 30),
                                       Vector<double>::LinSpaced(40, 1.5, 0.5)})
                        .start(Vector<double>::Zero(40));
    firing.watch(Vector<double>::LinSpaced(40, 0, 39));
    return firing.advance(drive.head(40), 40).traces;
  });
  return bench::run(argc, argv);
}
