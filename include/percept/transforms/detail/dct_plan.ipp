// The definitions of dct_plan.hpp.
#pragma once

#include <percept/transforms/detail/dct_plan.hpp>

namespace percept::detail {

template <Real T>
DctPlan<T>::DctPlan(Index rows, Index cols)
    : rows_(rows), cols_(cols), method_(choose(rows, cols)), down_(rows), across_(cols) {}

template <Real T>
Image<T> DctPlan<T>::analyze(const Image<T>& image) const {
  return transform<false>(image);
}

template <Real T>
Image<T> DctPlan<T>::synthesize(const Image<T>& coefficients) const {
  return transform<true>(coefficients);
}

template <Real T>
Image<T> DctPlan<T>::atom(Index index) const {
  const Vector<T> down = down_.function<T>(index / cols_);
  const Vector<T> across = across_.function<T>(index % cols_);
  Image<T> image(rows_, cols_);
  for (Index row = 0; row < rows_; ++row) image.row(row) = down[row] * across.transpose();
  return image;
}

PERCEPT_INLINE Image<double> radial_frequencies(Index rows, Index cols,
                                                double (*frequency)(Index k, Index size)) {
  require_size(rows, cols);
  return Image<double>::NullaryExpr(rows, cols, [&](Index v, Index u) {
    return std::hypot(frequency(v, rows), frequency(u, cols));
  });
}

}  // namespace percept::detail
