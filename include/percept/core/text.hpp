/// \file
/// Numbers to text and back, whatever the locale.
#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <initializer_list>
#include <optional>
#include <percept/core/detail/abi.hpp>
#include <string>
#include <string_view>

namespace percept::inline PERCEPT_ABI {
namespace detail {

template <class T>
concept Number = std::integral<T> || std::floating_point<T>;

/// The shortest text that reads back as `value`.
template <Number T>
std::string to_text(T value) {
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
}

/// `value` rounded to `digits` significant digits.
std::string to_text(double value, int digits);

/// A string or a number. One function joins them all, which spares compiling one for each message.
struct TextPart {
  TextPart(std::string_view part) : text(part) {}
  TextPart(std::signed_integral auto part)
      : kind('i'), bits(static_cast<unsigned long long>(part)) {}
  TextPart(std::unsigned_integral auto part) : kind('u'), bits(part) {}
  TextPart(std::floating_point auto part) : kind('f'), real(double(part)) {}

  char kind = 's';
  std::string_view text;
  unsigned long long bits = 0;
  double real = 0;
};

std::string join_parts(std::initializer_list<TextPart> parts);

/// Joins strings and numbers, the latter to six digits.
template <class... Parts>
  requires((Number<Parts> || std::convertible_to<Parts, std::string_view>) && ...)
std::string concat(const Parts&... parts) {
  return join_parts({TextPart(parts)...});
}

/// What `std::from_chars` reads, where the standard library has none for floating point.
std::optional<double> parse_real_by_strtod(std::string_view text);

/// The number that the whole of `text` spells, if it does.
template <class T>
  requires std::integral<T> || std::same_as<T, double>
std::optional<T> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  if constexpr (requires(T value) { std::from_chars(text.data(), text.data(), value); }) {
    T value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
    return value;
  } else {
    return parse_real_by_strtod(text);
  }
}

}  // namespace detail

/// Text for captions and messages. Its names stay out of `percept` itself, where they could clash
/// with those of a program that is `using` it.
namespace strings {

using detail::concat;        ///< `concat("sigma ", 2.5)` joins strings and numbers, to six digits.
using detail::parse_number;  ///< `parse_number<double>(text)`: nothing unless all of it is one.
using detail::to_text;       ///< `to_text(x)` reads back exactly; `to_text(x, digits)` rounds.

}  // namespace strings
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/core/text.ipp>
#endif
