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

#include <optional>
#include <percept/models/neural_field/detail/direct_sum.hpp>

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

template <Real T, KernelOf<T> K>
class LheDrive {
  static constexpr bool gaussian = std::same_as<K, GaussianKernel>;

 public:
  LheDrive(Sigmoid sigmoid, const K& kernel, Shape shape) : sigmoid_(sigmoid), shape_(shape) {
    if constexpr (gaussian) {
      const GaussianOptions& options = kernel.options();
      unit_sum_ = options.border != Border::zero && options.channel_border != Border::zero;
      if (sigmoid == Sigmoid::clamp) {
        const SeparableStencil stencil = gaussian_stencils<T>(options, shape);
        if (DirectSum<T>::pays(stencil)) {
          direct_.emplace(stencil);
        } else {
          grid_.emplace(stencil);
        }
        return;
      }
    }
    expansion_.emplace(kernel, shape);
  }

  void operator()(const Volume<T>& field, Volume<T>& out) {
    require_shapes(field, out, shape_);
    if constexpr (gaussian) {
      if (direct_) return (*direct_)(field, out);
      if (grid_) return (*grid_)(field, out);
    }
    if (expansion_) expand(*expansion_, field, out);
  }

 private:
  void expand(Expansion<T, K>& expansion, const Volume<T>& field, Volume<T>& out) const {
    const auto [low, high] = value_range(field);
    if (sigmoid_ == Sigmoid::polynomial) {
      expansion(PolynomialTerms<T>(sigmoid_polynomial, (low + high) / 2, unit_sum_), field, out);
    } else if constexpr (!gaussian) {
      const Levels<T> levels(low, high);
      const auto s = [](const auto& r) { return clamp_sigmoid(r); };
      expansion(LevelTerms<T, Levels<T>, decltype(s)>{levels, s}, field, out);
    }
  }

  Sigmoid sigmoid_;
  Shape shape_;
  bool unit_sum_ = false;
  std::optional<DirectSum<T>> direct_;
  std::optional<BilateralGrid<T>> grid_;
  std::optional<Expansion<T, K>> expansion_;
};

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
  detail::LheDrive<T, K> prepare(const K& kernel, Shape shape) const {
    return {options_.sigmoid, kernel, shape};
  }

 private:
  LheOptions options_;
};

static_assert(InteractionOf<Lhe, float> && InteractionOf<Lhe, double>);

}  // namespace percept
