// The definitions of separable.hpp.
#pragma once

#include <percept/fast/filters/separable.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T, Along Axis>
[[gnu::cold]] GaussianAxis<T, Axis>::GaussianAxis(const Stencil& stencil, double sigma,
                                                  Index radius, Index lines) {
  const Index size = stencil.size();
  const Index sliding =
      SlidingGaussian<T>::cost(sigma, radius, size) + (Axis == Along::across ? 12 : 0);
  const Index direct = std::min(2 * radius + AxisFilter<T, Axis>::width, size);
  slides_ = sliding < direct && std::min(size, lines) >= simd::lanes<T> && radius <= 8 * size &&
            SlidingGaussian<T>::suits(sigma, radius);
  if (slides_) {
    sliding_ = {sigma, radius, size, stencil.border()};
  } else {
    direct_ = {size, std::cref(stencil)};
  }
}

template <Real T, Along Axis>
void GaussianAxis<T, Axis>::apply(Strided<const T> in, Strided<T> out, Index lines,
                                  Buffer<T>& scratch) const {
  if (!slides_) {
    direct_.apply(in, out, lines);
  } else if (Axis == Along::down) {
    sliding_.down(in, out, lines);
  } else {
    sliding_.across(in, out, lines, scratch);
  }
}

template <Real T>
[[gnu::cold]] SeparableFilter<T>::SeparableFilter(const SeparableStencil& stencil)
    : shape_(stencil.shape()),
      mix_(shape_.channels, std::cref(stencil.channels)),
      down_(stencil.rows, stencil.sigma, stencil.radius.row, shape_.cols),
      across_(stencil.cols, stencil.sigma, stencil.radius.col, shape_.rows) {}

template <Real T>
void SeparableFilter<T>::smooth(Volume<T>& field) {
  require_shape(field.shape(), shape_);
  parallel_for(shape_.channels,
               [&](Index k) { smooth_plane(field.plane(k).data(), field.plane(k).data()); });
  if (shape_.channels == 1) return;
  parallel_chunks(shape_.pixels(), chunk, [&](Index first, Index length) {
    T* const copy = scratch_.local().strip.reserve(shape_.channels * length);
    T* const values = field.values().data() + first;
    for (Index k = 0; k < shape_.channels; ++k)
      std::copy_n(values + k * shape_.pixels(), length, copy + k * length);
    mix_.apply({copy, length}, {values, shape_.pixels()}, length);
  });
}

template <Real T>
void SeparableFilter<T>::smooth_plane(const T* in, T* out) {
  const Index rows = shape_.rows;
  const Index cols = shape_.cols;
  const Index stride = padded_stride(cols);
  T* const half = scratch_.local().half.reserve((rows + 1) * stride);
  std::fill_n(half + rows * stride, stride, T(0));
  in_parts(rows, [&](Index row, Index count) {
    across_.apply({in + row * cols, cols}, {half + row * stride, stride}, count,
                  scratch_.local().strip);
  });
  in_parts(cols, [&](Index col, Index count) {
    down_.apply({half + col, stride}, {out + col, cols}, count, scratch_.local().strip);
  });
}

}  // namespace percept::inline PERCEPT_ABI::detail
