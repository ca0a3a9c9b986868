/// \file
/// The optional methods that carry a gradient backwards through a component.
///
/// Each takes `weights` on the component's output to weights on its input. For a linear map A that
/// is the transpose, so that sum(weights * A x) = sum(A' weights * x) for every x. For any other
/// map it is the transpose of its derivative at a given point.
#pragma once

#include <percept/core/concepts.hpp>

namespace percept::inline PERCEPT_ABI {

/// A Model whose `gradient(image, weights)` is that of sum(weights * percept) with respect to the
/// image.
template <class M, class T>
concept DifferentiableModelOf = ModelOf<M, T> && requires(const M& model, const Image<T>& image) {
  { model.gradient(image, image) } -> std::convertible_to<Image<T>>;
};

namespace detail {

template <class Self, class T>
concept HasSmoothAdjoint =
    requires(Self kernel, Volume<T>& field) {
      kernel.smooth_adjoint(field);
      requires !NewArray<decltype(kernel.smooth_adjoint(field)), Volume<T>>;
    } &&
    (
        !requires(Self kernel) { kernel.smooth_adjoint(std::declval<Volume<T>>()); } ||
        requires {
          Method<std::remove_cvref_t<Self>, void(Volume<T>&)>::is(
              &std::remove_cvref_t<Self>::smooth_adjoint);
        });

// A subclass that has replaced a method must not inherit the adjoint of the one that it replaced.

template <class K, class T>
concept OutgrewSmoothAdjoint = ReplacesSmooth<K, T, decltype(&K::template smooth_adjoint<T>)> ||
                               ReplacesSmooth<K, T, decltype(&K::smooth_adjoint)>;

template <class L, class T, class Adjoint>
concept LiftIsNewer = Inherits<L, Adjoint> && !requires {
  Method<OwnerOf<Adjoint>, Volume<T>(const Image<T>&)>::belongs(&L::lift);
};

template <class L, class T, class Adjoint>
concept ProjectIsNewer = Inherits<L, Adjoint> && !requires {
  Method<OwnerOf<Adjoint>, Image<T>(const Volume<T>&)>::belongs(&L::project);
};

template <class L, class T>
concept OutgrewLiftAdjoint = LiftIsNewer<L, T, decltype(&L::template lift_adjoint<T>)> ||
                             LiftIsNewer<L, T, decltype(&L::lift_adjoint)>;

template <class L, class T>
concept OutgrewProjectAdjoint = ProjectIsNewer<L, T, decltype(&L::template project_adjoint<T>)> ||
                                ProjectIsNewer<L, T, decltype(&L::project_adjoint)>;

template <class Self, class T>
concept HasLiftAdjoint = requires(Self lift, const Volume<T>& weights) {
  { lift.lift_adjoint(weights) } -> std::convertible_to<Image<T>>;
} || requires(Self lift, const Image<T>& image, const Volume<T>& weights) {
  { lift.lift_adjoint(image, weights) } -> std::convertible_to<Image<T>>;
};

template <class Self, class T>
concept HasProjectAdjoint = requires(Self lift, const Image<T>& weights) {
  { lift.project_adjoint(weights) } -> std::same_as<Volume<T>>;
} || requires(Self lift, const Volume<T>& field, const Image<T>& weights) {
  { lift.project_adjoint(field, weights) } -> std::same_as<Volume<T>>;
};

}  // namespace detail

/// A Kernel with `void smooth_adjoint(Volume<T>& field) const`, after which a(p) is the sum over q
/// of w(q, p) a(q). What it prepares may have that method too.
template <class K, class T>
concept AdjointKernelOf =
    KernelOf<K, T> && detail::HasSmoothAdjoint<const K&, T> && !detail::OutgrewSmoothAdjoint<K, T>;

/// A Lift with `lift_adjoint(weights)`, from a Volume to an Image, and `project_adjoint(weights)`,
/// from an Image to a Volume. Where a map is not linear, its adjoint first takes the map's input:
/// `lift_adjoint(image, weights)`, or `project_adjoint(field, weights)`.
template <class L, class T>
concept AdjointLiftOf =
    LiftOf<L, T> && detail::HasLiftAdjoint<const L&, T> && detail::HasProjectAdjoint<const L&, T> &&
    !detail::OutgrewLiftAdjoint<L, T> && !detail::OutgrewProjectAdjoint<L, T>;

namespace detail {

template <class I, class T, class K, class Other>
concept DriveIsNewer = Inherits<I, Other> && !requires {
  Method<OwnerOf<Other>, Volume<T>(const K&, const Volume<T>&)>::belongs(&I::drive);
};

template <class I, class T, class K>
concept OutgrewPullBack = DriveIsNewer<I, T, K, decltype(&I::template pull_back<T, K>)> ||
                          DriveIsNewer<I, T, K, decltype(&I::pull_back)>;

}  // namespace detail

/// An Interaction whose `pull_back(kernel, field, weights)` is the gradient of
/// sum(weights * drive(kernel, field)) with respect to the field. It may also offer
/// `prepare_pull_back<T>(kernel, shape)`, returning a function `(field, weights, out)`.
template <class I, class T, class K>
concept AdjointInteractionOf =
    InteractionOf<I, T, K> &&
    requires(const I& interaction, const K& kernel, const Volume<T>& field) {
      { interaction.pull_back(kernel, field, field) } -> std::same_as<Volume<T>>;
    } && !detail::OutgrewPullBack<I, T, K>;

namespace detail {

/// What a base prepares would bypass the adjoint of a subclass.
template <class C, class T>
concept InheritsPrepare = Inherits<C, decltype(&C::template prepare<T>)>;

/// As Smoother, for the transpose of the kernel.
template <Real T, KernelOf<T> K>
class AdjointSmoother {
  static_assert(AdjointKernelOf<K, T>,
                "a gradient needs the kernel's transpose, in the class that has its smooth(): "
                "void smooth_adjoint(Volume<T>& field) const");

