// The definitions of text.hpp.
#pragma once

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <percept/core/detail/finite.hpp>
#include <percept/core/text.hpp>

namespace percept::inline PERCEPT_ABI::detail {

PERCEPT_INLINE std::string to_text(double value, int digits) {
  std::array<char, 32> buffer{};
  char* const end = buffer.data() + buffer.size();
  // A double has no more than 17, and more might not fit.
  return {buffer.data(),
          std::to_chars(buffer.data(), end, value, std::chars_format::general, std::min(digits, 17))
              .ptr};
}

PERCEPT_INLINE std::string join_parts(std::initializer_list<TextPart> parts) {
  std::string text;
  for (const TextPart& part : parts) {
    if (part.kind == 's') text += part.text;
    const bool negative = part.kind == 'i' && static_cast<long long>(part.bits) < 0;
    if (negative) text += '-';
    if (part.kind == 'i' || part.kind == 'u') text += to_text(negative ? 0 - part.bits : part.bits);
    if (part.kind == 'f') text += to_text(part.real, 6);
  }
  return text;
}

// The decimal point is all that a locale changes in strtod, so it moves into the exponent.
PERCEPT_INLINE std::optional<double> parse_real_by_strtod(std::string_view text) {
  const auto take_digits = [&text] {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    return digits;
  };
  const auto take = [&text](std::string_view any) {
    const bool found = text.find_first_of(any) == 0;
    if (found) text.remove_prefix(1);
    return found;
  };
  std::string plain = take("-") ? "-" : "";
  long long exponent = 0;
  if (text.find_first_of("iInN") == 0) {
    plain += text;
  } else {
    const std::string_view whole = take_digits();
    const std::string_view fraction = take(".") ? take_digits() : "";
    if (whole.empty() && fraction.empty()) return std::nullopt;
    if (take("eE")) {
      const bool negative = text.starts_with('-');
      take("+-");
      const std::string_view digits = take_digits();
      if (digits.empty()) return std::nullopt;
      for (const char c : digits) exponent = std::min(10 * exponent + (c - '0'), 1LL << 40);
      if (negative) exponent = -exponent;
    }
    if (!text.empty()) return std::nullopt;
    plain += concat(whole, fraction, "e", exponent - std::ssize(fraction));
  }
  char* end = nullptr;
  errno = 0;
  const double value = std::strtod(plain.c_str(), &end);
  const bool out_of_range = errno == ERANGE && (value == 0 || !is_finite(value));
  if (end != plain.data() + plain.size() || out_of_range) return std::nullopt;
  return value;
}

}  // namespace percept::inline PERCEPT_ABI::detail
