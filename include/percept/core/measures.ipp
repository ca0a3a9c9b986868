// The definitions of measures.hpp.
#pragma once

#include <percept/core/measures.hpp>

namespace percept::inline PERCEPT_ABI::detail {

PERCEPT_INLINE double squared_distance(const Image<double>& a, const Image<double>& b) {
  require_same_size("estimate", a, b);
  double sum = 0;
  for (Index i = 0; i < a.size(); ++i) sum += (a(i) - b(i)) * (a(i) - b(i));
  return sum;
}

PERCEPT_INLINE double relative_distance(const Image<double>& estimate, const Image<double>& truth) {
  double squares = 0;
  for (Index i = 0; i < truth.size(); ++i) squares += truth(i) * truth(i);
  const double distance = squared_distance(estimate, truth);
  require_positive("the norm of truth", std::sqrt(squares));
  return std::sqrt(distance / squares);
}

template <Real T>
double labelled_mean(const Image<T>& image, const Mask& mask, int label) {
  require_same_size("mask", mask, image);
  // Summing differences from one of the values makes equal flat targets exactly equal.
  Index count = 0;
  double origin = 0;
  double sum = 0;
  for (Index i = 0; i < image.size(); ++i) {
    if (mask(i) != label) continue;
    if (count++ == 0) origin = image(i);
    sum += image(i) - origin;
  }
  if (count == 0) throw InvalidArgument(concat("the mask has no pixel labelled ", label));
  return origin + sum / double(count);
}

}  // namespace percept::inline PERCEPT_ABI::detail
