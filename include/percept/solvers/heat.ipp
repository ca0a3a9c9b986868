// The definitions of heat.hpp.
#pragma once

#include <percept/solvers/heat.hpp>

namespace percept::detail {

PERCEPT_INLINE Eigen::ArrayXd deblur_series(const Eigen::ArrayXd& lam, double time, Index order) {
  const auto x = (time * lam).min(600);  // Past this the gain is nil at every order.
  Eigen::ArrayXd sum = Eigen::ArrayXd::Ones(lam.size());
  for (Index j = order / 2; j > 0; --j) sum = 1 + sum * x * (2 / double(j));
  return sum;
}

PERCEPT_INLINE LaplaceGain heat_gain(double time) {
  return [=](const Eigen::ArrayXd& lam) -> Eigen::ArrayXd { return (-time * lam).exp(); };
}

PERCEPT_INLINE LaplaceGain deblur_gain(DeblurOptions options) {
  return [=](const Eigen::ArrayXd& lam) -> Eigen::ArrayXd {
    return (-options.time * lam).exp() * deblur_series(lam, options.time, options.order);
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

}  // namespace percept::detail
