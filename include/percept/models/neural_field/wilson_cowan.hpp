/// \file
/// The Wilson-Cowan interaction: active neighbours inhibit.
///
///     R(p) = - sum over q of w(p, q) s(a(q) - 1/2),   s(r) = clamp(5 r, -1, 1)
///
/// Wilson & Cowan (1973), in the form of Bertalmio et al. (2020).
#pragma once

#include <percept/models/neural_field/detail/sigmoids.hpp>

namespace percept {
namespace detail {

template <Real T>
struct WilsonCowanTerms {
  static constexpr Index count = 1;
  static constexpr bool smoothing_is_drive = true;

  template <class P>
  void emit(P a, P* terms) const {
    using namespace simd;
    const P linear = pmadd(a, pset1<P>(T(-sigmoid_slope)), pset1<P>(T(sigmoid_slope / 2)));
    terms[0] = pmin(pmax(linear, pset1<P>(T(-1))), pset1<P>(T(1)));
  }

  template <class P>
  P gather(P /*a*/, const P* terms) const {
    return terms[0];
  }
};

template <Real T, KernelOf<T> K>
auto wilson_cowan_drive(const K& kernel, Shape shape) {
  return [expand = PlainExpansion<T, K>(kernel, shape)](const Volume<T>& field,
                                                        Volume<T>& out) mutable {
    expand(WilsonCowanTerms<T>{}, field, out);
  };
}

template <Real T>
Drive<T> wilson_cowan_drive(const GaussianKernel& kernel, Shape shape);

}  // namespace detail

/// An Interaction that costs one smoothing.
struct WilsonCowan {
  /// R for `field`.
  template <Real T, KernelOf<T> K>
  Volume<T> drive(const K& kernel, const Volume<T>& field) const {
    return detail::drive_once(*this, kernel, field);
  }

  /// A function `(field, out)` that reuses its memory. `kernel` must outlive it.
  template <Real T, KernelOf<T> K>
  auto prepare(const K& kernel, Shape shape) const {
    return [shape, drive = detail::wilson_cowan_drive<T>(kernel, shape)](const Volume<T>& field,
                                                                         Volume<T>& out) mutable {
      detail::require_shapes(field, out, shape);
      drive(field, out);
    };
  }
};

static_assert(InteractionOf<WilsonCowan, float> && InteractionOf<WilsonCowan, double>);

}  // namespace percept

#ifndef PERCEPT_COMPILED
#include <percept/models/neural_field/wilson_cowan.ipp>
#endif
