// The definitions of heat.hpp.
#pragma once

#include <percept/solvers/heat.hpp>

namespace percept::detail {

/// The sum in D(lam), by Horner's rule.
inline Eigen::ArrayXd deblur_series(const Eigen::ArrayXd& lam, double time, Index order) {
  Eigen::ArrayXd sum(lam.size());
  std::array<double, max_order / 2 + 1> ratios{};
  for (Index j = order / 2; j > 0; --j) ratios[std::size_t(j)] = 2 / double(j);
  simd::for_each<double>(
      lam.size(), [&, in = lam.data(), out = sum.data(), time]<class P>(Index i, P /*zero*/) {
        using namespace simd;
        // Past 600 the gain is nil at every order.
        const P x = pmin(pmul(pset1<P>(time), ploadu<P>(in + i)), pset1<P>(600.0));
        P series = pset1<P>(1.0);
        for (auto j = std::size_t(order / 2); j > 0; --j)
          series = pmadd(series, pmul(x, pset1<P>(ratios[j])), pset1<P>(1.0));
        pstoreu(out + i, series);
      });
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
