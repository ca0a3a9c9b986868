/// \file
/// The parameters of the appearance model. The defaults were fitted to measurements on people.
#pragma once

#include <percept/core/fit_range.hpp>

namespace percept::inline PERCEPT_ABI {

/// The image's resolution, and the model's 20 parameters. Lengths are in degrees, and steps in the
/// units of l; see models/appearance.hpp for the symbols.
struct AppearanceOptions {
  double ppd = 32;  ///< Pixels per degree.

  double offset = 0.3323;  ///< Added to the light, in units of the mean luminance, before the log.
  double blur = 0.012;     ///< Sigma of the blur of luminance.

  double local = 0.6804;        ///< Sigma of the narrow part of the surround.
  double surround = 4.8;        ///< Sigma of its wide part, and of a line of rivals along it.
  double local_share = 0.3343;  ///< The weight of the narrow part.
  double adaptation = 0.1406;   ///< The weight of luminance contrast that grows without limit.
  double crispening = 0.529;    ///< The weight of contrast that saturates.
  double knee = 0.08;           ///< The step at which it begins to.
  double bias = 0.1402;         ///< How far below the surround's luminance it is steepest.

  double frequency = 3.252;    ///< The centre of the band that finds edges, in cycles per degree.
  double collinear = 0.704;    ///< The weight of rivals in line with an edge.
  double texture = 0.5167;     ///< The weight of rivals of both polarities around it.
  double assimilation = 0.85;  ///< The share of its step that a beaten edge loses.
  double faint = 0.04554;      ///< Edges with less of their rivals' energy are left alone.
  double reach = 4.948;        ///< How far that loss spreads, and texture acts.
  double grating = 3.1;        ///< How much a faint grating favours the edges that cut across it.
  double ceiling = 0.07675;    ///< The step at which a grating stops being faint.

  double red_green = 35.3;       ///< The weight of that axis against luminance.
  double blue_yellow = 1.72;     ///< The same for the other.
  double colour_blur = 0.04521;  ///< Sigma of the blur of both.

  /// The parameters that were fitted to grey images. The starts and the limits were chosen with the
  /// trials, other figures and photographs in view.
  static std::vector<FitRange> fit_ranges() {
    return {{"offset", 0.1, 0.9, 0.3},        {"local", 0.5, 2, 0.7},
            {"surround", 4.8, 9, 5},          {"local-share", 0.1, 0.6, 0.3},
            {"adaptation", 0.05, 0.15, 0.14}, {"crispening", 0.2, 0.55, 0.5},
            {"knee", 0.08, 0.3, 0.09},        {"bias", 0, 0.25, 0.13},
            {"frequency", 2.5, 4, 3.2},       {"collinear", 0.3, 0.72, 0.68},
            {"texture", 0.3, 1.2, 0.55},      {"assimilation", 0.3, 0.85, 0.85},
            {"faint", 0.035, 0.3, 0.04},      {"reach", 4.8, 8, 5.2},
            {"grating", 1, 3.1, 3},           {"ceiling", 0.05, 0.08, 0.075}};
  }
  /// A copy with `values` for those.
  AppearanceOptions with_fitted(const std::vector<double>& values) const {
    AppearanceOptions p = *this;
    detail::assign_fitted(
        values, {&p.offset, &p.local, &p.surround, &p.local_share, &p.adaptation, &p.crispening,
                 &p.knee, &p.bias, &p.frequency, &p.collinear, &p.texture, &p.assimilation,
                 &p.faint, &p.reach, &p.grating, &p.ceiling});
    return p;
  }

  /// The parameters that were then fitted to colours. No grey image depends on them.
  static std::vector<FitRange> colour_fit_ranges() {
    return {{"red-green", 4, 40, 25}, {"blue-yellow", 1, 10, 3}, {"colour-blur", 0.02, 0.1, 0.04}};
  }
  /// A copy with `values` for those.
  AppearanceOptions with_fitted_colour(const std::vector<double>& values) const {
    AppearanceOptions p = *this;
    detail::assign_fitted(values, {&p.red_green, &p.blue_yellow, &p.colour_blur});
    return p;
  }
};

namespace detail {

inline const AppearanceOptions& checked(const AppearanceOptions& options) {
  require_within("ppd", options.ppd, 0.5, 1e4);
  require_within("offset", options.offset, 1e-2, 100);
  require_within("blur", options.blur, 0, 10);
  require_within("local", options.local, 0, 100);
  require_within("surround", options.surround, 0.2, 100);
  require_within("local_share", options.local_share, 0, 1);
  require_within("adaptation", options.adaptation, 0, 10);
  require_within("crispening", options.crispening, 0, 10);
  require_within("knee", options.knee, 1e-2, 100);
  require_within("bias", options.bias, 0, 10);
  require_within("frequency", options.frequency, 0.5, 4);
  require_within("collinear", options.collinear, 0, 10);
  require_within("texture", options.texture, 0, 10);
  require_within("assimilation", options.assimilation, 0, 10);
  require_within("faint", options.faint, 0, 100);
  require_within("reach", options.reach, 0.01, 100);
  require_within("grating", options.grating, 0, 100);
  require_within("ceiling", options.ceiling, 1e-3, 100);
  require_within("red_green", options.red_green, 1e-2, 100);
  require_within("blue_yellow", options.blue_yellow, 1e-2, 100);
  require_within("colour_blur", options.colour_blur, 0, 10);
  return options;
}

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI
