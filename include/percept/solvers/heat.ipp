// The definitions of heat.hpp.
#pragma once

#include <percept/fast/runs.hpp>
#include <percept/solvers/heat.hpp>

namespace percept::inline PERCEPT_ABI::detail {

PERCEPT_INLINE LaplaceGain heat_gain(double time) {
  return [=](const Eigen::ArrayXd& lam) -> Eigen::ArrayXd { return (-time * lam).exp(); };
}

PERCEPT_INLINE LaplaceGain deblur_gain(DeblurOptions options) {
  std::vector<double> series{1};  // 2^j / j!
  for (Index j = 1; j <= options.order / 2; ++j) series.push_back(series.back() * 2 / double(j));
  return [=](const Eigen::ArrayXd& lam) -> Eigen::ArrayXd {
    Eigen::ArrayXd sum = (options.time * lam).min(600);  // Past 600 the gain is nil at every order.
    polynomial_run<double>(series, sum.data(), sum.data(), sum.size());
    return (-options.time * lam).exp() * sum;
  };
}

PERCEPT_INLINE LaplaceGain wiener_gain(WienerOptions options) {
  return [=](const Eigen::ArrayXd& lam) -> Eigen::ArrayXd {
    const Eigen::ArrayXd h = (-options.time * lam).exp();
    return h / (h.square() + options.balance * lam.square());
  };
}

template <Real T>
Image<T> step_heat(Image<T> u, double time, Index steps, const Progress& progress) {
  if (steps > 0)
    integrate(
        u, [&] { return five_point(u); }, {.dt = time / double(steps), .steps = steps}, progress);
  return u;
}

}  // namespace percept::inline PERCEPT_ABI::detail
