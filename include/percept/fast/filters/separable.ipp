// The definitions of separable.hpp.
#pragma once

#include <percept/fast/filters/separable.hpp>
#include <percept/fast/runs.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T, Along Axis>
[[gnu::cold]] GaussianAxis<T, Axis>::GaussianAxis(const Stencil& stencil, double sigma,
                                                  Index radius, Index lines)
    : size_(stencil.size()) {
  const Index size = size_;
  const Index sliding =
      SlidingGaussian<T>::cost(sigma, radius, size) + (Axis == Along::across ? 12 : 0);
  const Index direct = std::min(2 * radius + AxisFilter<T, Axis>::width, size);
  slides_ = sliding < direct && std::min(size, lines) >= simd::lanes<T> && radius <= 8 * size &&
            SlidingGaussian<T>::suits(sigma, radius);
  if (slides_) {
    const bool folds = stencil.is_adjoint() && stencil.border() == Border::replicate;
    sliding_ = {sigma, radius, size, folds ? Border::zero : stencil.border()};
    for (Index side = 0; folds && side < 2; ++side) {
      const BandRow row = stencil(side * (size - 1));
      for (const double weight : row.weights) ends_[side].push_back(T(weight));
    }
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
  const Index count = std::ssize(ends_[0]);
  for (Index side = 0; count > 0 && side < 2; ++side) {
    const T* const weights = ends_[side].data();
    const Index first = side * (size_ - count);
    if constexpr (Axis == Along::down) {
      T* const end = out.data + side * (size_ - 1) * out.stride;
      std::fill_n(end, lines, T(0));
      for (Index i = 0; i < count; ++i)
        add_scaled(in.data + (first + i) * in.stride, weights[i], end, lines);
    } else {
      for (Index line = 0; line < lines; ++line) {
        out.data[line * out.stride + side * (size_ - 1)] =
            dot_run(in.data + line * in.stride + first, weights, count);
      }
    }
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
