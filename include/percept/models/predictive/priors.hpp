/// \file
/// Penalties g(z) on a unit's response.
#pragma once

#include <cmath>
#include <percept/core/detail/methods.hpp>
#include <percept/core/image.hpp>

namespace percept::inline PERCEPT_ABI {

/// `value(z)` is g, `gradient(z)` its derivative, and `curvature()` a positive bound on its second
/// derivative, which lets the fast solver do without a step size. A prior may also offer
/// `gradients(array)`.
template <class P, class T>
concept PriorOf = Real<T> && requires(const P& prior, T z) {
  { prior.value(z) } -> std::convertible_to<T>;
  { prior.gradient(z) } -> std::convertible_to<T>;
  { prior.curvature() } -> std::convertible_to<double>;
};

/// A PriorOf float or double.
template <class P>
concept Prior = PriorOf<P, float> || PriorOf<P, double>;

/// g = s^2 log(1 + z^2 / s^2), which favours a few large responses. A Prior. It is z^2 near 0 at
/// every scale s, so the prior a log(1 + z^2 / s^2) of Olshausen & Field (1997) has alpha = a /
/// s^2.
struct CauchyPrior {
  double scale = 1;  ///< s: the response at which the prior's pull is strongest.

  /// g
  template <Real T>
  T value(T z) const {
    return T(scale * scale) * std::log1p(z * z / T(scale * scale));
  }
  /// g'
  template <Real T>
  T gradient(T z) const {
    return T(2 * scale * scale) * z / (T(scale * scale) + z * z);
  }
  /// g' of each element.
  template <ImageLike E>
  auto gradients(const E& z) const {
    using T = ScalarOf<E>;
    return T(2 * scale * scale) * z / (T(scale * scale) + z.square());
  }
  /// The largest g''.
  static double curvature() { return 2; }
};

/// g = z^2, which makes the network linear. A Prior.
struct GaussianPrior {
  /// g
  template <Real T>
  T value(T z) const {
    return z * z;
  }
  /// g'
  template <Real T>
  T gradient(T z) const {
    return 2 * z;
  }
  /// The largest g''.
  static double curvature() { return 2; }
};

static_assert(Prior<CauchyPrior> && Prior<GaussianPrior>);

namespace detail {

template <class P, class T, class Shortcut>
concept ReplacesGradient =
    Inherits<P, Shortcut> && !requires { Method<OwnerOf<Shortcut>, T(T)>::belongs(&P::gradient); };

template <Prior P, ImageLike E>
auto prior_gradients(const P& prior, const E& z) {
  using T = ScalarOf<E>;
  if constexpr (
      requires { prior.gradients(z); } &&
      !requires { requires ReplacesGradient<P, T, decltype(&P::template gradients<E>)>; }) {
    return prior.gradients(z);
  } else {
    return z.unaryExpr([&prior](T value) { return T(prior.gradient(value)); });
  }
}

/// Whether g is even and g'(z) / z falls as |z| grows, as with every sparse prior. It is tried at
/// four places in each of 24 octaves.
template <Real T, PriorOf<T> P>
bool favours_sparseness(const P& prior) {
  double last = prior.curvature();
  for (int i = -48; i <= 48; ++i) {
    const auto z = T(std::exp2(i / 4.0));
    const double slope = double(prior.gradient(z)) / z;
    const double mirrored = double(prior.gradient(-z)) / -z;
    if (!(slope >= 0 && slope <= 1.0001 * last && std::abs(mirrored - slope) <= 1e-4 * slope))
      return false;
    last = slope;
  }
  return last < prior.curvature() / 2;
}

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI
