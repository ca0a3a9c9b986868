/// \file
/// The Wilson-Cowan interaction: active neighbours inhibit.
///
///     R(p) = - sum over q of w(p, q) s(a(q) - 1/2),   s(r) = clamp(5 r, -1, 1)
///
/// Wilson & Cowan (1973), in the form of Bertalmio et al. (2020).
#pragma once

#include <percept/fast/field/gaussian_drives.hpp>
#include <percept/models/neural_field/detail/sigmoids.hpp>

namespace percept::inline PERCEPT_ABI {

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
    if constexpr (SumOfGaussiansOf<K, T>) {
      return detail::with_gaussians(kernel, [&](detail::Gaussians terms) {
        return detail::fused_wilson_cowan<T>(terms, detail::sigmoid_slope, shape);
      });
    } else {
      return [shape, w = detail::Smoother<T, K>(kernel, shape)](const Volume<T>& a,
                                                                Volume<T>& r) mutable {
        detail::require_shapes(a, r, shape);
        r.values() = -detail::clamp_sigmoid(a.values() - T(0.5));
        w(r);
      };
    }
  }
};

static_assert(InteractionOf<WilsonCowan, float> && InteractionOf<WilsonCowan, double>);

}  // namespace percept::inline PERCEPT_ABI