  static decltype(auto) ready(const K& kernel, Shape shape) {
    if constexpr (!InheritsPrepare<K, T> &&
                  HasSmoothAdjoint<decltype(prepared<T>(kernel, shape))&, T>) {
      return prepared<T>(kernel, shape);
    } else {
      return kernel;
    }
  }

 public:
  AdjointSmoother(const K& kernel, Shape shape) : kernel_(ready(kernel, shape)), shape_(shape) {}

  void operator()(Volume<T>& field) {
    if constexpr (AdjointKernelOf<K, T>) kernel_.smooth_adjoint(field);
    require_shape(field.shape(), shape_);
  }

 private:
  decltype(ready(std::declval<const K&>(), Shape{})) kernel_;
  Shape shape_;
};

/// The adjoint of `lift.lift` at `image`, in whichever form it has.
template <Real T, HasLiftAdjoint<T> L>
Image<T> lift_adjoint_at(L&& lift, const Image<T>& image, const Volume<T>& weights) {
  Image<T> pulled;
  if constexpr (requires { lift.lift_adjoint(weights); }) {
    pulled = lift.lift_adjoint(weights);
  } else {
    pulled = lift.lift_adjoint(image, weights);
  }
  require_same_size("the result of lift_adjoint", pulled, image);
  return pulled;
}

/// The same for `lift.project` at `field`.
template <Real T, HasProjectAdjoint<T> L>
Volume<T> project_adjoint_at(L&& lift, const Volume<T>& field, const Image<T>& weights) {
  Volume<T> pulled;
  if constexpr (requires { lift.project_adjoint(weights); }) {
    pulled = lift.project_adjoint(weights);
  } else {
    pulled = lift.project_adjoint(field, weights);
  }
  require_shape(pulled.shape(), field.shape());
  return pulled;
}

/// `weights`, checked against the image whose percept they weigh.
template <Real T, ImageLike W>
Image<T> checked_weights(const W& weights, const Image<T>& image) {
  require_same_size("weights", Pixel{weights.rows(), weights.cols()}, {image.rows(), image.cols()});
  return checked_image(weights.template cast<T>(), "weights");
}

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI
