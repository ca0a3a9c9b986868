// The definitions of field.hpp.
#pragma once

#include <percept/core/detail/lines.hpp>
#include <percept/models/neural_field/field.hpp>

namespace percept::detail {

/// A function from (i, zero) to da/dt from element i on.
template <Real T>
auto field_rate(const T* a, const T* source, const T* lateral, const NeuralFieldOptions& options) {
  return
      [=, gain = T(0.5 / options.m), decay = T(-1 - options.lambda)]<class P>(Index i, P /*zero*/) {
        using namespace simd;
        const P own = pmadd(pset1<P>(decay), ploadu<P>(a + i), ploadu<P>(source + i));
        return pmadd(pset1<P>(gain), ploadu<P>(lateral + i), own);
      };
}

/// Steps a run of the field `a`, for StopOn::state.
template <Real T>
StepNorms step_run(T* a, const T* source, const T* lateral, Index count,
                   const NeuralFieldOptions& options) {
  using namespace simd;
  Sum<T> steps;
  Sum<T> states;
  for_each<T>(count, [&, a, dt = T(options.stepping.dt),
                      rate = field_rate(a, source, lateral, options)]<class P>(Index i, P zero) {
    const P value = ploadu<P>(a + i);
    const P step = pmul(pset1<P>(dt), rate(i, zero));
    pstoreu(a + i, padd(value, step));
    steps.add_square(step);
    states.add_square(value);
  });
  return {steps.total(), states.total()};
}

template <Real T>
SteppingResult evolve_by_rows(Volume<T>& field, const Volume<T>& source, const RowDrive<T>& drive,
                              const NeuralFieldOptions& options, const Progress& progress) {
  std::vector<StepNorms> rows(std::size_t(field.channels() * field.rows()));
  const RowSink<T> sink = [&](Index k, Index row, const T* lateral) {
    if (row + 1 < field.rows()) simd::prefetch(&source.plane(k).coeffRef(row + 1, 0), field.cols());
    rows[std::size_t(k * field.rows() + row)] = step_run(
        &field(k, row, 0), &source.plane(k).coeffRef(row, 0), lateral, field.cols(), options);
  };
  const auto total = [&](Index /*first*/, Index /*count*/) {
    StepNorms sum;
    for (const StepNorms& row : rows) sum = {sum.step + row.step, sum.state + row.state};
    return sum;
  };
  bool resumed = false;
  const auto step = [&] { drive(field, sink, std::exchange(resumed, true)); };
  return run_steps(1, step, total, options.stepping, progress);
}

template <Real T>
SteppingResult evolve(Volume<T>& field, Volume<T> mu, const PreparedDrive<T>& drive,
                      const NeuralFieldOptions& options, const Progress& progress) {
  require_shape(mu.shape(), field.shape());
  const Index pixels = field.shape().pixels();
  Volume<T>& source = mu;  // lambda f + mu
  parallel_for(field.channels(), [&](Index k) {
    add_scaled(field.plane(k).data(), T(options.lambda), source.plane(k).data(), pixels);
  });
  if (drive.by_rows && options.stepping.stop_on == StopOn::state)
    return evolve_by_rows(field, source, drive.by_rows, options, progress);
  Volume<T> lateral(field.shape());
  const auto prepare = [&] { drive(field, lateral); };
  if (options.stepping.stop_on == StopOn::state) {
    // The planes need not be told apart, so each task takes one long run.
    const auto step = [&, depth = field.channels()](Index first, Index length) {
      const Index at = first * depth;
      return step_run(field.values().data() + at, source.values().data() + at,
                      lateral.values().data() + at, length * depth, options);
    };
    return run_steps(pixels, prepare, step, options.stepping, progress);
  }
  const auto step = [&](Index first, Index length) {
    ColumnStepper<T> stepper(options.stepping, length);
    T rates[ColumnStepper<T>::piece];
    for (Index k = 0; k < field.channels(); ++k) {
      for (Index at = 0; at < length; at += ColumnStepper<T>::piece) {
        const Index count = std::min(ColumnStepper<T>::piece, length - at);
        T* const a = &field(k, 0, first + at);
        // Each plane gives a run too short for the processor to foresee the next.
        for (const Volume<T>* const volume : {&field, &source, &lateral}) {
          if (k + 1 < field.channels())
            simd::prefetch(volume->plane(k + 1).data() + first + at, count);
        }
        const auto rate =
            field_rate(a, &source(k, 0, first + at), &lateral(k, 0, first + at), options);
        simd::for_each<T>(
            count, [rate, &rates](Index i, auto zero) { simd::pstoreu(rates + i, rate(i, zero)); });
        stepper.advance(a, rates, at, count);
      }
    }
    return stepper.norms();
  };
  return run_steps(pixels, prepare, step, options.stepping, progress);
}

template <Real T>
void rescale_percept(Image<T>& image) {
  const auto [low, high] = extremes(image.data(), image.size());
  const T span = high - low;
  // Stretching a flat image would show only its rounding errors.
  for (Index i = 0; i < image.size(); ++i)
    image(i) = span > T(1e-4) ? T(0.15) + T(0.7) * (image(i) - low) / span : T(0.5);
}

}  // namespace percept::detail
