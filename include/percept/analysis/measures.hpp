/// \file
/// Errors, target means and line profiles.
#pragma once

#include <limits>
#include <percept/core/detail/check.hpp>

namespace percept {

/// |estimate - truth| / |truth|, in the Frobenius norm.
template <ImageLike A, ImageLike B>
double relative_error(const A& estimate, const B& truth) {
  detail::require_same_size("estimate", estimate, truth);
  const Image<double> a = detail::checked_image(estimate, "estimate").template cast<double>();
  const Image<double> b = detail::checked_image(truth, "truth").template cast<double>();
  detail::require_positive("the norm of truth", b.matrix().norm());
  return (a - b).matrix().norm() / b.matrix().norm();
}

/// Peak signal-to-noise ratio in decibels, for a peak of 1; infinite for equal images.
template <ImageLike A, ImageLike B>
double psnr(const A& estimate, const B& truth) {
  detail::require_same_size("estimate", estimate, truth);
  return -10 * std::log10((detail::checked_image(estimate, "estimate").template cast<double>() -
                           detail::checked_image(truth, "truth").template cast<double>())
                              .square()
                              .mean());
}

/// The mean of `image` where `mask` is `label`.
template <ImageLike E>
double target_mean(const E& image, const Mask& mask, int label) {
  detail::require_same_size("mask", mask, image);
  const Index count = (mask == label).count();
  if (count == 0) throw InvalidArgument(detail::concat("the mask has no pixel labelled ", label));
  const auto values = detail::checked_image(image);
  return (mask == label).select(values.template cast<double>(), 0.0).sum() / double(count);
}

/// The mean of target 1 minus that of target 2: positive when a model sees what people do.
template <ImageLike E>
double target_difference(const E& image, const Mask& mask) {
  return target_mean(image, mask, 1) - target_mean(image, mask, 2);
}

/// The mean of `count` rows from `first` on, as a function of the column.
template <ImageLike E>
Vector<double> row_profile(const E& image, Index first, Index count = 1) {
  detail::require_within("first", first, 0, image.rows() - 1);
  detail::require_within("count", count, 1, image.rows() - first);
  return image.middleRows(first, count).template cast<double>().colwise().mean().transpose();
}

}  // namespace percept
