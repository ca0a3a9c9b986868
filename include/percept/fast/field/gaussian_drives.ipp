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

template <Real T>
[[gnu::cold]] PreparedDrive<T> clamp_drive(const SeparableStencil& given, double slope) {
  // The grid's memory follows the width, and the sum pads every row. Where that would cost more
  // than a volume, they work on the transpose, within the memory of the output.
  const Shape shape = given.shape();
  const bool direct = DirectSum<T>::pays(given);
  const auto room = direct ? DirectSum<T>::room : BilateralGrid<T>::room;
  const SeparableStencil other = given.transposed();
  const bool turned = room(given) > room(other) + double(std::max<Index>(shape.pixels(), 1 << 16));
  const SeparableStencil& stencil = turned ? other : given;
  // Holding a method by pointer spares compiling a copy of it that nothing makes.
  const auto sum = direct ? std::make_shared<DirectSum<T>>(stencil, slope) : nullptr;
  const auto grid = direct ? nullptr : std::make_shared<BilateralGrid<T>>(stencil, slope);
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
                                                std::array<double, 9> s) {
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
    (*expand)(PolynomialTerms<T, 7>(s, (low + high) / 2), field, out);
    for (Index i = 0; i < weights.values().size(); ++i) {
      double power_sum = 0;
      for (std::size_t n = s.size(); n-- > 0;)
        power_sum = power_sum * (field.values()(i) - (low + high) / 2) + s[n];
      out.values()(i) += (weights.values()(i) - 1) * T(power_sum);
    }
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
  for (std::size_t i = 0; i < kernel.size(); ++i) {
    const auto& [weight, options] = kernel[i];
    require_within("weight", weight, -1e6, 1e6);
    if (weight == 0) continue;
    PreparedDrive<T> term = make(gaussian_stencils(GaussianKernel(options).options(), shape));
    if (weight == 1 && kernel.size() == 1) return term;
    parts[i] = {T(weight), std::move(term.whole)};
  }
  return {shape, [parts = std::move(parts), term = Volume<T>(shape)](const Volume<T>& field,
                                                                     Volume<T>& out) mutable {
            std::fill_n(out.values().data(), out.values().size(), T(0));
            for (const auto& [weight, drive] : parts) {
              if (!drive) continue;
              drive(field, term);
              add_volume(term, weight, out);
            }
          }};
}

template <Real T>
PreparedDrive<T> fused_clamp_lhe(Gaussians kernel, double slope, Shape shape) {
  return sum_of_drives<T>(kernel, shape, [slope](const SeparableStencil& stencil) {
    return clamp_drive<T>(stencil, slope);
  });
}

template <Real T>
PreparedDrive<T> fused_polynomial_lhe(Gaussians kernel, std::span<const double, 9> s, Shape shape) {
  std::array<double, 9> kept{};
  std::copy(s.begin(), s.end(), kept.begin());
  return sum_of_drives<T>(kernel, shape, [&](const SeparableStencil& stencil) {
    return polynomial_drive<T>(stencil, kept);
  });
}

template <Real T>
PreparedDrive<T> fused_wilson_cowan(Gaussians kernel, double slope, Shape shape) {
  return sum_of_drives<T>(kernel, shape, [&](const SeparableStencil& stencil) -> PreparedDrive<T> {
    return {shape,
            [expand = FusedExpansion<T>(stencil), terms = WilsonCowanTerms<T>{T(slope)}](
                const Volume<T>& field, Volume<T>& out) mutable { expand(terms, field, out); }};
  });
}

}  // namespace percept::inline PERCEPT_ABI::detail
