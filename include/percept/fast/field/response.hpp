// An interaction's function s, with the two scales that its approximations go by.
#pragma once

#include <functional>
#include <percept/core/detail/check.hpp>
#include <utility>

namespace percept::inline PERCEPT_ABI::detail {

inline constexpr double max_slope = 100;

[[noreturn, gnu::cold]] inline void reject_response(double r, double value) {
  throw InvalidArgument(concat("s(", r, ") is ", value, "; s must be finite everywhere"));
}

/// `value`, which is s(r).
inline double finite_response(double r, double value) {
  if (!is_finite(value)) reject_response(r, value);
  return value;
}

struct Response {
  std::function<double(double)> s;
  double height;  ///< Half the span of its values.
  double slope;   ///< Its steepest, over its height.

  double operator()(double r) const { return finite_response(r, s(r)); }
};

inline Response clamp_response(double slope) {
  return {[slope](double r) { return std::clamp(slope * r, -1.0, 1.0); }, std::min(slope, 1.0),
          slope};
}

/// Takes the scales from [-1, 1], where the differences of grey levels lie.
inline Response measured_response(std::function<double(double)> s) {
  constexpr int steps = 8 * int(max_slope);
  Response response{std::move(s), 0, 0};
  double last = response(-1);
  double low = last;
  double high = last;
  double steepest = 0;
  for (int i = 1 - steps; i <= steps; ++i) {
    const double value = response(double(i) / steps);
    steepest = std::max(steepest, std::abs(value - std::exchange(last, value)) * steps);
    low = std::min(low, value);
    high = std::max(high, value);
  }
  response.height = std::max({(high - low) / 2, 1e-3 * std::abs(high), 1e-30});
  response.slope = std::clamp(std::round(8 * steepest / response.height) / 8, 1.0, max_slope);
  return response;
}

}  // namespace percept::inline PERCEPT_ABI::detail
