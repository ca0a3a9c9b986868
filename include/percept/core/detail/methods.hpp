// Questions about a component's methods that calling them cannot answer.
#pragma once

#include <percept/core/image.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// `Method<C, R(A...)>::is(&C::name)` compiles if `name` has, or can take, that signature.
template <class C, class Signature>
struct Method;

template <class C, class R, class... A>
struct Method<C, R(A...)> {
  static void is(R (C::*)(A...) const);
  static void is(R (C::*)(A...));
  static void is(R (*)(A...));
  /// This one only if C itself has the method, and not just a class derived from it.
  static void belongs(R (C::*)(A...) const);
};

template <class Pointer>
struct Member;

template <class M, class C>
struct Member<M C::*> {
  using Owner = C;
};

/// The class that declares what a pointer to a member points to.
template <class Pointer>
using OwnerOf = typename Member<Pointer>::Owner;

/// Whether C has the method `Shortcut` from a base. A shortcut stands in for the base's own
/// methods, so it must not be taken if C has replaced them.
template <class C, class Shortcut>
concept Inherits = !std::same_as<OwnerOf<Shortcut>, C>;

/// Whether a method's `Result` is a new array, which nobody would look at.
template <class Result, class Array>
concept NewArray =
    !std::is_reference_v<Result> && (std::convertible_to<Result, Array> || ImageLike<Result>);

}  // namespace percept::inline PERCEPT_ABI::detail
