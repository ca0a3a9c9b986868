// How the LHE drive of one Gaussian is summed. Its pull-back must choose the same way.
#pragma once

#include <percept/fast/field/bilateral_grid.hpp>
#include <percept/fast/field/direct_sum.hpp>
#include <percept/fast/field/gaussian_drives.hpp>

namespace percept::inline PERCEPT_ABI::detail {

[[gnu::cold]] inline SeparableStencil checked_stencils(const GaussianTerm& term, Shape shape) {
  require_within("weight", term.weight, -1e6, 1e6);
  return gaussian_stencils(GaussianKernel(term.options).options(), shape);
}

template <Real T>
Smoothing<T> smoothing_by(const SeparableStencil& stencil) {
  return [filter = std::make_shared<SeparableFilter<T>>(stencil)](Volume<T>& field) {
    filter->smooth(field);
  };
}

/// Transposes each of the planes at `in`, which have `shape`, to `out`. They may be the same.
template <Real T>
void transpose_planes(const T* in, T* out, Shape shape) {
  PerThread<Buffer<T>> copies;
  parallel_for(shape.channels, [&](Index k) {
    const T* from = in + k * shape.pixels();
    if (in == out) {
      T* const copy = copies.local().reserve(shape.pixels());
      std::copy_n(from, shape.pixels(), copy);
      from = copy;
    }
    transpose<T>({from, shape.cols}, {out + k * shape.pixels(), shape.rows}, shape.rows,
                 shape.cols);
  });
}

/// The grid's memory follows the width, and the `direct` sum pads every row. Where that would cost
/// more than a volume, they work on the transpose.
template <Real T>
[[gnu::cold]] bool better_turned(const SeparableStencil& given, double slope, bool direct) {
  const auto room = [&](const SeparableStencil& way) {
    return direct ? DirectSum<T>::room(way) : BilateralGrid<T>::room(way, slope);
  };
  return room(given) >
         room(given.transposed()) + double(std::max<Index>(given.shape().pixels(), 1 << 16));
}

/// The grid's nodes are about a sigma apart, so it saves little on a narrow Gaussian.
inline bool grid_pays(const SeparableStencil& stencil) { return stencil.sigma >= 3; }

}  // namespace percept::inline PERCEPT_ABI::detail
