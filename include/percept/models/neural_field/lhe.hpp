/// \file
/// The interaction of local histogram equalisation: differences between neighbours grow.
///
///     R(p) = sum over q of w(p, q) s(a(p) - a(q))
///
/// Bertalmio, Caselles, Provenzi & Rizzi (2007), in the form of Bertalmio et al. (2020).
///
/// The polynomial sigmoid is summed exactly. The clamp is summed exactly for a narrow Gaussian, on
/// a bilateral grid for a wide one (within about 0.01), and by one smoothing per grey level for
/// a Kernel that lists no Gaussians.
#pragma once

#include <percept/fast/field/gaussian_drives.hpp>
#include <percept/fast/field/levels.hpp>
#include <percept/models/neural_field/detail/pair_sums.hpp>
#include <percept/transforms/gaussian_mixture.hpp>

namespace percept::inline PERCEPT_ABI {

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
    using namespace detail;
    const bool clamp = options_.sigmoid == Sigmoid::clamp;
    if constexpr (SumOfGaussiansOf<K, T>) {
      return with_gaussians(kernel, [&](Gaussians terms) {
        return clamp ? fused_clamp_lhe<T>(terms, sigmoid_slope, shape)
                     : fused_polynomial_lhe<T>(terms, sigmoid_polynomial, shape);
      });
    } else {
      const auto sums = std::make_shared<PairSums<T, K>>(kernel, shape);
      const auto drive = [sums, clamp](const Volume<T>& a, Volume<T>& r) {
        const auto [low, high] = value_range(a);
        if (!clamp) return sums->by_powers(sigmoid_polynomial, (low + high) / 2, a, r);
        const auto s = [](const auto& difference) { return clamp_sigmoid(difference); };
        sums->by_levels(Levels<T>(low, high).values(), s, a, r);
      };
      return PreparedDrive<T>{shape, drive};
    }
  }

 private:
  LheOptions options_;
};

static_assert(InteractionOf<Lhe, float> && InteractionOf<Lhe, double>);

}  // namespace percept::inline PERCEPT_ABI
