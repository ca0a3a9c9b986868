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

#include <percept/models/neural_field/detail/lhe_drive.hpp>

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
    return detail::lhe_drive<T>(options_.sigmoid == Sigmoid::clamp, kernel, shape);
  }

 private:
  LheOptions options_;
};

static_assert(InteractionOf<Lhe, float> && InteractionOf<Lhe, double>);

}  // namespace percept
