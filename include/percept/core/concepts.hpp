/// \file
/// What models, lifts, bases, kernels and interactions must offer.
///
/// Each concept comes in two forms: `KernelOf<K, float>` for one scalar type, and `Kernel<K>` for
/// a type that serves at least one. A component with a costly set-up may also offer
/// `prepare<T>(shape)`; see prepared().
#pragma once

#include <percept/core/detail/methods.hpp>
#include <percept/core/volume.hpp>

namespace percept::inline PERCEPT_ABI {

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

namespace detail {

/// `Self` is a reference to a kernel, or to what it prepares.
template <class Self, class T>
using SmoothResult = decltype(std::declval<Self>().smooth(std::declval<Volume<T>&>()));

template <class Self, class T>
concept HasSmooth = requires { typename SmoothResult<Self, T>; };

template <class Self, class T, class Parameter, class K = std::remove_cvref_t<Self>>
concept SmoothTakes = requires { Method<K, SmoothResult<Self, T>(Parameter)>::is(&K::smooth); };

/// One that accepts a temporary works on a copy, unless it takes any reference.
template <class Self, class T>
concept SmoothsInPlace =
    HasSmooth<Self, T> && !NewArray<SmoothResult<Self, T>, Volume<T>> && (!requires(Self kernel) {
      kernel.smooth(std::declval<Volume<T>>());
    } || (!SmoothTakes<Self, T, Volume<T>> && SmoothTakes<Self, T, Volume<T>&>));

/// For one of the scalar types. Compilers show this name.
template <class K, class T, class Other = T>
concept smooth_takes_a_reference_and_works_in_place =
    SmoothsInPlace<const K&, T> || SmoothsInPlace<const K&, Other>;

}  // namespace detail

/// Smooths a field in place, linearly: a(p) becomes the sum over q of w(p, q) a(q). The method is
/// `void smooth(Volume<T>& field) const`.
template <class K, class T>
concept KernelOf = Real<T> && requires(const K& kernel, Volume<T>& field) {
  kernel.smooth(field);
} && detail::smooth_takes_a_reference_and_works_in_place<K, T>;

/// A KernelOf float or double.
template <class K>
concept Kernel =
    (detail::HasSmooth<const K&, float> ||
     detail::HasSmooth<
         const K&, double>)&&detail::smooth_takes_a_reference_and_works_in_place<K, float, double>;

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

/// An InteractionOf float or double: for every kernel, or if K is given, for that one.
template <class I, class K = detail::AnyKernel>
concept Interaction = InteractionOf<I, float, K> || InteractionOf<I, double, K>;

/// Takes a number to a number, and can be called while it is const.
template <class S>
concept ScalarFunction = std::move_constructible<S> &&
                         (
                             requires(const S& s, double r) { static_cast<double>(s(r)); } ||
                             requires(const S& s, float r) { static_cast<double>(s(r)); });

namespace detail {

// Whether a subclass inherits `Shortcut`, but has replaced a method that it stands in for.

template <class K, class T, class Shortcut>
concept ReplacesSmooth = Inherits<K, Shortcut> && KernelOf<K, T> && !requires {
  Method<OwnerOf<Shortcut>, void(Volume<T>&)>::belongs(&K::smooth);
};

template <class L, class T, class Shortcut>
concept ReplacesLift = Inherits<L, Shortcut> && LiftOf<L, T> && !requires {
  Method<OwnerOf<Shortcut>, Volume<T>(const Image<T>&)>::belongs(&L::lift);
  Method<OwnerOf<Shortcut>, Image<T>(const Volume<T>&)>::belongs(&L::project);
};

template <class B, class T, class Shortcut>
concept ReplacesBasis = Inherits<B, Shortcut> && BasisOf<B, T> && !requires {
  Method<OwnerOf<Shortcut>, Image<T>(const Image<T>&)>::belongs(&B::analyze);
  Method<OwnerOf<Shortcut>, Image<T>(const Image<T>&)>::belongs(&B::synthesize);
};

template <class C, class T>
concept OutgrewPrepare = ReplacesSmooth<C, T, decltype(&C::template prepare<T>)> ||
                         ReplacesLift<C, T, decltype(&C::template prepare<T>)> ||
                         ReplacesBasis<C, T, decltype(&C::template prepare<T>)>;

}  // namespace detail

/// The object to call for repeated use at one shape: what `component.prepare<T>(shape)` returns,
/// or the component itself if it needs no set-up. Use it from one thread at a time. A subclass that
/// replaces a method does not inherit the `prepare` that would bypass it.
template <Real T, class Component>
  requires KernelOf<Component, T> || LiftOf<Component, T> || BasisOf<Component, T>
decltype(auto) prepared(const Component& component, Shape shape) {
  if constexpr (requires { component.template prepare<T>(shape); } &&
                !detail::OutgrewPrepare<Component, T>) {
    using Ready = decltype(component.template prepare<T>(shape))&;
    static_assert(!detail::HasSmooth<Ready, T> || detail::SmoothsInPlace<Ready, T>,
                  "what a kernel prepares must smooth in place: void smooth(Volume<T>& field)");
    return component.template prepare<T>(shape);
  } else {
    return component;
  }
}

namespace detail {

/// A kernel that is prepared for one shape, and held to it. The kernel must outlive it.
template <Real T, KernelOf<T> K>
class Smoother {
 public:
  Smoother(const K& kernel, Shape shape) : kernel_(prepared<T>(kernel, shape)), shape_(shape) {}

  void operator()(Volume<T>& field) {
    kernel_.smooth(field);
    require_shape(field.shape(), shape_);
  }

 private:
  decltype(prepared<T>(std::declval<const K&>(), Shape{})) kernel_;
  Shape shape_;
};

/// One smoothing, through the kernel's own prepare().
template <class K, Real T>
void smooth_once(const K& kernel, Volume<T>& field) {
  require_finite("field", field.values());
  kernel.template prepare<T>(field.shape()).smooth(field);
}

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI
