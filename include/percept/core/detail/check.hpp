// Checks of user input. They stay on under NDEBUG and -ffast-math, and NaN fails every one.
#pragma once

#include <cmath>
#include <percept/core/detail/finite.hpp>
#include <percept/core/detail/memory.hpp>
#include <percept/core/error.hpp>
#include <percept/core/image.hpp>
#include <percept/core/text.hpp>

namespace percept::inline PERCEPT_ABI::detail {

[[noreturn, gnu::cold]] void reject(std::string_view name, TextPart value, std::string_view rule);

[[noreturn, gnu::cold]] void reject_range(std::string_view name, double value, double low,
                                          double high);

inline void require_positive(std::string_view name, Number auto value) {
  if (!(value > 0 && is_finite(double(value)))) reject(name, value, "positive and finite");
}

inline void require_at_least(std::string_view name, Number auto value, Number auto low) {
  if (!(double(value) >= double(low) && is_finite(double(value))))
    reject_range(name, double(value), double(low), infinity());
}

inline void require_within(std::string_view name, Number auto value, Number auto low,
                           Number auto high) {
  if (is_nan(double(value)) || double(value) < double(low) || double(value) > double(high))
    reject_range(name, double(value), double(low), double(high));
}

inline void require_size(Index rows, Index cols) {
  constexpr Index longest = Index{1} << 30;  // FFTW counts in int.
  require_within("rows", rows, 1, longest);
  require_within("cols", cols, 1, longest);
}

/// Faster than Eigen's allFinite(), which does not vectorise.
template <Real T>
bool all_finite(const T* values, Index count);

template <ImageLike E>
bool all_finite(const E& values) {
  if constexpr ((E::Flags & Eigen::DirectAccessBit) == 0) {
    return all_finite(Image<ScalarOf<E>>(values));
  } else {
    const bool packed = values.outerStride() == values.innerSize();
    const Index run = values.innerStride() != 1 ? 1 : packed ? values.size() : values.innerSize();
    for (Index i = 0; i < values.size(); i += run) {
      const Index at = i / values.innerSize() * values.outerStride() +
                       i % values.innerSize() * values.innerStride();
      if (!all_finite(values.data() + at, run)) return false;
    }
    return true;
  }
}

[[noreturn, gnu::cold]] void reject_value(std::string_view name, double value, Pixel at);

template <ImageLike E>
void require_finite(std::string_view name, const E& values) {
  if (all_finite(values)) return;
  for (Index row = 0; row < values.rows(); ++row) {
    for (Index col = 0; col < values.cols(); ++col) {
      if (!is_finite(values(row, col))) reject_value(name, values(row, col), {row, col});
    }
  }
}

[[noreturn, gnu::cold]] void reject_size(std::string_view name, Pixel size, Pixel wanted);

inline void require_same_size(std::string_view name, Pixel size, Pixel wanted) {
  if (size.row != wanted.row || size.col != wanted.col) reject_size(name, size, wanted);
}

template <class A, class B>
void require_same_size(std::string_view name, const Eigen::EigenBase<A>& array,
                       const Eigen::EigenBase<B>& like) {
  require_same_size(name, Pixel{array.rows(), array.cols()}, Pixel{like.rows(), like.cols()});
}

template <class E>
void require_length(std::string_view name, const Eigen::EigenBase<E>& vector, Index length) {
  if (vector.size() == length && (vector.rows() == 1 || vector.cols() == 1)) return;
  throw InvalidArgument(concat(name, " is ", vector.rows(), " x ", vector.cols(),
                               "; it must be a vector of ", length));
}

/// Uninitialised. The portable library aligns the arrays that it makes further than its callers do,
/// and Eigen's rounding depends on that.
template <Real T>
Image<T> fresh_image(Index rows, Index cols);

/// Evaluates any expression into a non-empty, finite image.
template <ImageLike E>
Image<ScalarOf<E>> checked_image(const E& expression, std::string_view name = "image") {
  if (expression.size() == 0) throw InvalidArgument(concat(name, " is empty"));
  auto image = fresh_image<ScalarOf<E>>(expression.rows(), expression.cols());
  image = expression;
  require_finite(name, image);
  return image;
}

/// For models that expect [0, 1]. Overshoot from noise or filtering passes; other units do not.
template <Real T>
void require_grey_levels(const Image<T>& image);

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/core/detail/check.ipp>
#endif
