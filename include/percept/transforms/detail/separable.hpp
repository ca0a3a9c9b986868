// A Gaussian as three filters, along the channels, rows and columns of a volume.
#pragma once

#include <percept/core/parallel.hpp>
#include <percept/core/volume.hpp>
#include <percept/transforms/detail/sliding_gaussian.hpp>
#include <variant>

namespace percept::detail {

struct SeparableStencil {
  Stencil channels;
  Stencil rows;
  Stencil cols;
  double sigma;  ///< Along rows and columns.
  Pixel radius;  ///< Likewise, before the taps were folded.

  Shape shape() const { return {channels.size(), rows.size(), cols.size()}; }
};

/// The Gaussian along one image axis, by whichever method takes fewer operations.
template <Real T, Along Axis>
class GaussianAxis {
 public:
  GaussianAxis(const Stencil& stencil, double sigma, Index radius, Index lines) {
    const Index size = stencil.size();
    const bool short_window = double(radius) < 2.15 * sigma;
    const Index sliding = (short_window ? Short::cost(radius, size) : Long::cost(radius, size)) +
                          (Axis == Along::across ? 24 : 0);
    const Index direct = std::min(2 * radius + AxisFilter<T, Axis>::width, size);
    if (direct <= sliding || std::min(size, lines) < simd::lanes<T> || radius > 8 * size ||
        double(radius) < 1.5 * sigma) {
      filter_.template emplace<AxisFilter<T, Axis>>(size, stencil);
    } else if (short_window) {
      filter_.template emplace<Short>(sigma, radius, size, stencil.border());
    } else {
      filter_.template emplace<Long>(sigma, radius, size, stencil.border());
    }
  }

  /// Going down, the row after the last of `in` must hold zeros.
  void apply(Strided<const T> in, Strided<T> out, Index lines, Buffer<T>& scratch) const {
    std::visit(
        [&]<class Filter>(const Filter& filter) {
          if constexpr (std::same_as<Filter, AxisFilter<T, Axis>>) {
            filter.apply(in, out, lines);
          } else if constexpr (Axis == Along::down) {
            filter.down(in, out, lines);
          } else {
            filter.across(in, out, lines, scratch);
          }
        },
        filter_);
  }

 private:
  // Enough cosines for the accuracy that gaussian.hpp states, out to 2 sigma and to 4 sigma.
  using Short = SlidingGaussian<T, std::same_as<T, float> ? 4 : 8>;
  using Long = SlidingGaussian<T, std::same_as<T, float> ? 6 : 13>;

  std::variant<AxisFilter<T, Axis>, Short, Long> filter_;
};

template <Real T>
class SeparableFilter {
 public:
  /// Lines or pixels in one task: few enough to stay in cache between its stages.
  static constexpr Index chunk = 384;

  explicit SeparableFilter(const SeparableStencil& stencil)
      : shape_(stencil.shape()),
        mix_(shape_.channels, stencil.channels),
        down_(stencil.rows, stencil.sigma, stencil.radius.row, shape_.cols),
        across_(stencil.cols, stencil.sigma, stencil.radius.col, shape_.rows) {}

  const AxisFilter<T, Along::down>& channel_filter() const { return mix_; }

  void smooth(Volume<T>& field) {
    require_shape(field.shape(), shape_);
    parallel_for(shape_.channels,
                 [&](Index k) { smooth_plane(field.plane(k).data(), field.plane(k).data()); });
    if (shape_.channels == 1) return;
    parallel_chunks(shape_.pixels(), chunk, [&](Index first, Index length) {
      Eigen::Map<Image<T>> copy(scratch_.local().strip.reserve(shape_.channels * length),
                                shape_.channels, length);
      copy = field.values().middleCols(first, length);
      mix_.apply({copy.data(), length}, {field.values().data() + first, shape_.pixels()}, length);
    });
  }

  /// Filters the rows and columns of one plane; `in` may be `out`.
  void smooth_plane(const T* in, T* out) {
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

 private:
  struct Scratch {
    Buffer<T> half, strip;
  };

  // The last part takes the remainder, so that none is shorter than a packet.
  static void in_parts(Index lines, const std::invocable<Index, Index> auto& body) {
    constexpr Index part = chunk / 2;
    const Index parts = std::max<Index>(lines / part, 1);
    parallel_for(parts, [&](Index i) { body(i * part, i + 1 == parts ? lines - i * part : part); });
  }

  Shape shape_;
  AxisFilter<T, Along::down> mix_;
  GaussianAxis<T, Along::down> down_;
  GaussianAxis<T, Along::across> across_;
  PerThread<Scratch> scratch_;
};

}  // namespace percept::detail
