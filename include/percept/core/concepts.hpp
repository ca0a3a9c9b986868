/// \file
/// What models, lifts, bases, kernels and interactions must offer.
///
/// Each concept comes in two forms: `KernelOf<K, float>` for one scalar type, and `Kernel<K>` for
/// a type that serves at least one. A component with a costly set-up may also offer
/// `prepare<T>(shape)`; see prepared().
#pragma once

#include <percept/core/volume.hpp>

namespace percept {

/// Takes an image to a result whose `percept` is the image as seen.
template <class M, class T>
concept ModelOf = Real<T> && requires(const M& model, const Image<T>& image) {
  { model(image).percept } -> std::convertible_to<Image<T>>;
};

/// A ModelOf float or double.
template <class M>
concept Model = ModelOf<M, float> || ModelOf<M, double>;

/// Takes an image to a stack of channels, and back. Where channels are orientations, channel k of
/// K prefers contours turned k pi / K counter-clockwise from horizontal, as displayed.
template <class L, class T>
concept LiftOf = Real<T> && requires(const L& lift, const Image<T>& image, const Volume<T>& field) {
  { lift.lift(image) } -> std::same_as<Volume<T>>;
  { lift.project(field) } -> std::same_as<Image<T>>;
};

/// A LiftOf float or double.
template <class L>
concept Lift = LiftOf<L, float> || LiftOf<L, double>;

/// Takes an image to coefficients and back. `analyze` is the adjoint of `synthesize`, and for an
/// orthonormal basis its inverse too. The coefficients may have any shape.
template <class B, class T>
concept BasisOf = Real<T> && requires(const B& basis, const Image<T>& array) {
  { basis.analyze(array) } -> std::same_as<Image<T>>;
  { basis.synthesize(array) } -> std::same_as<Image<T>>;
};

/// A BasisOf float or double.
template <class B>
concept Basis = BasisOf<B, float> || BasisOf<B, double>;

/// Smooths a field in place, linearly: a(p) becomes the sum over q of w(p, q) a(q).
template <class K, class T>
concept KernelOf = Real<T> && requires(const K& kernel, Volume<T>& field) { kernel.smooth(field); };

/// A KernelOf float or double.
template <class K>
concept Kernel = KernelOf<K, float> || KernelOf<K, double>;

namespace detail {

/// Stands for any kernel where an Interaction is checked.
struct AnyKernel {
  template <Real T>
  void smooth(Volume<T>& /*field*/) const {}
};

}  // namespace detail

/// Takes a field to the lateral drive that it exerts on itself through a kernel. It may also offer
/// `prepare<T>(kernel, shape)`, returning a function `(field, out)` that reuses its memory.
template <class I, class T, class K = detail::AnyKernel>
concept InteractionOf =
    KernelOf<K, T> && requires(const I& interaction, const K& kernel, const Volume<T>& field) {
      { interaction.drive(kernel, field) } -> std::same_as<Volume<T>>;
    };

/// An InteractionOf float or double.
template <class I>
concept Interaction = InteractionOf<I, float> || InteractionOf<I, double>;

/// The object to call for repeated use at one shape: what `component.prepare<T>(shape)` returns,
/// or the component itself if it needs no set-up. Use it from one thread at a time.
template <Real T, class Component>
  requires KernelOf<Component, T> || LiftOf<Component, T> || BasisOf<Component, T>
decltype(auto) prepared(const Component& component, Shape shape) {
  if constexpr (requires { component.template prepare<T>(shape); }) {
    return component.template prepare<T>(shape);
  } else {
    return component;
  }
}

namespace detail {

/// One smoothing, through the kernel's own prepare().
template <class K, Real T>
void smooth_once(const K& kernel, Volume<T>& field) {
  require_finite("field", field.values());
  kernel.template prepare<T>(field.shape()).smooth(field);
}

}  // namespace detail
}  // namespace percept
