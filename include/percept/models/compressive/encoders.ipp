// The definitions of encoders.hpp.
#pragma once

#include <percept/models/compressive/encoders.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
double gain_for_drive(double drive, const SparseMatrix<T>& fields, const Image<T>& image) {
  double touched = 0;
  for (Index row = 0; row < fields.rows(); ++row) {
    for (typename SparseMatrix<T>::InnerIterator it(fields, row); it; ++it)
      touched += image(it.col());
  }
  if (touched > 0) return drive * double(fields.rows()) / touched;
  throw InvalidArgument(
      "the fields are empty or see only black, so no gain gives the mean drive; set a fixed "
      "gain");
}

template <Real T>
SpikingEncoding<T> fire(Encoding<T> linear, const Image<T>& p, const SpikingOptions& options,
                        const Progress& progress) {
  SpikingEncoding<T> result;
  result.fields.swap(linear.fields);
  result.measurements.swap(linear.measurements);
  result.gain = options.gain ? *options.gain : gain_for_drive(options.drive, result.fields, p);

  const Index neurons = result.fields.rows();
  const double density = options.density.value_or(std::min(0.05, 50 / double(neurons)));
  const LifNetwork network(random_connections(neurons, density, options.strength, options.seed),
                           options.network);
  const Vector<double> resting = Vector<double>::Constant(neurons, options.baseline);
  result.activity = network.run(resting + result.gain * result.measurements.template cast<double>(),
                                random_voltages(neurons, options.seed), progress);
  result.measurements =
      ((network.estimate_drive(result.activity, options.readout) - resting) / result.gain)
          .template cast<T>();
  return result;
}

}  // namespace percept::inline PERCEPT_ABI::detail
