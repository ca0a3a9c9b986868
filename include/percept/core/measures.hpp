/// \file
/// Errors, target means and line profiles.
#pragma once

#include <limits>
#include <percept/core/detail/check.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

template <ImageLike E>
Image<double> widened(const E& expression, std::string_view name) {
  return checked_image(expression, name).template cast<double>();
}

double squared_distance(const Image<double>& a, const Image<double>& b);

double relative_distance(const Image<double>& estimate, const Image<double>& truth);

template <Real T>
double labelled_mean(const Image<T>& image, const Mask& mask, int label);

}  // namespace detail

/// |estimate - truth| / |truth|, in the Frobenius norm.
template <ImageLike A, ImageLike B>
double relative_error(const A& estimate, const B& truth) {
  return detail::relative_distance(detail::widened(estimate, "estimate"),
                                   detail::widened(truth, "truth"));
}

/// Peak signal-to-noise ratio in decibels, for a peak of 1; infinite for equal images.
template <ImageLike A, ImageLike B>
double psnr(const A& estimate, const B& truth) {
  return -10 * std::log10(detail::squared_distance(detail::widened(estimate, "estimate"),
                                                   detail::widened(truth, "truth")) /
                          double(truth.size()));
}

/// The mean of `image` where `mask` is `label`.
template <ImageLike E>
double target_mean(const E& image, const Mask& mask, int label) {
  return detail::labelled_mean(detail::checked_image(image), mask, label);
}

/// The mean of target 1 minus that of target 2: positive when a model sees what people do.
template <ImageLike E>
double target_difference(const E& image, const Mask& mask) {
  return target_mean(image, mask, 1) - target_mean(image, mask, 2);
}

/// The mean of the outermost pixels of `image`, which stands for its ground.
template <ImageLike E>
double frame_mean(const E& image) {
  const auto values = detail::checked_image(image);
  Mask inside(values.rows(), values.cols());
  for (Index row = 0; row < inside.rows(); ++row) {
    for (Index col = 0; col < inside.cols(); ++col)
      inside(row, col) =
          int(row > 0 && col > 0 && row + 1 < inside.rows() && col + 1 < inside.cols());
  }
  return detail::labelled_mean(values, inside, 0);
}

/// The mean of `count` rows from `first` on, as a function of the column.
template <ImageLike E>
Vector<double> row_profile(const E& image, Index first, Index count = 1) {
  detail::require_within("first", first, 0, image.rows() - 1);
  detail::require_within("count", count, 1, image.rows() - first);
  return image.middleRows(first, count).template cast<double>().colwise().mean().transpose();
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/core/measures.ipp>
#endif
