/// \file
/// LHE fields with one set of parameters, in degrees, for every illusion. The lateral kernel is a
/// sum of three Gaussians, and in 3D each orientation interacts only with itself.
///
/// The values are what `percept fit` finds on the battery; docs/scoring.md gives their record.
#pragma once

#include <percept/core/fit_range.hpp>
#include <percept/models/neural_field/presets.hpp>

namespace percept::inline PERCEPT_ABI {

/// Parameters of the general LHE fields.
struct GeneralParameters {
  double ppd = 32;                          ///< Pixels per degree.
  double mean_width = 0.25;                 ///< sigma_mu, in degrees.
  std::array<double, 3> widths{0.5, 2, 8};  ///< The kernel's sigmas, in degrees.
  std::array<double, 3> weights{1, 1, 1};   ///< Their weights; a negative one assimilates.
  double lambda = 0.7;                      ///< Attachment to the image.
  double m = 1;                             ///< M
  Index orientations = 12;                  ///< K, in 3D.
  double dt = 0.25;                         ///< Length of a step.
  Index steps = 3;                          ///< Always this many.
  double slope = 5;                         ///< Of the sigmoid.

  /// What a structured binding takes.
  using Bound = detail::Members<
      &GeneralParameters::ppd, &GeneralParameters::mean_width, &GeneralParameters::widths,
      &GeneralParameters::weights, &GeneralParameters::lambda, &GeneralParameters::m,
      &GeneralParameters::orientations, &GeneralParameters::dt, &GeneralParameters::steps>;

  /// The fit for general_lhe2d().
  static GeneralParameters fitted_2d(double ppd = 32) {
    return {.ppd = ppd, .mean_width = 0.07154, .weights = {0.176, -0.04971, 3.1}};
  }
  /// The fit for general_lhe3d().
  static GeneralParameters fitted_3d(double ppd = 32) {
    return {.ppd = ppd, .mean_width = 0.2203, .weights = {0.6862, 2.278, -0.372}};
  }

  /// The parameters that were fitted. The starts are round numbers, since the fitted values
  /// have seen every family of figures.
  static std::vector<FitRange> fit_ranges() {
    return {{"mean-width", 0.03125, 2, 0.25},
            {"weight1", -2, 4, 1},
            {"weight2", -2, 4, 1},
            {"weight3", -2, 4, 1}};
  }
  /// A copy with `values` for those.
  GeneralParameters with_fitted(const std::vector<double>& values) const {
    GeneralParameters p = *this;
    detail::assign_fitted(values, {&p.mean_width, &p.weights[0], &p.weights[1], &p.weights[2]});
    return p;
  }
};

namespace detail {

template <Lift L>
NeuralField<L, GaussianMixture, Lhe> general_field(L lift, const GeneralParameters& p) {
  require_within("ppd", p.ppd, 0.1, 1000);
  require_within("mean_width", p.mean_width, 0, 1000);
  std::vector<GaussianMixture::Part> parts;
  for (std::size_t i = 0; i < p.widths.size(); ++i) {
    require_within("width", p.widths[i], 0, 1000);
    parts.push_back(
        {p.weights[i], GaussianKernel({.sigma = p.widths[i] * p.ppd, .channel_sigma = 0})});
  }
  return {lift,
          GaussianMixture(parts),
          Lhe({.slope = p.slope}),
          {.mean = {.sigma = p.mean_width * p.ppd},
           .lambda = p.lambda,
           .m = p.m,
           .stepping = {.dt = p.dt, .steps = p.steps, .tolerance_dt = FieldParameters().dt}}};
}

}  // namespace detail

/// The general field in the image plane.
inline NeuralField<IdentityLift, GaussianMixture, Lhe> general_lhe2d(
    const GeneralParameters& p = GeneralParameters::fitted_2d()) {
  return detail::general_field(IdentityLift{}, p);
}

/// The general field on positions and orientations.
inline NeuralField<CakeLift, GaussianMixture, Lhe> general_lhe3d(
    const GeneralParameters& p = GeneralParameters::fitted_3d()) {
  return detail::general_field(CakeLift({.orientations = p.orientations}), p);
}

}  // namespace percept::inline PERCEPT_ABI
