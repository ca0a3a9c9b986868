// A Gaussian as three filters, along the channels, rows and columns of a volume.
#pragma once

#include <percept/core/parallel.hpp>
#include <percept/core/volume.hpp>
#include <percept/fast/filters/sliding_gaussian.hpp>

namespace percept::inline PERCEPT_ABI::detail {

struct SeparableStencil {
  Stencil channels;
  Stencil rows;
  Stencil cols;
  double sigma;  ///< Along rows and columns.
  Pixel radius;  ///< Likewise, before the taps were folded.

  Shape shape() const { return {channels.size(), rows.size(), cols.size()}; }
  SeparableStencil transposed() const {
    return {channels, cols, rows, sigma, {radius.col, radius.row}};
  }
  SeparableStencil adjoint() const {
    return {channels.adjoint(), rows.adjoint(), cols.adjoint(), sigma, radius};
  }
};

/// The Gaussian along one image axis, by whichever method takes fewer operations.
template <Real T, Along Axis>
class GaussianAxis {
 public:
  GaussianAxis(const Stencil& stencil, double sigma, Index radius, Index lines);

  /// Going down, the row after the last of `in` must hold zeros.
  void apply(Strided<const T> in, Strided<T> out, Index lines, Buffer<T>& scratch) const;

 private:
  bool slides_;
  /// The adjoint of a replicated border is a zero border, but for the two outermost outputs. Where
  /// it slides, these are their weights, from the first input and up to the last.
  List<T> ends_[2];
  Index size_;
  AxisFilter<T, Axis> direct_;
  SlidingGaussian<T> sliding_;
};

template <Real T>
class SeparableFilter {
 public:
  /// Lines or pixels in one task: few enough to stay in cache between its stages.
  static constexpr Index chunk = 384;

  explicit SeparableFilter(const SeparableStencil& stencil);

  const AxisFilter<T, Along::down>& channel_filter() const { return mix_; }

  void smooth(Volume<T>& field);

  /// Filters the rows and columns of one plane; `in` may be `out`.
  void smooth_plane(const T* in, T* out);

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

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/fast/filters/separable.ipp>
#endif
