/// \file
/// Centre-surround fields on the pixel grid, with mirrored borders.
///
/// In the DCT basis the five-point Laplacian is -lam, lam = 4 sin^2(pi v / 2H) + 4 sin^2(pi u /
/// 2W), and blurring for a time t is exp(-t lam). That is a Gaussian of variance 2t which stays
/// positive and composes exactly, however small t is.
#pragma once

#include <percept/transforms/dct.hpp>

namespace percept {
namespace detail {

inline constexpr double max_time = 1e30;

/// Functions of the Laplacian, for images of one size.
template <Real T>
class LaplaceSpectrum {
 public:
  LaplaceSpectrum(Index rows, Index cols)
      : dct(rows, cols), down_(eigenvalues(rows)), across_(eigenvalues(cols)) {}

  DctPlan<T> dct;

  /// The eigenvalues of row `v` of the coefficients.
  Eigen::ArrayXd lam(Index v) const { return down_[v] + across_; }

  /// A function from `v` to exp(-t lam(v)), which needs no exponential for each coefficient.
  auto decay(double t) const {
    return [down = flushed((-t * down_).exp()), across = flushed((-t * across_).exp())](Index v) {
      return down[v] * across;
    };
  }

  /// Multiplies each row v of `coefficients` by the array `gain(v)`.
  static void scale(Image<T>& coefficients, const std::invocable<Index> auto& gain) {
    for (Index v = 0; v < coefficients.rows(); ++v)
      coefficients.row(v) *= flushed(gain(v)).template cast<T>().transpose();
  }

  /// `coefficients` times (`constant` + `slope` lam) exp(-t lam): only the corner that is left.
  Image<T> blurred(const Image<T>& coefficients, double t, double constant = 1,
                   double slope = 0) const {
    const auto survivors = [t](const Eigen::ArrayXd& axis) -> Line {
      return (-t * axis.head((t * axis < faint).count())).exp().template cast<T>();
    };
    const Line down = survivors(down_);
    const Line across = survivors(across_);
    const Line ramp = (slope * across_.head(across.size())).template cast<T>();
    Image<T> corner = coefficients.topLeftCorner(down.size(), across.size());
    for (Index v = 0; v < down.size(); ++v)
      corner.row(v) *= (down[v] * across * (T(constant + slope * down_[v]) + ramp)).transpose();
    return corner;
  }

  /// The image whose coefficients are `corner`, and zero beyond it.
  Image<T> synthesize(const Image<T>& corner) {
    const Index rows = down_.size();
    const Index cols = across_.size();
    if (corner.rows() == rows && corner.cols() == cols) return dct.synthesize(corner);
    constexpr Index thin = 12 * simd::lanes<T>;  // Up to here, two products beat the FFT.
    Image<T> image(rows, cols);
    if (std::max(corner.rows(), corner.cols()) > thin || std::min(rows, cols) < thin) {
      image.setZero().topLeftCorner(corner.rows(), corner.cols()) = corner;
      return dct.synthesize(image);
    }
    if (down_cosines_.cols() < corner.rows())
      down_cosines_ = Cosines(rows).functions<T>(corner.rows());
    if (across_cosines_.cols() < corner.cols())
      across_cosines_ = Cosines(cols).functions<T>(corner.cols());
    const Matrix<T> half = down_cosines_.leftCols(corner.rows()) * corner.matrix();
    image.matrix().noalias() = half * across_cosines_.leftCols(corner.cols()).transpose();
    return image;
  }

 private:
  using Line = Eigen::Array<T, Eigen::Dynamic, 1>;

  static Eigen::ArrayXd eigenvalues(Index size) {
    return 4 * (Eigen::ArrayXd::LinSpaced(size, 0, double(size - 1)) * std::numbers::pi /
                double(2 * size))
                   .sin()
                   .square();
  }

  static constexpr double faint = std::same_as<T, float> ? 20 : 42;  // x exp(-x) is under rounding.

  // Such gains would only make denormal numbers, which are slow.
  static Eigen::ArrayXd flushed(const Eigen::ArrayXd& gains) {
    constexpr double tiny = std::same_as<T, float> ? 1e-24 : 1e-100;
    return (gains.abs() < tiny).select(0, gains);
  }

  Matrix<T> down_cosines_;
  Matrix<T> across_cosines_;
  Eigen::ArrayXd down_;
  Eigen::ArrayXd across_;
};

template <ImageLike E>
Image<ScalarOf<E>> filter_by_laplacian(const E& image,
                                       const std::invocable<Eigen::ArrayXd> auto& gain) {
  const auto values = checked_image(image);
  const LaplaceSpectrum<ScalarOf<E>> spectrum(values.rows(), values.cols());
  auto result = spectrum.dct.analyze(values);
  spectrum.scale(result, [&](Index v) { return gain(spectrum.lam(v)); });
  result = spectrum.dct.synthesize(result);
  if (!all_finite(result)) throw NumericalError("the filter's gain overflows");
  return result;
}

template <Real T>
Image<T> five_point(const Image<T>& u) {
  Image<T> sum = Image<T>::Zero(u.rows(), u.cols());
  const auto down = u.bottomRows(u.rows() - 1) - u.topRows(u.rows() - 1);
  sum.topRows(u.rows() - 1) += down;
  sum.bottomRows(u.rows() - 1) -= down;
  const auto across = u.rightCols(u.cols() - 1) - u.leftCols(u.cols() - 1);
  sum.leftCols(u.cols() - 1) += across;
  sum.rightCols(u.cols() - 1) -= across;
  return sum;
}

}  // namespace detail

/// The five-point Laplacian of `image`.
template <ImageLike E>
Image<ScalarOf<E>> laplacian(const E& image) {
  return detail::five_point(detail::checked_image(image));
}

/// The Laplacian of `image` blurred to `sigma` pixels: an off-centre field.
template <ImageLike E>
Image<ScalarOf<E>> laplacian_of_gaussian(const E& image, double sigma) {
  detail::require_within("sigma", sigma, 0, 1e15);
  return detail::filter_by_laplacian(image, [=](const Eigen::ArrayXd& lam) -> Eigen::ArrayXd {
    return -lam * (-sigma * sigma / 2 * lam).exp();
  });
}

/// `image` blurred to `centre` pixels, minus the same blurred to `surround`: an on-centre field.
template <ImageLike E>
Image<ScalarOf<E>> difference_of_gaussians(const E& image, double centre, double surround) {
  detail::require_within("centre", centre, 0, 1e15);
  detail::require_within("surround", surround, 0, 1e15);
  return detail::filter_by_laplacian(image, [=](const Eigen::ArrayXd& lam) -> Eigen::ArrayXd {
    return (-centre * centre / 2 * lam).exp() - (-surround * surround / 2 * lam).exp();
  });
}

}  // namespace percept
