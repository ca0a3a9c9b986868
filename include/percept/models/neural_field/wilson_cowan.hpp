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

struct WilsonCowanTerms {
  static Index count() { return 1; }
  template <ImageLike E>
  static void emit(Index /*term*/, const E& a, ImageLike auto&& out) {
    out = clamp_sigmoid(ScalarOf<E>(0.5) - a);
  }
  static void gather(Index /*term*/, const ImageLike auto& /*a*/, const ImageLike auto& smoothed,
                     ImageLike auto&& out) {
    out = smoothed;
  }
};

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
    return [shape, expand = detail::Expansion<T, K>(kernel, shape)](const Volume<T>& field,
                                                                    Volume<T>& out) mutable {
      detail::require_shapes(field, out, shape);
      expand(detail::WilsonCowanTerms{}, field, out);
    };
  }
};

static_assert(InteractionOf<WilsonCowan, float> && InteractionOf<WilsonCowan, double>);

}  // namespace percept
