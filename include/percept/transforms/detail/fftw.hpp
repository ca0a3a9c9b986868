// FFTW in both precisions, with plans owned by RAII and made under one lock.
#pragma once

#include <fftw3.h>

#include <complex>
#include <memory>
#include <mutex>
#include <percept/core/error.hpp>
#include <percept/core/image.hpp>

namespace percept::detail {

template <Real T>
struct Fftw;

template <>
struct Fftw<float> {
  using Plan = fftwf_plan_s;
  using Complex = fftwf_complex;
  static constexpr auto plan_r2c = fftwf_plan_many_dft_r2c;
  static constexpr auto plan_c2r = fftwf_plan_many_dft_c2r;
  static constexpr auto plan_c2c = fftwf_plan_many_dft;
  static constexpr auto c2c = fftwf_execute_dft;
  static constexpr auto r2c = fftwf_execute_dft_r2c;
  static constexpr auto c2r = fftwf_execute_dft_c2r;
  static constexpr auto destroy = fftwf_destroy_plan;
};

template <>
struct Fftw<double> {
  using Plan = fftw_plan_s;
  using Complex = fftw_complex;
  static constexpr auto plan_r2c = fftw_plan_many_dft_r2c;
  static constexpr auto plan_c2r = fftw_plan_many_dft_c2r;
  static constexpr auto plan_c2c = fftw_plan_many_dft;
  static constexpr auto c2c = fftw_execute_dft;
  static constexpr auto r2c = fftw_execute_dft_r2c;
  static constexpr auto c2r = fftw_execute_dft_c2r;
  static constexpr auto destroy = fftw_destroy_plan;
};

/// Executing a plan is thread-safe; making and destroying one is not.
inline std::mutex& planner_mutex() {
  static auto* const mutex = new std::mutex;  // Outlives static objects that hold plans.
  return *mutex;
}

template <Real T>
using FftwPlan = std::shared_ptr<typename Fftw<T>::Plan>;

/// Owns what `planner(arguments..., flags)` returns. Plans are estimated, never measured: a
/// measured plan, and with it the rounding, changes from run to run. Execute the plan only on
/// arrays aligned like those it was made for; every array that Eigen allocates is.
template <Real T, class Planner, class... Arguments>
  requires std::invocable<Planner, Arguments..., unsigned>
FftwPlan<T> make_plan(Planner planner, Arguments... arguments) {
  std::unique_lock lock(planner_mutex());
  auto* const plan = planner(arguments..., FFTW_ESTIMATE);
  lock.unlock();
  if (plan == nullptr) throw NumericalError("FFTW cannot plan a transform of this size");
  return {plan, [](auto* owned) {
            const std::lock_guard guard(planner_mutex());
            Fftw<T>::destroy(owned);
          }};
}

template <Real T>
auto* as_fftw(std::complex<T>* values) {
  return reinterpret_cast<typename Fftw<T>::Complex*>(values);
}

}  // namespace percept::detail
