/// \file
/// The heat equation u_t = Lap u, forwards and backwards, with mirrored borders. A time t is a blur
/// of sigma = sqrt(2 t) pixels. The order-N deblurring kernel is, in the DCT basis,
///
///     D(lam) = exp(-t lam) sum over j <= N/2 of (2 t lam)^j / j!
///
/// It has unit sum and undoes the blur exactly on polynomials up to degree N (N + 1 if N is even).
/// Derived in the manner of Hummel, Kimia & Zucker, "Deblurring Gaussian blur" (1986).
#pragma once

#include <percept/solvers/time_stepping.hpp>
#include <percept/transforms/centre_surround.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of deblur().
struct DeblurOptions {
  double time = 1;  ///< The blur to undo.
  Index order = 9;  ///< N, up to 99. Higher is sharper and amplifies more noise; 0 and 1 only blur.
};

/// Options of wiener().
struct WienerOptions {
  double time = 1;  ///< The blur to undo.
  double balance =
      1e-4;  ///< Weight of smoothness: about 1e-4 for 8-bit images, 0.01 for noisy ones.
};

namespace detail {

inline constexpr Index max_order = 99;

LaplaceGain heat_gain(double time);

LaplaceGain deblur_gain(DeblurOptions options);

LaplaceGain wiener_gain(WienerOptions options);

template <Real T>
Image<T> step_heat(Image<T> u, double time, Index steps, const Progress& progress);

}  // namespace detail

/// `image` after `time`, exactly.
template <ImageLike E>
Image<ScalarOf<E>> heat(const E& image, double time) {
  detail::require_within("time", time, 0, detail::max_time);
  if (time == 0) return detail::checked_image(image);
  return detail::filter_by_laplacian(detail::checked_image(image), detail::heat_gain(time));
}

/// The same by explicit steps of at most `dt`, with an error of the order of `dt`.
template <ImageLike E>
Image<ScalarOf<E>> heat_by_steps(const E& image, double time, double dt = 0.125,
                                 const Progress& progress = {}) {
  detail::require_positive("dt", dt);
  detail::require_within("dt", dt, 0, 0.25);  // The limit of stability.
  detail::require_within("time", time, 0, 1e7 * dt);
  return detail::step_heat(detail::checked_image(image), time, Index(std::ceil(time / dt)),
                           progress);
}

/// `image` taken back in time by the order-N kernel.
template <ImageLike E>
Image<ScalarOf<E>> deblur(const E& image, const DeblurOptions& options = {}) {
  detail::require_within("time", options.time, 0, detail::max_time);
  detail::require_within("order", options.order, 0, detail::max_order);
  if (options.time == 0) return detail::checked_image(image);
  return detail::filter_by_laplacian(detail::checked_image(image), detail::deblur_gain(options));
}

/// `image` taken back in time by the Wiener filter h / (h^2 + balance lam^2), h = exp(-time lam).
/// With no blur to undo, it is returned as it is.
template <ImageLike E>
Image<ScalarOf<E>> wiener(const E& image, const WienerOptions& options = {}) {
  detail::require_within("time", options.time, 0, detail::max_time);
  detail::require_within("balance", options.balance, 1e-30, 1e30);
  if (options.time == 0) return detail::checked_image(image);
  return detail::filter_by_laplacian(detail::checked_image(image), detail::wiener_gain(options));
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/solvers/heat.ipp>
#endif
