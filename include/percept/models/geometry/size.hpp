/// \file
/// Size illusions. Units of size rho_i around a target of size rho_0 give the activity
///
///     a(x) = sum over i of (rho_i / rho_0 - 1)
///                          mean over x' in unit i of exp(-|x - x'| / (L rho_0)),
///
/// and space is strained by -(g a / 2) Id. Perceived over true diameter is 1 - (g / 4) times the
/// mean of a on the target.
///
/// A repaired form of Franceschiello, Sarti & Citti (2019); docs/size-and-orientation.md lists the
/// departures. The gain g is chosen, not fitted to observers; surround.hpp has the preset that is.
#pragma once

#include <percept/figures/figure.hpp>
#include <percept/figures/scale.hpp>
#include <percept/models/geometry/deformation.hpp>
#include <percept/models/geometry/surround.hpp>
#include <percept/transforms/exponential.hpp>

namespace percept::inline PERCEPT_ABI {

/// How a unit's size is measured.
enum class SizeMethod {
  distance,   ///< scales_by_distance()
  laplacian,  ///< scales_by_laplacian()
};

/// Options of SizeIllusion.
struct SizeOptions {
  /// A pixel in each target; by default the central_discs(), or else the centre. With several, each
  /// has its own activity, and governs the part of the image that is nearest to it.
  std::vector<Pixel> targets{};
  double gain = 0.2;                         ///< g
  double reach = 1;                          ///< L, in target sizes.
  SizeMethod method = SizeMethod::distance;  ///< How sizes are measured.
  UnitOptions units{};                       ///< How units are found.
  Domain domain = Domain::open;              ///< Where the displacement is fitted.
  /// Take the perceptual_units() of the grey image as they are, and not through read_figure().
  bool literal_units = false;
  /// The preset fitted to people. It takes the place of `gain` and `reach`, and `method` then
  /// affects only SizeResult::scales.
  std::optional<GeneralSize> general{};
};

/// What SizeIllusion returns.
template <Real T>
struct SizeResult : Deformation<T> {
  std::vector<double> size_ratios;  ///< Perceived over true diameter, for each target.
  Units units;                      ///< What was found; see Units::cut.
  Scales<T> scales;                 ///< Their sizes.
  std::vector<Pixel> targets{};     ///< Those given, or those found.
  Repairs repairs{};                ///< What had to be interpreted.
};

/// The sum over units of (rho_i / rho_0 - 1) times the mean over the unit of any kernel's weights.
template <Real T, KernelOf<T> K>
Image<T> size_activity(const Units& units, const Vector<T>& sizes, int target, const K& kernel) {
  detail::require_length("sizes", sizes, units.count() + 1);
  detail::require_within("target", target, 1, units.count());
  Vector<T> density = Vector<T>::Zero(sizes.size());
  for (Index i = 1; i < sizes.size(); ++i)
    density[i] = (sizes[i] / sizes[target] - 1) / T(units.area[std::size_t(i)]);
  Volume<T> field(Shape{1, units.labels.rows(), units.labels.cols()});
  field.plane(0) = units.labels.unaryExpr([&](int label) { return density[label]; });
  kernel.smooth(field);
  return field.plane(0);
}

/// A Model of the Ebbinghaus and Delboeuf illusions, for drawn figures.
class SizeIllusion {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit SizeIllusion(SizeOptions options = {}) : options_(std::move(options)) {
    detail::require_within("gain", options_.gain, 0, 100);
    detail::require_within("reach", options_.reach, 0.01, 100);
    if (options_.general) detail::validate(*options_.general);
  }

  /// \throws InvalidArgument if no unit lies under a target pixel.
  template <ImageLike E, Real T = ScalarOf<E>>
  SizeResult<T> operator()(const E& input, const Progress& progress = {}) const {
    return run<T>({detail::checked_image(input)}, progress);
  }

  /// The same for a figure in red, green and blue. The percept is of its luma.
  template <Real T>
  SizeResult<T> operator()(const Volume<T>& colour, const Progress& progress = {}) const {
    return run<T>(detail::checked_planes(colour), progress);
  }

  /// The units that it finds in a figure, without the cost of deforming it.
  template <Real T>
  FigureUnits read(const Volume<T>& colour) const {
    return read_units<T>(detail::checked_planes(colour));
  }

 private:
  template <Real T>
  FigureUnits read_units(const detail::Planes<T>& planes) const;
  template <Real T>
  SizeResult<T> run(const detail::Planes<T>& planes, const Progress& progress) const;

  SizeOptions options_;
};

static_assert(ModelOf<SizeIllusion, float> && ModelOf<SizeIllusion, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/geometry/size.ipp>
#endif
