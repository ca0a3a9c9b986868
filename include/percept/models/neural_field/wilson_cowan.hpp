/// \file
/// The Wilson-Cowan interaction: active neighbours inhibit.
///
///     R(p) = - sum over q of w(p, q) s(a(q) - 1/2),   s(r) = clamp(slope r, -1, 1)
///
/// Wilson & Cowan (1973), in the form of Bertalmio et al. (2020).
#pragma once

#include <percept/fast/field/gaussian_pull_backs.hpp>
#include <percept/models/neural_field/detail/sigmoids.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

/// R = w * fire(a)
template <Real T, KernelOf<T> K>
auto wilson_cowan_drive(const K& kernel, const FiringRate<T>& fire, Shape shape) {
  if constexpr (SumOfGaussiansOf<K, T>) {
    return with_gaussians(
        kernel, [&](Gaussians terms) { return fused_wilson_cowan<T>(terms, fire, shape); });
  } else {
    return [fire, shape, w = Smoother<T, K>(kernel, shape)](const Volume<T>& a,
                                                            Volume<T>& r) mutable {
      require_shapes(a, r, shape);
      parallel_for(a.channels(),
                   [&](Index k) { fire(a.plane(k).data(), r.plane(k).data(), shape.pixels()); });
      w(r);
    };
  }
}

/// Its pull-back, slope(a) (w' * weights), where `slope` is the derivative of fire.
template <Real T, KernelOf<T> K>
PullBack<T> firing_pull_back(const K& kernel, const FiringRate<T>& slope, Shape shape) {
  if constexpr (SumOfGaussiansOf<K, T>) {
    return held_to(shape, with_gaussians(kernel, [&](Gaussians terms) {
                     return wilson_cowan_pull_back<T>(terms, slope, shape);
                   }));
  } else {
    return held_to<T>(shape, [slope, spread = adjoint_of<T>(kernel, shape)](
                                 const Volume<T>& a, const Volume<T>& weights, Volume<T>& out) {
      out.values() = weights.values();
      spread(out);
      multiply_by_rate(slope, a, out);
    });
  }
}

}  // namespace detail

/// An Interaction that costs one smoothing.
struct WilsonCowan {
  double slope = 5;  ///< Of the clamp, up to 100.

  /// R for `field`. \throws InvalidArgument if the slope is out of range.
  template <Real T, KernelOf<T> K>
  Volume<T> drive(const K& kernel, const Volume<T>& field) const {
    return detail::drive_once(*this, kernel, field);
  }

  /// A function `(field, out)` that reuses its memory. `kernel` must outlive it.
  template <Real T, KernelOf<T> K>
  auto prepare(const K& kernel, Shape shape) const {
    detail::require_slope(slope);
    return detail::wilson_cowan_drive<T>(kernel, detail::clamp_firing<T>(slope), shape);
  }

  /// The gradient of sum(weights * drive(kernel, field)) with respect to the field.
  template <Real T, KernelOf<T> K>
  Volume<T> pull_back(const K& kernel, const Volume<T>& field, const Volume<T>& weights) const {
    return detail::pull_back_once(*this, kernel, field, weights);
  }

  /// A function `(field, weights, out)` that reuses its memory. `kernel` must outlive it.
  template <Real T, KernelOf<T> K>
  auto prepare_pull_back(const K& kernel, Shape shape) const {
    detail::require_slope(slope);
    return detail::firing_pull_back<T>(kernel, detail::clamp_firing_slope<T>(slope), shape);
  }
};

static_assert(InteractionOf<WilsonCowan, float> && InteractionOf<WilsonCowan, double>);

/// The same Interaction with a function s of your own.
///
/// A smooth sigmoid is replaced by a short series, if that matches it at 2000 points within 1e-5 of
/// its height in float, or 1e-11 in double. Any other s is called for each element, from several
/// threads at once.
template <ScalarFunction S>
class WilsonCowanWith {
 public:
  /// Keeps a copy of `s`.
  explicit WilsonCowanWith(S s) : s_(std::move(s)) {}

  /// R for `field`. \throws InvalidArgument where s is not finite.
  template <Real T, KernelOf<T> K>
  Volume<T> drive(const K& kernel, const Volume<T>& field) const {
    return detail::drive_once(*this, kernel, field);
  }

  /// As WilsonCowan::prepare().
  template <Real T, KernelOf<T> K>
  auto prepare(const K& kernel, Shape shape) const {
    return detail::wilson_cowan_drive<T>(kernel, firing<T>(detail::response_of<T>(s_)), shape);
  }

  /// The gradient of sum(weights * drive(kernel, field)) with respect to the field.
  template <Real T, KernelOf<T> K>
  Volume<T> pull_back(const K& kernel, const Volume<T>& field, const Volume<T>& weights) const {
    return detail::pull_back_once(*this, kernel, field, weights);
  }

  /// A function `(field, weights, out)` that reuses its memory. `kernel` must outlive it.
  template <Real T, KernelOf<T> K>
  auto prepare_pull_back(const K& kernel, Shape shape) const {
    const detail::Response s = detail::response_of<T>(s_);
    return detail::firing_pull_back<T>(kernel, detail::firing_slope<T>(firing<T>(s), s.slope),
                                       shape);
  }

 private:
  template <Real T>
  detail::FiringRate<T> firing(const detail::Response& response) const {
    if (detail::FiringRate<T> series = detail::series_firing<T>(response)) return series;
    return [s = s_](const T* a, T* out, Index count) {
      for (Index i = 0; i < count; ++i) {
        const T r = a[i] - T(0.5);
        out[i] = -T(detail::finite_response(r, s(r)));
      }
    };
  }

  detail::SharedFunction<S> s_;
};

}  // namespace percept::inline PERCEPT_ABI
