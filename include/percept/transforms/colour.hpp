/// \file
/// Colour spaces. Each linear one is a matrix on linear Rec. 709, whose white is D65:
///
/// - xyz_space(): CIE 1931, with Y = 1 for white.
/// - cone_space(): the L, M and S cones of Smith & Pokorny (1975), each scaled to 1 for white.
///   Their matrix is applied to CIE 1931 in place of Judd's revision, which a pixel does not give.
/// - opponent_space(): the axes of Derrington, Krauskopf & Lennie (1984). With those cones,
///
///       luminance = Y,   red-green = L - M,   blue-yellow = S - Y,   so a grey g is (g, 0, 0).
///
/// sRGB's curve is that of IEC 61966-2-1, and CIELAB that of CIE 15.
#pragma once

#include <percept/core/colour_image.hpp>

namespace percept::inline PERCEPT_ABI {

/// The light that an sRGB value from 0 to 1 stands for. Below 0 the curve is mirrored.
inline double srgb_to_linear(double value) {
  const double size = std::abs(value);
  return std::copysign(size <= 0.04045 ? size / 12.92 : std::pow((size + 0.055) / 1.055, 2.4),
                       value);
}

/// The inverse of srgb_to_linear().
inline double linear_to_srgb(double light) {
  const double size = std::abs(light);
  return std::copysign(
      size <= 0.04045 / 12.92 ? size * 12.92 : 1.055 * std::pow(size, 1 / 2.4) - 0.055, light);
}

/// srgb_to_linear() of each pixel.
template <ImageLike E, Real T = ScalarOf<E>>
Image<T> srgb_to_linear(const E& image) {
  return image.derived().array().unaryExpr([](T x) { return T(srgb_to_linear(double(x))); });
}

/// linear_to_srgb() of each pixel.
template <ImageLike E, Real T = ScalarOf<E>>
Image<T> linear_to_srgb(const E& image) {
  return image.derived().array().unaryExpr([](T x) { return T(linear_to_srgb(double(x))); });
}

/// The image whose sRGB values are `values`.
template <Real T>
ColourImage<T> from_srgb(const ColourPlanes<T>& values) {
  return {srgb_to_linear(values[0]), srgb_to_linear(values[1]), srgb_to_linear(values[2])};
}

/// The sRGB values of `image`, not clipped.
template <Real T>
ColourPlanes<T> to_srgb(const ColourImage<T>& image) {
  return {linear_to_srgb(image.plane(0)), linear_to_srgb(image.plane(1)),
          linear_to_srgb(image.plane(2))};
}

/// Three coordinates that are linear in light.
class ColourSpace {
 public:
  /// Each row of `matrix` holds one coordinate's weights on red, green and blue.
  /// \throws InvalidArgument if it has no inverse.
  explicit ColourSpace(const Eigen::Matrix3d& matrix) : matrix_(matrix) {
    const auto at = [&](Index i, Index j) { return matrix(i % 3, j % 3); };
    for (Index i = 0; i < 3; ++i) {
      for (Index j = 0; j < 3; ++j)
        inverse_(j, i) = at(i + 1, j + 1) * at(i + 2, j + 2) - at(i + 1, j + 2) * at(i + 2, j + 1);
    }
    const double determinant = matrix.row(0).dot(inverse_.col(0));
    if (!detail::is_finite(determinant) ||
        std::abs(determinant) <= 1e-12 * matrix.rowwise().norm().prod())
      throw InvalidArgument("the matrix of a colour space must be finite and have an inverse");
    inverse_ /= determinant;
  }

  const Eigen::Matrix3d& matrix() const { return matrix_; }    ///< From Rec. 709.
  const Eigen::Matrix3d& inverse() const { return inverse_; }  ///< Back to it.

  /// The coordinates of a colour.
  Colour from_rgb(const Colour& colour) const { return matrix_ * colour.matrix(); }
  /// The colour that has these coordinates.
  Colour to_rgb(const Colour& coordinates) const { return inverse_ * coordinates.matrix(); }

  /// The coordinates of each pixel.
  template <Real T>
  ColourPlanes<T> from_rgb(const ColourImage<T>& image) const {
    return mixed(matrix_, image.planes());
  }
  /// The image that has these coordinates. \throws InvalidArgument if they differ in size.
  template <Real T>
  ColourImage<T> to_rgb(const ColourPlanes<T>& coordinates) const {
    for (const Image<T>& plane : coordinates)
      detail::require_same_size("a plane", plane, coordinates[0]);
    return ColourImage<T>(mixed(inverse_, coordinates));
  }

 private:
  template <Real T>
  static ColourPlanes<T> mixed(const Eigen::Matrix3d& m, const ColourPlanes<T>& in) {
    const auto row = [&](Index i) -> Image<T> {
      return T(m(i, 0)) * in[0] + T(m(i, 1)) * in[1] + T(m(i, 2)) * in[2];
    };
    return {row(0), row(1), row(2)};
  }

  Eigen::Matrix3d matrix_;
  Eigen::Matrix3d inverse_;
};

/// X, Y and Z.
inline ColourSpace xyz_space() {
  return ColourSpace(Eigen::Matrix3d{{0.4123908, 0.3575843, 0.1804808},
                                     {0.2126390, 0.7151687, 0.0721923},
                                     {0.0193308, 0.1191948, 0.9505322}});
}

/// L, M and S.
inline ColourSpace cone_space() {
  const Eigen::Matrix3d cones =
      Eigen::Matrix3d{{0.15514, 0.54312, -0.03286}, {-0.15514, 0.45684, 0.03286}, {0, 0, 1}} *
      xyz_space().matrix();
  return ColourSpace(cones.rowwise().sum().cwiseInverse().asDiagonal() * cones);
}

/// Luminance, red-green and blue-yellow.
inline ColourSpace opponent_space() {
  const Eigen::Matrix3d cones = cone_space().matrix();
  Eigen::Matrix3d axes;
  axes.row(0) = xyz_space().matrix().row(1);
  axes.row(1) = cones.row(0) - cones.row(1);
  axes.row(2) = cones.row(2) - axes.row(0);
  return ColourSpace(axes);
}

/// The luminance Y of each pixel.
template <Real T>
Image<T> luminance_of(const ColourImage<T>& image) {
  const Eigen::Matrix3d m = xyz_space().matrix();
  return T(m(1, 0)) * image.plane(0) + T(m(1, 1)) * image.plane(1) + T(m(1, 2)) * image.plane(2);
}

/// L*, a* and b* of `colour`, where (1, 1, 1) is the white.
inline Colour to_cielab(const Colour& colour) {
  const ColourSpace xyz = xyz_space();
  const Colour f = (xyz.from_rgb(colour) / xyz.from_rgb(Colour::Ones())).unaryExpr([](double t) {
    return t > 216.0 / 24389 ? std::cbrt(t) : t * 841 / 108 + 4.0 / 29;
  });
  return {116 * f[1] - 16, 500 * (f[0] - f[1]), 200 * (f[1] - f[2])};
}

}  // namespace percept::inline PERCEPT_ABI
