// The definitions of gaussian_drives.hpp.
#pragma once

#include <percept/fast/field/expansion.hpp>
#include <percept/fast/field/gaussian_drives.hpp>
#include <percept/fast/field/pair_methods.hpp>
#include <percept/fast/field/terms.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// On the grid; or if it is `direct`, which only a clamp can be, by the defining sum.
template <Real T>
[[gnu::cold]] PreparedDrive<T> pair_drive(const SeparableStencil& given, const Response& s,
                                          bool direct) {
  const Shape shape = given.shape();
  const SeparableStencil other = given.transposed();
  const bool turned = better_turned<T>(given, s.slope, direct);  // Within the output's memory.
  const SeparableStencil& stencil = turned ? other : given;
  // Holding a method by pointer spares compiling a copy of it that nothing makes.
  const auto sum = direct ? std::make_shared<DirectSum<T>>(stencil, s.slope) : nullptr;
  const auto grid =
      direct ? nullptr : std::make_shared<BilateralGrid<T>>(stencil, GridAxes(stencil), s);
  PreparedDrive<T> drive{shape, {}};
  drive.whole = [=, inner = stencil.shape()](const Volume<T>& field, Volume<T>& lateral) {
    T* const out = lateral.values().data();
    if (turned) transpose_planes(field.values().data(), out, shape);
    const T* const in = turned ? out : field.values().data();
    const auto store = [&](Index k, Index row, const T* values) {
      std::copy_n(values, inner.cols, out + (k * inner.rows + row) * inner.cols);
    };
    direct ? (*sum)(in, out) : grid->run(in, store, false);
    if (turned) transpose_planes(out, out, inner);
  };
  if (direct || turned) return drive;
  drive.by_rows = [grid](const Volume<T>& field, const RowSink<T>& sink, bool resumed) {
    grid->run(field.values().data(), sink, resumed);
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
  for (const GaussianTerm& gaussian : kernel) {
    const double weight = gaussian.weight;
    if (weight == 0) continue;
    PreparedDrive<T> term = make(checked_stencils(gaussian, shape));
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
    if (grid_pays(stencil)) return pair_drive<T>(stencil, s, false);
    return low_rank_lhe<T>(smoothing_by<T>(stencil), s, shape);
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
