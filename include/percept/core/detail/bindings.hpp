// Lets a released struct gain members. It lists its old ones as `using Bound = Members<...>`, and a
// structured binding then takes just those, as it always did.
#pragma once

#include <percept/core/detail/abi.hpp>
#include <tuple>
#include <type_traits>

namespace percept::inline PERCEPT_ABI {
namespace detail {

template <auto... Pointers>
struct Members {
  static constexpr std::size_t bound_members = sizeof...(Pointers);

  template <std::size_t I>
  static constexpr auto pointer = std::get<I>(std::tuple(Pointers...));
};

template <class S>
concept HasBound = std::is_same_v<S, std::remove_cvref_t<S>> && (S::Bound::bound_members > 0);

}  // namespace detail

template <std::size_t I, class S>
  requires detail::HasBound<std::remove_cvref_t<S>>
constexpr auto&& get(S&& value) {
  return std::forward<S>(value).*std::remove_cvref_t<S>::Bound::template pointer<I>;
}

namespace io {
using percept::get;  // A binding looks for it beside the struct.
}  // namespace io

}  // namespace percept::inline PERCEPT_ABI

template <percept::detail::HasBound S>
struct std::tuple_size<S> : std::integral_constant<std::size_t, S::Bound::bound_members> {};

template <std::size_t I, percept::detail::HasBound S>
struct std::tuple_element<I, S> {
  using type = std::remove_reference_t<decltype(percept::get<I>(std::declval<S&>()))>;
};
