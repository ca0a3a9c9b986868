// The definitions of check.hpp.
#pragma once

#include <percept/core/detail/check.hpp>
#include <percept/core/detail/range_advice.hpp>
#include <percept/fast/runs.hpp>

namespace percept::inline PERCEPT_ABI::detail {

PERCEPT_INLINE void reject(std::string_view name, TextPart value, std::string_view rule) {
  throw InvalidArgument(join_parts({name, {" is "}, value, {"; it must be "}, rule}));
}

PERCEPT_INLINE void reject_range(std::string_view name, double value, double low, double high) {
  // Whole numbers keep all their digits.
  const auto text = [](double x) {
    return is_finite(x) && x == std::floor(x) && std::abs(x) < 1e15 ? concat(Index(x)) : concat(x);
  };
  const std::string rule = is_finite(high) ? "in [" + text(low) + ", " + text(high) + "]"
                           : !is_nan(value) && value < low ? "at least " + text(low)
                                                           : "finite";
  throw InvalidArgument(concat(name, " is ", text(value), "; it must be ", rule));
}

template <Real T>
bool all_finite(const T* values, Index count) {
  return finite_run(values, count);
}

template <Real T>
Image<T> fresh_image(Index rows, Index cols) {
  return fresh<Image<T>>(rows, cols);
}

PERCEPT_INLINE void reject_value(std::string_view name, double value, Pixel at) {
  throw InvalidArgument(concat(name, " holds ", value, " at row ", at.row, ", column ", at.col,
                               "; every value must be finite"));
}

PERCEPT_INLINE void reject_size(std::string_view name, Pixel size, Pixel wanted) {
  throw InvalidArgument(concat(name, " is ", size.row, " x ", size.col, "; it must be ", wanted.row,
                               " x ", wanted.col));
}

template <Real T>
void require_grey_levels(const Image<T>& image) {
  const auto [low, high] = extremes(image.data(), image.size());
  if (low >= T(-0.5) && high <= T(1.5)) [[likely]]
    return;
  ValueSurvey survey;
  for (Index i = 0; i < image.size(); ++i) survey.add(image(i));
  throw Coded<NotGreyLevels>(
      survey.advice(concat("image values span ", low, " to ", high,
                           ", but this model expects grey levels in [0, 1]; ")));
}

}  // namespace percept::inline PERCEPT_ABI::detail
