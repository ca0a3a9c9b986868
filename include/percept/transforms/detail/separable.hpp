// A product of three filters, along the channels, rows and columns of a volume.
#pragma once

#include <percept/core/volume.hpp>
#include <percept/transforms/detail/axis_filter.hpp>

namespace percept::detail {

struct SeparableStencil {
  Stencil channels;
  Stencil rows;
  Stencil cols;
  double sigma;  ///< The distance in pixels over which the weights change.
  Compression compression;

  Shape shape() const { return {channels.size(), rows.size(), cols.size()}; }
};

template <Real T>
class SeparableFilter {
 public:
  /// Pixels whose channels are mixed at a time: they stay in cache between the stages of a task.
  static constexpr Index chunk = 384;

  explicit SeparableFilter(const SeparableStencil& stencil)
      : shape_(stencil.shape()),
        mix_(shape_.channels, shape_.channels, stencil.channels),
        down_(shape_.rows, shape_.rows, stencil.rows, stencil.compression),
        across_(shape_.cols, shape_.cols, stencil.cols, stencil.compression) {}

  const Shape& shape() const { return shape_; }

  void smooth(Volume<T>& field) {
    require_shape(field.shape(), shape_);
    parallel_for(shape_.channels,
                 [&](Index k) { smooth_plane(field.plane(k).data(), field.plane(k).data()); });
    if (shape_.channels == 1) return;
    parallel_chunks(shape_.pixels(), chunk, [&](Index first, Index length) {
      field.values().middleCols(first, length) = mix_channels(field, first, length);
    });
  }

  /// Filters the rows and columns of one plane; `in` may be `out`.
  void smooth_plane(const T* in, T* out) {
    const Index rows = shape_.rows;
    const Index cols = shape_.cols;
    // An odd number of cache lines from row to row keeps a column from evicting itself.
    const Index stride = (ceil_div(cols, 16) | 1) * 16;
    T* const half = scratch_.local().values.reserve(rows * stride);
    parallel_chunks(rows, chunk, [&](Index row, Index count) {
      across_.apply({in + row * cols, cols}, {half + row * stride, stride}, count,
                    scratch_.local().moments);
    });
    parallel_chunks(cols, chunk, [&](Index col, Index count) {
      down_.apply({half + col, stride}, {out + col, cols}, count, scratch_.local().moments);
    });
  }

  /// Filters the channels of `length` pixels. The view lasts until this thread's next call.
  auto mix_channels(const Volume<T>& field, Index first, Index length) {
    using View = Eigen::Map<const Image<T>, Eigen::Unaligned, Eigen::OuterStride<>>;
    const T* const in = field.values().data() + first;
    if (shape_.channels == 1) return View(in, 1, length, Eigen::OuterStride<>(length));
    Scratch& scratch = scratch_.local();
    T* const mixed = scratch.values.reserve(shape_.channels * length);
    mix_.apply({in, shape_.pixels()}, {mixed, length}, length, scratch.moments);
    return View(mixed, shape_.channels, length, Eigen::OuterStride<>(length));
  }

 private:
  struct Scratch {
    Buffer<T> values;
    Buffer<T> moments;
  };

  Shape shape_;
  AxisFilter<T, Along::down> mix_;
  AxisFilter<T, Along::down> down_;
  AxisFilter<T, Along::across> across_;
  PerThread<Scratch> scratch_;
};

}  // namespace percept::detail
