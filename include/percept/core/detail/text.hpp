// Numbers to text and back, whatever the locale.
#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <optional>
#include <string>
#include <string_view>

namespace percept::detail {

template <class T>
concept Number = std::integral<T> || std::floating_point<T>;

/// The shortest text that reads back as `value`.
template <Number T>
std::string to_text(T value) {
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
}

/// `value` rounded to `digits` significant digits.
inline std::string to_text(double value, int digits) {
  std::array<char, 32> buffer{};
  char* const end = buffer.data() + buffer.size();
  return {buffer.data(),
          std::to_chars(buffer.data(), end, value, std::chars_format::general, digits).ptr};
}

inline void append(std::string& text, std::string_view part) { text += part; }
inline void append(std::string& text, std::integral auto part) { text += to_text(part); }
inline void append(std::string& text, std::floating_point auto part) {
  text += to_text(double(part), 6);
}

/// Joins strings and numbers, the latter to six digits.
template <class... Parts>
  requires((Number<Parts> || std::convertible_to<Parts, std::string_view>) && ...)
[[gnu::cold]] std::string concat(const Parts&... parts) {
  std::string text;
  (append(text, parts), ...);
  return text;
}

/// The number that the whole of `text` spells, if it does.
template <Number T>
std::optional<T> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  T value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace percept::detail
