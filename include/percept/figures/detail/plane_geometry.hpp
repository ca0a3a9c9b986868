// Points and straight pieces in the plane.
#pragma once

#include <algorithm>
#include <numbers>
#include <percept/core/segment.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline constexpr double one_degree = std::numbers::pi / 180;

inline double dot(Place a, Place b) { return a.real() * b.real() + a.imag() * b.imag(); }
/// Positive if `b` points to the left of `a`.
inline double wedge(Place a, Place b) { return a.real() * b.imag() - a.imag() * b.real(); }
inline Place left_of(Place way) { return {-way.imag(), way.real()}; }
/// As std::abs, without its costly guard against overflow.
inline double length_of(Place a) { return std::sqrt(dot(a, a)); }

inline double length_of(const Segment& line) { return length_of(span_of(line)); }
inline Place way_of(const Segment& line) { return span_of(line) / length_of(line); }
inline Place middle_of(const Segment& line) { return (start_of(line) + end_of(line)) / 2.0; }
inline Place point_at(const Segment& line, double share) {
  return start_of(line) + share * span_of(line);
}

/// Where `at` falls along `line`, from 0 at its start to 1 at its end.
inline double share_along(const Segment& line, Place at) {
  return dot(at - start_of(line), span_of(line)) / dot(span_of(line), span_of(line));
}

inline double distance_to(const Segment& line, Place at) {
  return length_of(at - point_at(line, std::clamp(share_along(line, at), 0.0, 1.0)));
}

}  // namespace percept::inline PERCEPT_ABI::detail
