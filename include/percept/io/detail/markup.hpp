// Text into HTML and SVG.
#pragma once

#include <percept/io/detail/records.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline std::string escape(std::string_view text) {
  std::string out;
  for (const char c : text) {
    const bool special = std::string_view("&<>\"'").find(c) != npos;
    out += special ? concat("&#", int(c), ";") : std::string(1, c);
  }
  return out;
}

inline std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string out;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const Index count = std::min<Index>(3, Index(bytes.size() - at));
    const std::uint64_t group = load_bytes(&bytes[at], count, true) << 8 * (3 - count);
    for (Index i = 0; i < 4; ++i) out += i > count ? '=' : digits[group >> (18 - 6 * i) & 63];
  }
  return out;
}

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
inline std::string_view colour(std::size_t index) {
  constexpr std::array<std::string_view, 8> colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                    "#e69f00", "#56b4e9", "#000000", "#999999"};
  return colours[index % colours.size()];
}

inline std::string svg_open(double width, double height) {
  return concat("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 ", width, " ", height,
                "' width='", width, "' font-family='sans-serif' font-size='12'>",
                "<rect width='100%' height='100%' fill='white'/>");
}

inline std::string svg_text(double x, double y, std::string_view text,
                            std::string_view anchor = "middle", std::string_view attributes = "") {
  return concat("<text x='", x, "' y='", y, "' text-anchor='", anchor, "' ", attributes, ">",
                escape(text), "</text>");
}

}  // namespace percept::inline PERCEPT_ABI::detail
