// The definitions of euler.hpp.
#pragma once

#include <percept/fast/field/euler.hpp>
#include <percept/fast/simd.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// A function from (i, zero) to da/dt from element i on.
template <Real T>
auto field_rate(const T* a, const T* source, const T* lateral, const EulerStep& step) {
  return [=, gain = T(step.gain), decay = T(step.decay)]<class P>(Index i, P /*zero*/) {
    using namespace simd;
    const P own = pmadd(pset1<P>(decay), ploadu<P>(a + i), ploadu<P>(source + i));
    return pmadd(pset1<P>(gain), ploadu<P>(lateral + i), own);
  };
}

/// Steps a run of the field `a`.
template <Real T>
StepNorms step_run(T* a, const T* source, const T* lateral, Index count, const EulerStep& step) {
  using namespace simd;
  Sum<T> steps;
  Sum<T> states;
  for_each<T>(count, [&, a, dt = T(step.dt), rate = field_rate(a, source, lateral, step)]<class P>(
                         Index i, P zero) {
    const P value = ploadu<P>(a + i);
    const P change = pmul(pset1<P>(dt), rate(i, zero));
    pstoreu(a + i, padd(value, change));
    steps.add_square(change);
    states.add_square(value);
  });
  return {steps.total(), states.total()};
}

template <Real T>
StepNorms step_by_rows(Volume<T>& field, const Volume<T>& source, const RowDrive<T>& drive,
                       const EulerStep& step, bool resumed) {
  List<StepNorms> rows(std::size_t(field.channels() * field.rows()));
  const auto sink = [&](Index k, Index row, const T* lateral) {
    const T* const own = &source.plane(k).coeffRef(row, 0);
    fetch_next_row(own, row, field.shape());
    rows[std::size_t(k * field.rows() + row)] =
        step_run(&field(k, row, 0), own, lateral, field.cols(), step);
  };
  drive(field, sink, resumed);
  StepNorms sum;
  for (const StepNorms& row : rows) sum += row;
  return sum;
}

/// Steps `length` pixels from `first` on, and measures their sums over channels.
template <Real T>
StepNorms step_pixels(Volume<T>& field, const Volume<T>& source, const Volume<T>& lateral,
                      const EulerStep& step, Index first, Index length) {
  ColumnStepper<T> stepper(step.dt, false, length);
  T rates[ColumnStepper<T>::piece];
  for (Index k = 0; k < field.channels(); ++k) {
    for (Index at = 0; at < length; at += ColumnStepper<T>::piece) {
      const Index count = std::min(ColumnStepper<T>::piece, length - at);
      const auto place = [&](const Volume<T>& volume, Index channel) {
        return volume.plane(channel).data() + first + at;
      };
      // Each plane gives a run too short for the processor to foresee the next.
      for (const Volume<T>* const volume : {&std::as_const(field), &source, &lateral}) {
        if (k + 1 < field.channels()) simd::prefetch(place(*volume, k + 1), count);
      }
      const auto rate = field_rate(place(field, k), place(source, k), place(lateral, k), step);
      simd::for_each<T>(
          count, [rate, &rates](Index i, auto zero) { simd::pstoreu(rates + i, rate(i, zero)); });
      stepper.advance(field.plane(k).data() + first + at, rates, at, count);
    }
  }
  return stepper.norms();
}

template <Real T>
StepNorms fused_step(Volume<T>& field, const Volume<T>& source, const PreparedDrive<T>& drive,
                     const EulerStep& step, Volume<T>& lateral, bool resumed) {
  if (drive.by_rows && step.whole) return step_by_rows(field, source, drive.by_rows, step, resumed);
  if (lateral.shape() != field.shape()) lateral = Volume<T>(field.shape());
  drive(field, lateral);
  return step_columns(field.shape().pixels(), [&](Index first, Index length) {
    if (!step.whole) return step_pixels(field, source, lateral, step, first, length);
    // The planes need not be told apart, so each task takes one long run.
    const Index at = first * field.channels();
    return step_run(field.values().data() + at, source.values().data() + at,
                    lateral.values().data() + at, length * field.channels(), step);
  });
}

}  // namespace percept::inline PERCEPT_ABI::detail
