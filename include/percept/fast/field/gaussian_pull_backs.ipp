// The definitions of gaussian_pull_backs.hpp. With v the weights, that of LHE has two parts: an
// element's value sets its own drive, and also that of the others.
//
//     out(p) = v(p) sum over q of w(p, q) s'(a(p) - a(q))
//                 - sum over q of w(q, p) v(q) s'(a(q) - a(p))
#pragma once

#include <percept/fast/field/direct_pull_back.hpp>
#include <percept/fast/field/expansion.hpp>
#include <percept/fast/field/gaussian_pull_backs.hpp>
#include <percept/fast/field/pair_methods.hpp>
#include <percept/fast/field/terms.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// A PullBack on the values of volumes.
template <Real T>
using RawPullBack = std::function<void(const T*, const T*, T*)>;

template <Real T>
RawPullBack<T> grid_pull_back(const SeparableStencil& stencil, const Response& s) {
  GridAxes axes(stencil);
  const auto own = std::make_shared<BilateralGrid<T>>(stencil, axes, s);
  axes.y.transpose();
  axes.x.transpose();
  const auto others = std::make_shared<BilateralGrid<T>>(
      stencil.adjoint(), std::move(axes),
      Response{[s](double r) { return s(-r); }, s.height, s.slope});
  return [=, shape = stencil.shape()](const T* field, const T* weights, T* out) {
    const auto place = [&](Index k, Index row) { return (k * shape.rows + row) * shape.cols; };
    const auto store = [&](Index k, Index row, const T* slopes) {
      std::copy_n(slopes, shape.cols, out + place(k, row));
      multiply_run(weights + place(k, row), out + place(k, row), shape.cols);
    };
    const auto add = [&](Index k, Index row, const T* slopes) {
      add_scaled(slopes, T(1), out + place(k, row), shape.cols);
    };
    own->template run<true>(field, store, false);
    others->template run<true>(field, add, false, weights);
  };
}

/// That of pair_drive().
template <Real T>
PullBack<T> pair_pull_back(const SeparableStencil& given, const Response& s, bool direct) {
  const bool turned = better_turned<T>(given, s.slope, direct);
  const SeparableStencil stencil = turned ? given.transposed() : given;
  const RawPullBack<T> pull =
      direct ? RawPullBack<T>(DirectPullBack<T>(stencil, s.slope)) : grid_pull_back<T>(stencil, s);
  return [pull, turned, inner = stencil.shape(), a = Buffer<T>(), v = Buffer<T>()](
             const Volume<T>& field, const Volume<T>& weights, Volume<T>& out) mutable {
    const auto laid = [&](const Volume<T>& volume, Buffer<T>& copy) -> const T* {
      if (!turned) return volume.values().data();
      transpose_planes(volume.values().data(), copy.reserve(volume.values().size()),
                       volume.shape());
      return copy.data();
    };
    pull(laid(field, a), laid(weights, v), out.values().data());
    if (turned) transpose_planes(out.values().data(), out.values().data(), inner);
  };
}

/// The weighted sum of the pull-backs that `make(stencil)` gives for each Gaussian.
template <Real T>
PullBack<T> sum_of_pull_backs(Gaussians kernel, Shape shape,
                              const std::function<PullBack<T>(const SeparableStencil&)>& make) {
  std::vector<std::pair<T, PullBack<T>>> parts;
  for (const GaussianTerm& term : kernel) {
    if (term.weight != 0) parts.emplace_back(T(term.weight), make(checked_stencils(term, shape)));
  }
  if (parts.size() == 1 && parts[0].first == 1) return std::move(parts[0].second);
  return [parts = std::move(parts), term = Volume<T>(shape)](
             const Volume<T>& field, const Volume<T>& weights, Volume<T>& out) mutable {
    std::fill_n(out.values().data(), out.values().size(), T(0));
    for (const auto& [weight, pull] : parts) {
      pull(field, weights, term);
      add_volume(term, weight, out);
    }
  };
}

template <Real T>
PullBack<T> clamp_lhe_pull_back(Gaussians kernel, double slope, Shape shape) {
  return sum_of_pull_backs<T>(kernel, shape, [slope](const SeparableStencil& stencil) {
    return pair_pull_back<T>(stencil, clamp_response(slope), DirectSum<T>::pays(stencil, slope));
  });
}

template <Real T>
PullBack<T> lhe_pull_back(Gaussians kernel, const Response& s, Shape shape) {
  return sum_of_pull_backs<T>(kernel, shape, [&](const SeparableStencil& stencil) {
    if (grid_pays(stencil)) return pair_pull_back<T>(stencil, s, false);
    return low_rank_pull_back<T>(smoothing_by<T>(stencil), smoothing_by<T>(stencil.adjoint()), s,
                                 shape);
  });
}

template <Real T>
PullBack<T> polynomial_lhe_pull_back(Gaussians kernel, const Polynomial& s, Shape shape) {
  return sum_of_pull_backs<T>(kernel, shape, [&](const SeparableStencil& stencil) -> PullBack<T> {
    return [own = std::make_shared<FusedExpansion<T>>(stencil),
            others = std::make_shared<FusedExpansion<T>>(stencil.adjoint()), slope = derivative(s),
            part = Volume<T>(shape)](const Volume<T>& field, const Volume<T>& weights,
                                     Volume<T>& out) mutable {
      using Terms = PolynomialTerms<T, 6, true>;
      const auto [low, high] = value_range(field);
      const T centre = (low + high) / 2;
      (*own)(Terms(slope, centre), field, part);
      (*others)(Terms(slope, centre, field.values().data(), weights.values().data()), field, out);
      add_weighted(part, weights, out, T(-1));
    };
  });
}

template <Real T>
PullBack<T> wilson_cowan_pull_back(Gaussians kernel, const FiringRate<T>& slope, Shape shape) {
  const PullBack<T> spread =
      sum_of_pull_backs<T>(kernel, shape, [](const SeparableStencil& stencil) -> PullBack<T> {
        return [expand = std::make_shared<FusedExpansion<T>>(stencil.adjoint())](
                   const Volume<T>& /*field*/, const Volume<T>& weights, Volume<T>& out) {
          (*expand)([](const T* from, T* to, Index count) { std::copy_n(from, count, to); },
                    weights, out);
        };
      });
  return [=](const Volume<T>& field, const Volume<T>& weights, Volume<T>& out) {
    spread(field, weights, out);
    multiply_by_rate(slope, field, out);
  };
}

}  // namespace percept::inline PERCEPT_ABI::detail
