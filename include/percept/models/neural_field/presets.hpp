/// \file
/// The four models of Bertalmio et al. (2020), each a NeuralField.
///
/// |                | Wilson-Cowan | LHE      |
/// |----------------|--------------|----------|
/// | in the plane   | wc2d()       | lhe2d()  |
/// | on orientations| wc3d()       | lhe3d()  |
#pragma once

#include <percept/models/neural_field/field.hpp>
#include <percept/models/neural_field/lhe.hpp>
#include <percept/models/neural_field/wilson_cowan.hpp>
#include <percept/transforms/cake_lift.hpp>
#include <percept/transforms/identity_lift.hpp>

namespace percept::inline PERCEPT_ABI {

/// Two readings of the paper; docs/neural-fields.md sets them side by side.
enum class FieldPreset {
  paper,      ///< The equations as printed, for any image size, in luminance units.
  published,  ///< The authors' program, which made their figures at 200 x 200.
};

/// The parameters of the paper's Table 1. The defaults are its row for simultaneous brightness.
struct FieldParameters {
  double sigma_mu = 2;                      ///< Width of the local mean, in pixels.
  double sigma_omega = 10;                  ///< Width of the lateral kernel, in pixels.
  double lambda = 0.7;                      ///< Attachment to the image.
  std::optional<double> m{};                ///< M; by default 1.4 for WC and 1 for LHE.
  Index orientations = 30;                  ///< K, for the 3D models.
  FieldPreset preset = FieldPreset::paper;  ///< Conventions.
  double dt = 0.15;                         ///< Length of a step.
  std::optional<Index> steps{};             ///< Exactly this many steps, with no early stop.
  double slope = 5;                         ///< Of the sigmoid.

  /// What a structured binding takes.
  using Bound =
      detail::Members<&FieldParameters::sigma_mu, &FieldParameters::sigma_omega,
                      &FieldParameters::lambda, &FieldParameters::m, &FieldParameters::orientations,
                      &FieldParameters::preset, &FieldParameters::dt, &FieldParameters::steps>;
};

namespace detail {

inline CakeLift preset_lift(const FieldParameters& p) {
  const bool paper = p.preset == FieldPreset::paper;
  return CakeLift({p.orientations, paper ? CakeFilters::invertible : CakeFilters::published});
}

inline Lhe preset_lhe(const FieldParameters& p) {
  return Lhe({p.preset == FieldPreset::paper ? Sigmoid::clamp : Sigmoid::polynomial, p.slope});
}

template <Lift L, Interaction I>
NeuralField<L, GaussianKernel, I> preset_field(L lift, I interaction, const FieldParameters& p) {
  require_within("sigma_omega", p.sigma_omega, 0, max_sigma);
  require_slope(p.slope);
  const bool paper = p.preset == FieldPreset::paper;
  const auto radius = paper ? GaussianRadius::four_sigma : GaussianRadius::two_sigma;
  return {lift,
          GaussianKernel({.sigma = p.sigma_omega,
                          .radius = radius,
                          .channel_border = paper ? Border::periodic : Border::replicate}),
          interaction,
          {.mean = {.sigma = p.sigma_mu, .radius = radius},
           .lambda = p.lambda,
           .m = p.m.value_or(std::same_as<I, WilsonCowan> ? 1.4 : 1),
           .stepping = {.dt = p.dt,
                        .stop_on = paper ? StopOn::state : StopOn::column_sums,
                        .steps = p.steps,
                        .tolerance_dt = FieldParameters().dt},
           .rescale = !paper}};
}

}  // namespace detail

/// Wilson-Cowan dynamics in the image plane.
inline NeuralField<IdentityLift, GaussianKernel, WilsonCowan> wc2d(const FieldParameters& p = {}) {
  return detail::preset_field(IdentityLift{}, WilsonCowan{p.slope}, p);
}

/// Local histogram equalisation in the image plane.
inline NeuralField<IdentityLift, GaussianKernel, Lhe> lhe2d(const FieldParameters& p = {}) {
  return detail::preset_field(IdentityLift{}, detail::preset_lhe(p), p);
}

/// Wilson-Cowan dynamics on positions and orientations.
inline NeuralField<CakeLift, GaussianKernel, WilsonCowan> wc3d(const FieldParameters& p = {}) {
  return detail::preset_field(detail::preset_lift(p), WilsonCowan{p.slope}, p);
}

/// Local histogram equalisation on positions and orientations.
inline NeuralField<CakeLift, GaussianKernel, Lhe> lhe3d(const FieldParameters& p = {}) {
  return detail::preset_field(detail::preset_lift(p), detail::preset_lhe(p), p);
}

static_assert(Model<decltype(wc2d())> && Model<decltype(lhe3d())>);

}  // namespace percept::inline PERCEPT_ABI
