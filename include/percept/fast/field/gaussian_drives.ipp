// The definitions of gaussian_drives.hpp.
#pragma once

#include <percept/fast/field/bilateral_grid.hpp>
#include <percept/fast/field/direct_sum.hpp>
#include <percept/fast/field/expansion.hpp>
#include <percept/fast/field/gaussian_drives.hpp>
#include <percept/fast/field/terms.hpp>

namespace percept::inline PERCEPT_ABI::detail {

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

/// On the grid; or if it is `direct`, which only a clamp can be, by the defining sum.
template <Real T>
[[gnu::cold]] PreparedDrive<T> pair_drive(const SeparableStencil& given, const Response& s,
                                          bool direct) {
  // The grid's memory follows the width, and the sum pads every row. Where that would cost more
  // than a volume, they work on the transpose, within the memory of the output.
  const Shape shape = given.shape();
  const auto room = [&](const SeparableStencil& way) {
    return direct ? DirectSum<T>::room(way) : BilateralGrid<T>::room(way, s.slope);
  };
  const SeparableStencil other = given.transposed();
  const bool turned = room(given) > room(other) + double(std::max<Index>(shape.pixels(), 1 << 16));
  const SeparableStencil& stencil = turned ? other : given;
  // Holding a method by pointer spares compiling a copy of it that nothing makes.
  const auto sum = direct ? std::make_shared<DirectSum<T>>(stencil, s.slope) : nullptr;
  const auto grid = direct ? nullptr : std::make_shared<BilateralGrid<T>>(stencil, s);
  PreparedDrive<T> drive{shape, {}};
  drive.whole = [=, inner = stencil.shape()](const Volume<T>& field, Volume<T>& lateral) {
    T* const out = lateral.values().data();
    if (turned) transpose_planes(field.values().data(), out, shape);
    const T* const in = turned ? out : field.values().data();
    const auto store = [&](Index k, Index row, const T* values) {
      std::copy_n(values, inner.cols, out + (k * inner.rows + row) * inner.cols);
    };
    direct ? (*sum)(in, out) : (*grid)(in, store, false);
    if (turned) transpose_planes(out, out, inner);
  };
  if (direct || turned) return drive;
  drive.by_rows = [grid](const Volume<T>& field, const RowSink<T>& sink, bool resumed) {
    (*grid)(field.values().data(), sink, resumed);
  };
  return drive;
}

template <Real T>
[[gnu::cold]] PreparedDrive<T> polynomial_drive(const SeparableStencil& stencil,
                                                const Polynomial& s) {
  const auto expand = std::make_shared<FusedExpansion<T>>(stencil);
  // That takes the weights to sum to 1. What a zero border lacks belongs to the zeroth power.
  Volume<T> weights;
  if (stencil.rows.border() == Border::zero || stencil.channels.border() == Border::zero) {
    weights = Volume<T>(stencil.shape());
    std::fill_n(weights.values().data(), weights.values().size(), T(1));
    expand->filter().smooth(weights);
  }
  auto drive = [expand, weights = std::move(weights), s](const Volume<T>& field, Volume<T>& out) {
    const auto [low, high] = value_range(field);
    const T centre = (low + high) / 2;
    (*expand)(PolynomialTerms<T, 7>(s, centre), field, out);
    for (Index i = 0; i < weights.values().size(); ++i)
      out.values()(i) += (weights.values()(i) - 1) * T(evaluate(s, field.values()(i) - centre));
  };
  return {stencil.shape(), std::move(drive)};
}

/// The weighted sum of the drives that `make(stencil)` gives for each Gaussian.
template <Real T>
[[gnu::cold]] PreparedDrive<T> sum_of_drives(
    Gaussians kernel, Shape shape,
    const std::function<PreparedDrive<T>(const SeparableStencil&)>& make) {
  struct Part {
    T weight;
    Drive<T> drive;
  };
  std::vector<Part> parts(kernel.size());
  std::size_t count = 0;
  for (const auto& [weight, options] : kernel) {
    require_within("weight", weight, -1e6, 1e6);
    if (weight == 0) continue;
    PreparedDrive<T> term = make(gaussian_stencils(GaussianKernel(options).options(), shape));
    if (weight == 1 && kernel.size() == 1) return term;
    parts[count++] = {T(weight), std::move(term.whole)};
  }
  parts.erase(parts.begin() + Index(count), parts.end());
  return {shape, [parts = std::move(parts), term = Volume<T>(shape)](const Volume<T>& field,
                                                                     Volume<T>& out) mutable {
            std::fill_n(out.values().data(), out.values().size(), T(0));
            for (const auto& [weight, drive] : parts) {
              drive(field, term);
              add_volume(term, weight, out);
            }
          }};
}

template <Real T>
PreparedDrive<T> fused_clamp_lhe(Gaussians kernel, double slope, Shape shape) {
  return sum_of_drives<T>(kernel, shape, [slope](const SeparableStencil& stencil) {
    return pair_drive<T>(stencil, clamp_response(slope), DirectSum<T>::pays(stencil, slope));
  });
}

template <Real T>
PreparedDrive<T> fused_lhe(Gaussians kernel, const Response& s, Shape shape) {
  return sum_of_drives<T>(kernel, shape, [&](const SeparableStencil& stencil) {
    // The grid's nodes are about a sigma apart, so it saves little on a narrow Gaussian.
    if (stencil.sigma >= 3) return pair_drive<T>(stencil, s, false);
    const auto filter = std::make_shared<SeparableFilter<T>>(stencil);
    return low_rank_lhe<T>([filter](Volume<T>& field) { filter->smooth(field); }, s, shape);
  });
}

template <Real T>
PreparedDrive<T> fused_polynomial_lhe(Gaussians kernel, const Polynomial& s, Shape shape) {
  return sum_of_drives<T>(kernel, shape, [&](const SeparableStencil& stencil) {
    return polynomial_drive<T>(stencil, s);
  });
}

template <Real T>
PreparedDrive<T> fused_wilson_cowan(Gaussians kernel, const FiringRate<T>& fire, Shape shape) {
  return sum_of_drives<T>(kernel, shape, [&](const SeparableStencil& stencil) -> PreparedDrive<T> {
    return {shape,
            [expand = FusedExpansion<T>(stencil), fire](
                const Volume<T>& field, Volume<T>& out) mutable { expand(fire, field, out); }};
  });
}

}  // namespace percept::inline PERCEPT_ABI::detail
