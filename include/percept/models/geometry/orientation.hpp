/// \file
/// Orientation illusions. With E_t the energy of contours at the angle t and S its sum over t,
///
///     (C, D) = sum over t of E_t (cos 2t, sin 2t) / (S + 0.1 max S),
///
/// and the strain is -(g / 4) [[C, D], [D, -C]] in axes where t turns from x to y. Space contracts
/// along a contour and widens across it, so acute angles open.
///
/// After Franceschiello, Sarti & Citti (2019), section 2.4, which leaves filter and normalisation
/// open. lines.hpp has the preset that is fitted to people.
#pragma once

#include <percept/figures/detail/planes.hpp>
#include <percept/models/geometry/deformation.hpp>
#include <percept/models/geometry/lines.hpp>
#include <percept/transforms/gabor_lift.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of OrientationIllusion.
struct OrientationOptions {
  double gain = 0.2;             ///< g
  double pooling = 4;            ///< The sigma of contour_energy(), in pixels.
  Domain domain = Domain::open;  ///< Where the displacement is fitted.
  /// The preset fitted to people. It concerns lines, so only OrientationIllusion::judge() uses it,
  /// in place of `gain` and `domain`.
  std::optional<GeneralOrientation> general{};
};

/// What OrientationIllusion::judge() returns. The percept shows the lines where they are seen.
template <Real T>
struct JudgedLines : Deformation<T> {
  std::vector<SeenLine> lines;  ///< One for each that was named.
};

/// What `lift.energy(image)` returns, if there is one. Otherwise the local RMS of each channel of
/// the image's detail, both at the scale `sigma`.
template <ImageLike E, Real T = ScalarOf<E>, LiftOf<T> L>
Volume<T> contour_energy(const L& lift, const E& input, double sigma = 4) {
  const Image<T> image = detail::checked_image(input);
  if constexpr (
      requires { lift.energy(image); } &&
      !requires { requires detail::ReplacesLift<L, T, decltype(&L::template energy<Image<T>>)>; }) {
    return lift.energy(image);
  } else {
    const GaussianOptions blur{.sigma = sigma, .border = Border::mirror, .channel_sigma = 0};
    Volume<T> field = lift.lift(Image<T>(image - gaussian_blur(image, blur)));
    field.values() = field.values().square();
    GaussianKernel(blur).smooth(field);
    field.values() = field.values().max(T(0)).sqrt();
    return field;
  }
}

/// The strain that contours of this energy cause.
template <Real T>
Strain<T> orientation_strain(const Volume<T>& energy, double gain);

namespace detail {

/// How far each pixel is from the colour of the ground.
template <Real T>
Image<T> ink_image(const Planes<T>& planes);

template <Real T>
JudgedLines<T> judge_lines(const Image<T>& image, const Volume<T>& energy,
                           const std::vector<Segment>& lines, const OrientationOptions& options,
                           const Progress& progress);

}  // namespace detail

/// A Model of orientation illusions, on any Lift to orientations.
template <Lift L = GaborLift>
class OrientationIllusion {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit OrientationIllusion(L lift = L(), OrientationOptions options = {})
      : lift_(std::move(lift)), options_(options) {
    detail::require_within("gain", options.gain, 0, 100);
    detail::require_within("pooling", options.pooling, 0.5, 1e4);
    if (options.general) detail::validate(*options.general);
  }

  /// Deforms `image`.
  template <ImageLike E, Real T = ScalarOf<E>>
    requires LiftOf<L, T>
  Deformation<T> operator()(const E& input, const Progress& progress = {}) const {
    const Image<T> image = detail::checked_image(input);
    return detail::deform(
        image, orientation_strain(contour_energy(lift_, image, options_.pooling), options_.gain),
        options_.domain, progress);
  }

  /// Says where straight `lines` of a grey image are seen.
  template <ImageLike E, Real T = ScalarOf<E>>
    requires LiftOf<L, T>
  JudgedLines<T> judge(const E& image, const std::vector<Segment>& lines,
                       const Progress& progress = {}) const {
    return judge(Volume<T>(detail::checked_image(image)), lines, progress);
  }

  /// The same in red, green and blue. The percept is of the luma.
  template <Real T>
    requires LiftOf<L, T>
  JudgedLines<T> judge(const Volume<T>& colour, const std::vector<Segment>& lines,
                       const Progress& progress = {}) const {
    return detail::judge_lines(detail::luma(detail::checked_planes(colour)), energy(colour), lines,
                               options_, progress);
  }

  /// The contours that judge() goes by: those of the luma, or with the general preset those of the
  /// difference in colour from the ground.
  template <Real T>
    requires LiftOf<L, T>
  Volume<T> energy(const Volume<T>& colour) const {
    const detail::Planes<T> planes = detail::checked_planes(colour);
    return contour_energy(lift_,
                          options_.general ? detail::ink_image(planes) : detail::luma(planes),
                          options_.pooling);
  }

 private:
  L lift_;
  OrientationOptions options_;
};

static_assert(Model<OrientationIllusion<>> && Model<OrientationIllusion<CakeLift>>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/geometry/orientation.ipp>
#endif
