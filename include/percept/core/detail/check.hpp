// Checks of user input. They stay on under NDEBUG, and NaN fails every one.
#pragma once

#include <cmath>
#include <percept/core/detail/text.hpp>
#include <percept/core/error.hpp>
#include <percept/core/image.hpp>

namespace percept::detail {

[[noreturn, gnu::cold]] inline void reject(std::string_view name, Number auto value,
                                           std::string_view rule) {
  throw InvalidArgument(concat(name, " is ", value, "; it must be ", rule));
}

[[noreturn, gnu::cold]] inline void reject_range(std::string_view name, double value, double low,
                                                 double high) {
  // Whole numbers keep all their digits.
  const auto text = [](double x) {
    return x == std::floor(x) && std::abs(x) < 1e15 ? to_text(Index(x)) : concat(x);
  };
  const std::string rule = !std::isinf(high) ? "in [" + text(low) + ", " + text(high) + "]"
                           : value < low     ? "at least " + text(low)
                                             : "finite";
  throw InvalidArgument(concat(name, " is ", text(value), "; it must be ", rule));
}

inline void require_positive(std::string_view name, Number auto value) {
  if (!(value > 0 && std::isfinite(double(value)))) reject(name, value, "positive and finite");
}

inline void require_at_least(std::string_view name, Number auto value, Number auto low) {
  if (!(double(value) >= double(low) && std::isfinite(double(value))))
    reject_range(name, double(value), double(low), HUGE_VAL);
}

inline void require_within(std::string_view name, Number auto value, Number auto low,
                           Number auto high) {
  if (!(double(value) >= double(low) && double(value) <= double(high))) {
    reject_range(name, double(value), double(low), double(high));
  }
}

inline void require_size(Index rows, Index cols) {
  constexpr Index longest = Index{1} << 30;  // FFTW counts in int.
  require_within("rows", rows, 1, longest);
  require_within("cols", cols, 1, longest);
}

/// Faster than Eigen's allFinite(), which does not vectorise.
template <ImageLike E>
bool all_finite(const E& values) {
  return (values.array() * ScalarOf<E>(0)).sum() == ScalarOf<E>(0);
}

template <ImageLike E>
void require_finite(std::string_view name, const E& values) {
  if (all_finite(values)) return;
  for (Index row = 0; row < values.rows(); ++row) {
    for (Index col = 0; col < values.cols(); ++col) {
      if (std::isfinite(values(row, col))) continue;
      throw InvalidArgument(concat(name, " holds ", values(row, col), " at row ", row, ", column ",
                                   col, "; every value must be finite"));
    }
  }
}

template <class A, class B>
void require_same_size(std::string_view name, const Eigen::EigenBase<A>& array,
                       const Eigen::EigenBase<B>& like) {
  if (array.rows() == like.rows() && array.cols() == like.cols()) return;
  throw InvalidArgument(concat(name, " is ", array.rows(), " x ", array.cols(), "; it must be ",
                               like.rows(), " x ", like.cols()));
}

template <class E>
void require_length(std::string_view name, const Eigen::EigenBase<E>& vector, Index length) {
  if (vector.size() == length && (vector.rows() == 1 || vector.cols() == 1)) return;
  throw InvalidArgument(concat(name, " is ", vector.rows(), " x ", vector.cols(),
                               "; it must be a vector of ", length));
}

/// Evaluates any expression into a non-empty, finite image.
template <ImageLike E>
Image<ScalarOf<E>> checked_image(const E& expression, std::string_view name = "image") {
  if (expression.size() == 0) throw InvalidArgument(concat(name, " is empty"));
  Image<ScalarOf<E>> image = expression;
  require_finite(name, image);
  return image;
}

/// For models that expect [0, 1]. Overshoot from noise or filtering passes; other units do not.
template <Real T>
void require_grey_levels(const Image<T>& image) {
  const T low = image.minCoeff();
  const T high = image.maxCoeff();
  if (low >= T(-0.5) && high <= T(1.5)) return;
  const bool bytes = low >= 0 && high <= 255;
  throw InvalidArgument(concat("image values span ", low, " to ", high,
                               ", but this model expects grey levels in [0, 1]; ",
                               bytes ? "divide by 255 (command line: --range 0,255)"
                                     : "rescale them (command line: --range BLACK,WHITE)"));
}

}  // namespace percept::detail
