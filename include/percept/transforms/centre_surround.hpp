/// \file
/// Centre-surround fields on the pixel grid, with mirrored borders.
///
/// In the DCT basis the five-point Laplacian is -lam, lam = 4 sin^2(pi v / 2H) + 4 sin^2(pi u /
/// 2W), and blurring for a time t is exp(-t lam). That is a Gaussian of variance 2t which stays
/// positive and composes exactly, however small t is.
#pragma once

#include <percept/transforms/dct.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

inline constexpr double max_time = 1e30;

/// Functions of the Laplacian, for images of one size.
template <Real T>
class LaplaceSpectrum {
 public:
  LaplaceSpectrum(Index rows, Index cols);

  DctPlan<T> dct;

  /// The eigenvalues of row `v` of the coefficients.
  Eigen::ArrayXd lam(Index v) const;

  /// Their two terms.
  const Eigen::ArrayXd& down() const { return down_; }
  const Eigen::ArrayXd& across() const { return across_; }

  /// Multiplies each row v of `coefficients` by the array `gain(v)`.
  static void scale(Image<T>& coefficients, const std::function<Eigen::ArrayXd(Index)>& gain);

  /// `coefficients` times (`constant` + `slope` lam) exp(-t lam): only the corner that is left.
  Image<T> blurred(const Image<T>& coefficients, double t, double constant = 1,
                   double slope = 0) const;

  /// The image whose coefficients are `corner`, and zero beyond it. `spare` is memory to reuse.
  Image<T> synthesize(const Image<T>& corner, Image<T> spare = {});

 private:
  using Line = Eigen::Array<T, Eigen::Dynamic, 1>;

  static Eigen::ArrayXd eigenvalues(Index size);

  static constexpr double faint = std::same_as<T, float> ? 20 : 42;  // x exp(-x) is under rounding.

  // Such gains would only make denormal numbers, which are slow.
  static Eigen::ArrayXd flushed(const Eigen::ArrayXd& gains);

  Matrix<T> down_cosines_;
  Image<T> across_cosines_;
  Eigen::ArrayXd down_;
  Eigen::ArrayXd across_;
};

/// Takes eigenvalues lam to the gain at each.
using LaplaceGain = std::function<Eigen::ArrayXd(const Eigen::ArrayXd&)>;

LaplaceGain log_gain(double sigma);

LaplaceGain dog_gain(double centre, double surround);

template <Real T>
Image<T> filter_by_laplacian(const Image<T>& values, const LaplaceGain& gain);

template <Real T>
Image<T> five_point(const Image<T>& u);

}  // namespace detail

/// The five-point Laplacian of `image`.
template <ImageLike E>
Image<ScalarOf<E>> laplacian(const E& image) {
  return detail::five_point(detail::checked_image(image));
}

/// The Laplacian of `image` blurred to `sigma` pixels: an off-centre field.
template <ImageLike E>
Image<ScalarOf<E>> laplacian_of_gaussian(const E& image, double sigma) {
  return detail::filter_by_laplacian(detail::checked_image(image), detail::log_gain(sigma));
}

/// `image` blurred to `centre` pixels, minus the same blurred to `surround`: an on-centre field.
template <ImageLike E>
Image<ScalarOf<E>> difference_of_gaussians(const E& image, double centre, double surround) {
  return detail::filter_by_laplacian(detail::checked_image(image),
                                     detail::dog_gain(centre, surround));
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/transforms/centre_surround.ipp>
#endif
