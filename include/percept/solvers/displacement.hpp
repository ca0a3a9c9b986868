/// \file
/// The displacement u whose strain is closest to a given one, e. On the open plane,
///
///     Lap u + grad div u = 2 div e;
///
/// between walls, as Eq. 5 of Franceschiello, Sarti & Citti (2019) has it,
///
///     Lap u_x + d_xy u_y = d_x e_xx + 2 d_y e_xy,   Lap u_y + d_xy u_x = d_y e_yy + 2 d_x e_xy.
///
/// x runs along columns and y down rows. Both solvers make u zero at the centre of the image.
#pragma once

#include <percept/core/parallel.hpp>
#include <percept/core/progress.hpp>
#include <percept/transforms/centre_surround.hpp>

namespace percept::inline PERCEPT_ABI {

/// A symmetric tensor at each pixel.
template <Real T>
struct Strain {
  Image<T> xx;  ///< Stretch along x.
  Image<T> xy;  ///< Half the shear.
  Image<T> yy;  ///< Stretch along y.
};

/// Where each pixel appears to be, less where it is, in pixels.
template <Real T>
struct Displacement {
  Image<T> x;  ///< To the right.
  Image<T> y;  ///< Downwards.
};

namespace detail {

template <Real T>
void validate(const Strain<T>& e) {
  require_size(e.xx.rows(), e.xx.cols());
  for (const Image<T>* part : {&e.xx, &e.xy, &e.yy}) {
    require_same_size("a component of the strain", *part, e.xx);
    require_finite("the strain", *part);
  }
}

/// Linear between pixel centres, and constant beyond the outermost.
template <Real T>
double interpolate(const Image<T>& image, double row, double col) {
  row = std::clamp(row, 0.0, double(image.rows() - 1));
  col = std::clamp(col, 0.0, double(image.cols() - 1));
  const auto top = Index(row);
  const auto left = Index(col);
  const auto along = [&](Index y) {
    return image(y, left) +
           (col - double(left)) * (image(y, std::min(left + 1, image.cols() - 1)) - image(y, left));
  };
  return along(top) +
         (row - double(top)) * (along(std::min(top + 1, image.rows() - 1)) - along(top));
}

/// Central differences down (or across) `f`. An edge takes the one-sided difference times `edge`:
/// 1 for data, 1/2 for a function that is mirrored there.
template <bool Down, Real T>
Image<T> central_difference(const Image<T>& f, T edge);

template <Real T>
Image<T> warped(const Image<T>& source, const Displacement<T>& u);

}  // namespace detail

/// `u` between pixel centres, as (down, right). It is constant beyond the outermost.
template <Real T>
std::array<double, 2> displacement_at(const Displacement<T>& u, double row, double col) {
  detail::require_size(u.x.rows(), u.x.cols());
  detail::require_same_size("the displacement", u.y, u.x);
  detail::require_within("row", row, -1e15, 1e15);
  detail::require_within("col", col, -1e15, 1e15);
  return {detail::interpolate(u.y, row, col), detail::interpolate(u.x, row, col)};
}

/// The least-squares fit on the open plane, with no strain outside the image.
template <Real T>
Displacement<T> open_displacement(const Strain<T>& e);

/// Options of walled_displacement().
struct WallOptions {
  double tolerance = 1e-8;     ///< Relative residual; values under 1e-6 count as 1e-6 in float.
  Index max_iterations = 100;  ///< Each divides the residual by 4 or more.
};

/// What walled_displacement() returns.
template <Real T>
struct WalledDisplacement : Displacement<T> {
  Index iterations = 0;    ///< Sweeps over both components.
  bool converged = false;  ///< Whether they met the tolerance.
};

/// Eq. 5 by central differences, with zero normal derivatives at the frame. Those walls admit a
/// solution only if each equation's source has zero mean, so the mean is dropped.
///
/// Each component in turn is corrected by a fast Poisson solve. The mixed derivative is at most
/// half the Laplacian, so this preconditioned iteration converges at the same rate on any grid.
template <Real T>
WalledDisplacement<T> walled_displacement(const Strain<T>& e, const WallOptions& options = {},
                                          const Progress& progress = {});

/// The image as it appears: image(p - u(p)), interpolated linearly.
template <ImageLike E, Real T = ScalarOf<E>>
Image<T> warp(const E& image, const Displacement<ScalarOf<E>>& u) {
  return detail::warped<T>(detail::checked_image(image), u);
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/solvers/displacement.ipp>
#endif
