/// \file
/// The interaction of local histogram equalisation: differences between neighbours grow.
///
///     R(p) = sum over q of w(p, q) s(a(p) - a(q))
///
/// Bertalmio, Caselles, Provenzi & Rizzi (2007), in the form of Bertalmio et al. (2020).
///
/// The polynomial sigmoid is summed exactly, and so is the clamp for a narrow Gaussian. A wide
/// Gaussian takes a bilateral grid, and any other Kernel a low-rank expansion of s(a - b). Both are
/// within about 0.01; docs/neural-fields.md has the figures.
#pragma once

#include <percept/core/detail/bindings.hpp>
#include <percept/fast/field/gaussian_pull_backs.hpp>
#include <percept/fast/field/levels.hpp>
#include <percept/models/neural_field/detail/pair_sums.hpp>
#include <percept/models/neural_field/detail/sigmoids.hpp>
#include <percept/transforms/gaussian_mixture.hpp>

namespace percept::inline PERCEPT_ABI {

/// The function s of the LHE interaction.
enum class Sigmoid {
  clamp,  ///< clamp(slope r, -1, 1), as printed in the paper.
  /// The seventh-degree fit of the authors' program. It reverses beyond |r| = 1, so do not pair it
  /// with CakeFilters::invertible, whose channels leave [0, 1].
  polynomial,
};

/// Options of Lhe.
struct LheOptions {
  Sigmoid sigmoid = Sigmoid::clamp;  ///< The response to a difference.
  double slope = 5;                  ///< Of the clamp, up to 100. The polynomial follows it.

  /// What a structured binding takes.
  using Bound = detail::Members<&LheOptions::sigmoid>;
};

/// An Interaction that descends an energy; see lhe_energy().
class Lhe {
 public:
  /// By default, the paper's sigmoid. \throws InvalidArgument if the slope is out of range.
  explicit Lhe(LheOptions options = {}) : options_(options) {
    detail::require_slope(options.slope);
  }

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
    using namespace detail;
    const bool clamp = options_.sigmoid == Sigmoid::clamp;
    const double slope = options_.slope;
    if constexpr (SumOfGaussiansOf<K, T>) {
      return with_gaussians(kernel, [&](Gaussians terms) {
        return clamp ? fused_clamp_lhe<T>(terms, slope, shape)
                     : fused_polynomial_lhe<T>(terms, sigmoid_polynomial(slope), shape);
      });
    } else {
      if (clamp)
        return low_rank_lhe<T>(smoothing_of<T>(kernel, shape), clamp_response(slope), shape);
      const auto drive = [sums = std::make_shared<PairSums<T, K>>(kernel, shape),
                          s = sigmoid_polynomial(slope)](const Volume<T>& a, Volume<T>& r) {
        const auto [low, high] = value_range(a);
        sums->by_powers(s, (low + high) / 2, a, r);
      };
      return PreparedDrive<T>{shape, drive};
    }
  }

  /// The gradient of sum(weights * drive(kernel, field)) with respect to the field.
  template <Real T, KernelOf<T> K>
  Volume<T> pull_back(const K& kernel, const Volume<T>& field, const Volume<T>& weights) const {
    return detail::pull_back_once(*this, kernel, field, weights);
  }

  /// A function `(field, weights, out)` that reuses its memory. `kernel` must outlive it.
  template <Real T, KernelOf<T> K>
  auto prepare_pull_back(const K& kernel, Shape shape) const {
    using namespace detail;
    const bool clamp = options_.sigmoid == Sigmoid::clamp;
    const double slope = options_.slope;
    if constexpr (SumOfGaussiansOf<K, T>) {
      return held_to(shape, with_gaussians(kernel, [&](Gaussians terms) {
                       return clamp ? clamp_lhe_pull_back<T>(terms, slope, shape)
                                    : polynomial_lhe_pull_back<T>(terms, sigmoid_polynomial(slope),
                                                                  shape);
                     }));
    } else {
      return held_to(shape, clamp
                                ? low_rank_pull_back<T>(smoothing_of<T>(kernel, shape),
                                                        adjoint_of<T>(kernel, shape),
                                                        clamp_response(slope), shape)
                                : pull_back_by_powers<T>(kernel, sigmoid_polynomial(slope), shape));
    }
  }

 private:
  LheOptions options_;
};

static_assert(InteractionOf<Lhe, float> && InteractionOf<Lhe, double>);

/// The same Interaction with a function s of your own, such as
/// `LheWith([](double r) { return std::tanh(5 * r); })`.
///
/// s is sampled, more finely the steeper it is on [-1, 1], so its own cost does not matter. It need
/// be neither odd nor bounded. Detail finer than 1/800, such as a step, is rounded off.
template <ScalarFunction S>
class LheWith {
 public:
  /// Keeps a copy of `s`.
  explicit LheWith(S s) : s_(std::move(s)) {}

  /// R for `field`. \throws InvalidArgument where s is not finite.
  template <Real T, KernelOf<T> K>
  Volume<T> drive(const K& kernel, const Volume<T>& field) const {
    return detail::drive_once(*this, kernel, field);
  }

  /// As Lhe::prepare().
  template <Real T, KernelOf<T> K>
  auto prepare(const K& kernel, Shape shape) const {
    using namespace detail;
    const Response s = response_of<T>(s_);
    if constexpr (SumOfGaussiansOf<K, T>) {
      return with_gaussians(kernel, [&](Gaussians terms) { return fused_lhe<T>(terms, s, shape); });
    } else {
      return low_rank_lhe<T>(smoothing_of<T>(kernel, shape), s, shape);
    }
  }

  /// The gradient of sum(weights * drive(kernel, field)) with respect to the field.
  template <Real T, KernelOf<T> K>
  Volume<T> pull_back(const K& kernel, const Volume<T>& field, const Volume<T>& weights) const {
    return detail::pull_back_once(*this, kernel, field, weights);
  }

  /// A function `(field, weights, out)` that reuses its memory. `kernel` must outlive it.
  template <Real T, KernelOf<T> K>
  auto prepare_pull_back(const K& kernel, Shape shape) const {
    using namespace detail;
    const Response s = response_of<T>(s_);
    if constexpr (SumOfGaussiansOf<K, T>) {
      return held_to(shape, with_gaussians(kernel, [&](Gaussians terms) {
                       return lhe_pull_back<T>(terms, s, shape);
                     }));
    } else {
      return held_to(shape, low_rank_pull_back<T>(smoothing_of<T>(kernel, shape),
                                                  adjoint_of<T>(kernel, shape), s, shape));
    }
  }

 private:
  detail::SharedFunction<S> s_;
};

}  // namespace percept::inline PERCEPT_ABI
