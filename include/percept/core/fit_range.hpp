/// \file
/// Where to look for a parameter. The options of each fitted model list theirs in `fit_ranges()`,
/// and take the values that fit() finds in `with_fitted(values)`.
#pragma once

#include <optional>
#include <percept/core/detail/check.hpp>
#include <string>
#include <vector>

namespace percept::inline PERCEPT_ABI {

/// A parameter to fit.
struct FitRange {
  std::string name;  ///< For messages.
  double low = 0;    ///< Its smallest value.
  double high = 1;   ///< Its largest.
  /// By default the middle of the range. A start that was itself fitted to the trials would spoil
  /// the cross-validation.
  std::optional<double> start{};

  /// Ranges that are positive and span a factor of 8 or more are searched in the logarithm.
  bool logarithmic() const { return low > 0 && high >= 8 * low; }

  /// The value at a `place` from 0 to 1 along the range.
  double at(double place) const {
    return logarithmic() ? low * std::pow(high / low, place) : low + place * (high - low);
  }

  /// The place of the start. \throws InvalidArgument unless the range has a width, and holds it.
  double start_place() const {
    detail::require_positive("the width of the range of " + name, high - low);
    detail::require_within("the start of " + name, start.value_or(low), low, high);
    const auto axis = [&](double x) { return logarithmic() ? std::log(x) : x; };
    return start ? (axis(*start) - axis(low)) / (axis(high) - axis(low)) : 0.5;
  }
};

namespace detail {

inline void assign_fitted(const std::vector<double>& values,
                          std::initializer_list<double*> targets) {
  require_within("the number of fitted values", values.size(), targets.size(), targets.size());
  const double* value = values.data();
  for (double* const target : targets) *target = *value++;
}

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI
