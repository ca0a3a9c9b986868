/// \file
/// The interaction of local histogram equalisation: differences between neighbours grow.
///
///     R(p) = sum over q of w(p, q) s(a(p) - a(q))
///
/// Bertalmio, Caselles, Provenzi & Rizzi (2007), in the form of Bertalmio et al. (2020).
///
/// The polynomial sigmoid is summed exactly. The clamp is summed exactly for a narrow Gaussian, on
/// a bilateral grid for a wide one (within about 0.01), and by one smoothing per grey level for
/// any other Kernel.
#pragma once

#include <functional>
#include <memory>
#include <percept/models/neural_field/detail/direct_sum.hpp>
#include <percept/transforms/gaussian_mixture.hpp>

namespace percept {

/// The function s of the LHE interaction.
enum class Sigmoid {
  clamp,  ///< clamp(5 r, -1, 1), as printed in the paper.
  /// The seventh-degree fit of the authors' program. It reverses beyond |r| = 1, so do not pair it
  /// with CakeFilters::invertible, whose channels leave [0, 1].
  polynomial,
};

/// Options of Lhe.
struct LheOptions {
  Sigmoid sigmoid = Sigmoid::clamp;  ///< The response to a difference.
};

namespace detail {

template <Real T>
using Drive = std::function<void(const Volume<T>&, Volume<T>&)>;

/// Holding the method by pointer spares compiling a copy of it that nothing makes.
template <Real T, std::constructible_from<SeparableStencil> Method>
Drive<T> shared_drive(const SeparableStencil& stencil) {
  return [method = std::make_shared<Method>(stencil)](const Volume<T>& field, Volume<T>& out) {
    (*method)(field, out);
  };
}

template <Real T, Index Lowest, class Expand, KernelOf<T> K>
Drive<T> polynomial_drive(const K& kernel, Shape shape) {
  return
      [expand = std::make_shared<Expand>(kernel, shape)](const Volume<T>& field, Volume<T>& out) {
        const auto [low, high] = value_range(field);
        (*expand)(PolynomialTerms<T, 7, Lowest>(sigmoid_polynomial, (low + high) / 2), field, out);
      };
}

template <Real T, KernelOf<T> K>
Drive<T> lhe_drive(Sigmoid sigmoid, const K& kernel, Shape shape) {
  if constexpr (std::same_as<K, GaussianKernel>) {
    const GaussianOptions& options = kernel.options();
    if (sigmoid == Sigmoid::clamp) {
      const SeparableStencil stencil = gaussian_stencils(options, shape);
      if (DirectSum<T>::pays(stencil)) return shared_drive<T, DirectSum<T>>(stencil);
      return shared_drive<T, BilateralGrid<T>>(stencil);
    }
    if (options.border != Border::zero && options.channel_border != Border::zero) {
      return polynomial_drive<T, 1, FusedExpansion<T>>(kernel, shape);
    }
  } else if (sigmoid == Sigmoid::clamp) {
    const auto expansion = std::make_shared<PlainExpansion<T, K>>(kernel, shape);
    return [expansion](const Volume<T>& field, Volume<T>& out) {
      const auto [low, high] = value_range(field);
      const auto s = [](const auto& r) { return clamp_sigmoid(r); };
      sum_by_levels(*expansion, Levels<T>(low, high).values(), s, field, out);
    };
  }
  return polynomial_drive<T, 0, PlainExpansion<T, K>>(kernel, shape);
}

/// The drive is linear in the kernel, so each Gaussian keeps its own fast path.
template <Real T>
Drive<T> lhe_drive(Sigmoid sigmoid, const GaussianMixture& mixture, Shape shape) {
  std::vector<std::pair<T, Drive<T>>> parts;
  for (const auto& [weight, kernel] : mixture.parts()) {
    if (weight != 0) parts.emplace_back(T(weight), lhe_drive<T>(sigmoid, kernel, shape));
  }
  return [parts = std::move(parts), part = Volume<T>(shape)](const Volume<T>& field,
                                                             Volume<T>& out) mutable {
    out.values().setZero();
    for (const auto& [weight, drive] : parts) {
      drive(field, part);
      out.values() += weight * part.values();
    }
  };
}

}  // namespace detail

/// An Interaction that descends an energy; see lhe_energy().
class Lhe {
 public:
  /// By default, the paper's sigmoid.
  explicit Lhe(LheOptions options = {}) : options_(options) {}

  /// The options it was made with.
  const LheOptions& options() const { return options_; }

  /// R for `field`.
  template <Real T, KernelOf<T> K>
  Volume<T> drive(const K& kernel, const Volume<T>& field) const {
    return detail::drive_once(*this, kernel, field);
  }

  /// A function `(field, out)` that reuses its memory, for finite fields. `kernel` must outlive it.
  template <Real T, KernelOf<T> K>
  auto prepare(const K& kernel, Shape shape) const {
    return [shape, drive = detail::lhe_drive<T>(options_.sigmoid, kernel, shape)](
               const Volume<T>& field, Volume<T>& out) {
      detail::require_shapes(field, out, shape);
      drive(field, out);
    };
  }

 private:
  LheOptions options_;
};

static_assert(InteractionOf<Lhe, float> && InteractionOf<Lhe, double>);

}  // namespace percept
