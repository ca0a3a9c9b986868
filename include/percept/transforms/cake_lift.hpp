/// \file
/// The cake-wavelet lift of an image to positions and orientations:
///
///     channel k = Re IFFT(C_k FFT(f)),   C_k = B(phi K / pi - k),   phi = atan2(u / W, v / H)
///
/// B is a quadratic spline, periodic in K, so the C_k cut the spectrum like slices of a cake. The
/// transform is unpadded: it sees the image as periodic.
///
/// Bekkers, Duits, Berendschot & ter Haar Romeny (2014), "A multi-orientation analysis approach to
/// retinal vessel tracking", as used by Bertalmio et al. (2020).
#pragma once

#include <numbers>
#include <percept/core/adjoints.hpp>
#include <percept/core/parallel.hpp>
#include <percept/fast/fft/sparse_bank.hpp>
#include <percept/transforms/fft.hpp>

namespace percept::inline PERCEPT_ABI {

/// The two families of cake wavelets.
enum class CakeFilters {
  /// The slices average to 1 everywhere, so the mean over channels returns the image exactly.
  invertible,
  /// Those of Bertalmio et al.'s program: wider slices, cut off at 50 cycles per image and summed
  /// on projection, which returns a low-passed image.
  published,
};

/// Options of CakeLift.
struct CakeOptions {
  Index orientations = 30;                        ///< K, the number of channels.
  CakeFilters filters = CakeFilters::invertible;  ///< Shape and normalisation of the slices.
};

namespace detail {

/// The wavelets for one image size.
template <Real T>
class CakeBank {
 public:
  CakeBank(CakeOptions options, Index rows, Index cols);

  Volume<T> lift(const Image<T>& image) const;
  Image<T> lift_adjoint(const Volume<T>& weights) const;

  Image<T> project(const Volume<T>& field) const { return project(options_, field); }

  static Image<T> project(const CakeOptions& options, const Volume<T>& field) {
    require_shape(field.shape(), {options.orientations, field.rows(), field.cols()});
    return sum_channels(field, share(options));
  }

  /// Of each channel, in a projection.
  static T share(const CakeOptions& options) {
    return options.filters == CakeFilters::invertible ? T(1) / T(options.orientations) : T(1);
  }

 private:
  CakeOptions options_;
  SparseBank<T> bank_;
};

}  // namespace detail

/// Splits an image of any size into any number of orientations. A Lift.
class CakeLift {
 public:
  /// \throws InvalidArgument unless there are 1 to 1024 orientations.
  explicit CakeLift(CakeOptions options = {}) : options_(options) {
    detail::require_within("orientations", options.orientations, 1, 1024);
  }

  /// The orientation channels of `image`.
  template <ImageLike E>
  Volume<ScalarOf<E>> lift(const E& image) const {
    const auto input = detail::checked_image(image);
    return prepare<ScalarOf<E>>({1, input.rows(), input.cols()}).lift(input);
  }

  /// The image that `field` stands for.
  template <Real T>
  Image<T> project(const Volume<T>& field) const {
    return detail::CakeBank<T>::project(options_, field);
  }

  /// The transpose of lift(): the sum of the channels, each filtered once more.
  template <Real T>
  Image<T> lift_adjoint(const Volume<T>& weights) const {
    return prepare<T>(weights.shape()).lift_adjoint(weights);
  }

  /// The transpose of project().
  template <Real T>
  Volume<T> project_adjoint(const Image<T>& weights) const {
    return detail::repeat_channels(weights, options_.orientations,
                                   detail::CakeBank<T>::share(options_));
  }

  /// An object whose `lift` and `project` reuse the wavelets for images of this shape.
  template <Real T>
  detail::CakeBank<T> prepare(Shape shape) const {
    return {options_, shape.rows, shape.cols};
  }

 private:
  CakeOptions options_;
};

static_assert(LiftOf<CakeLift, float> && LiftOf<CakeLift, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/transforms/cake_lift.ipp>
#endif
