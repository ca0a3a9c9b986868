// FFTW in both precisions, with plans owned by RAII and made under one lock.
#pragma once

#include <fftw3.h>

#include <complex>
#include <memory>
#include <percept/core/caches.hpp>
#include <percept/core/error.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
struct Fftw;

template <>
struct Fftw<float> {
  using Plan = fftwf_plan_s;
  using Complex = fftwf_complex;
  static constexpr auto plan_r2c = fftwf_plan_dft_r2c_2d;
  static constexpr auto plan_c2r = fftwf_plan_dft_c2r_2d;
  static constexpr auto r2c = fftwf_execute_dft_r2c;
  static constexpr auto c2r = fftwf_execute_dft_c2r;
  static constexpr auto destroy = fftwf_destroy_plan;
};

template <>
struct Fftw<double> {
  using Plan = fftw_plan_s;
  using Complex = fftw_complex;
  static constexpr auto plan_r2c = fftw_plan_dft_r2c_2d;
  static constexpr auto plan_c2r = fftw_plan_dft_c2r_2d;
  static constexpr auto r2c = fftw_execute_dft_r2c;
  static constexpr auto c2r = fftw_execute_dft_c2r;
  static constexpr auto destroy = fftw_destroy_plan;
};

template <Real T>
using FftwPlan = std::shared_ptr<typename Fftw<T>::Plan>;

/// Owns what `planner(arguments..., flags)` returns. Plans are estimated, never measured: a
/// measured plan, and with it the rounding, changes from run to run. Execute the plan only on
/// arrays aligned like those it was made for; every array that Eigen allocates is.
template <Real T, class Planner, class... Arguments>
  requires std::invocable<Planner, Arguments..., unsigned>
FftwPlan<T> make_plan(Planner planner, Arguments... arguments) {
  // Executing a plan is thread-safe; making and destroying one is not.
  auto* const plan = (ProcessLock(Guarded::fftw_planner), planner(arguments..., FFTW_ESTIMATE));
  if (plan == nullptr) throw NumericalError("FFTW cannot plan a transform of this size");
  return {plan, [](auto* owned) {
            const ProcessLock lock(Guarded::fftw_planner);
            Fftw<T>::destroy(owned);
          }};
}

template <Real T>
auto* as_fftw(std::complex<T>* values) {
  return reinterpret_cast<typename Fftw<T>::Complex*>(values);
}

}  // namespace percept::inline PERCEPT_ABI::detail
