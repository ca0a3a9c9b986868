/// \file
/// A bank of complex Gabor filters with a round envelope g, zero mean and mirrored borders:
///
///     G_k = g(x, y) [exp(2 pi i (x sin t + y cos t) / wavelength) - c_k],   t = k pi / K.
///
/// Such a filter is separable, and directions t and pi - t share all their partial products.
#pragma once

#include <numbers>
#include <percept/transforms/cake_lift.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept {

/// Options of GaborLift.
struct GaborOptions {
  Index orientations = 16;  ///< K, the number of channels.
  double wavelength = 8;    ///< Of the carrier, in pixels.
  double sigma = 4;         ///< Of the envelope, in pixels.
};

/// Oriented band-pass channels. A Lift.
class GaborLift {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit GaborLift(GaborOptions options = {}) : options_(options) {
    detail::require_within("orientations", options.orientations, 1, 1024);
    detail::require_within("wavelength", options.wavelength, 2, 1e4);
    detail::require_within("sigma", options.sigma, 0.5, 1e4);
  }

  /// The modulus of each filter's response: how much contour there is, whatever its phase.
  template <ImageLike E, Real T = ScalarOf<E>>
  Volume<T> energy(const E& image) const {
    return respond(detail::checked_image(image), [](const auto& even, const auto& odd) {
      return (even.square() + odd.square()).sqrt();
    });
  }

  /// The even-phase responses. What the bank leaves out (the mean, the coarsest and finest detail)
  /// is added to every channel, so that project() returns the image exactly.
  template <ImageLike E, Real T = ScalarOf<E>>
  Volume<T> lift(const E& image) const {
    const Image<T> values = detail::checked_image(image);
    Volume<T> field = respond(
        values,
        [gain = T(1 / mean_gain())](const auto& even, const auto& /*odd*/) { return gain * even; });
    const Image<T> rest = values - project(field);
    parallel_for(field.channels(), [&](Index k) { field.plane(k) += rest; });
    return field;
  }

  /// The mean over channels.
  template <Real T>
  Image<T> project(const Volume<T>& field) const {
    detail::require_shape(field.shape(), {options_.orientations, field.rows(), field.cols()});
    return detail::sum_channels(field, 1 / T(field.channels()));
  }

 private:
  double angle(Index k) const {
    return std::numbers::pi * double(k) / double(options_.orientations);
  }
  double carrier() const { return 2 * std::numbers::pi / options_.wavelength; }

  /// The mean response of the channels to a grating of the preferred wavelength.
  double mean_gain() const {
    const double sharpness = std::pow(options_.sigma * carrier(), 2);
    double sum = 0;
    for (Index k = 0; k < options_.orientations; ++k) {
      const double c = std::cos(angle(k));
      sum += (std::exp(sharpness * (c - 1)) + std::exp(-sharpness * (c + 1))) / 2 -
             std::exp(-sharpness);
    }
    return std::max(sum / double(options_.orientations), 1e-3);
  }

  template <Real T, class Combine>
  Volume<T> respond(Image<T> image, Combine combine) const {
    using detail::Along;
    const Index rows = image.rows();
    const Index cols = image.cols();
    const Index count = options_.orientations;
    image -= T(image(0, 0));  // A flat image then gives exactly nothing.
    const auto radius = Index(std::ceil(4 * options_.sigma));
    const Eigen::ArrayXd envelope = detail::gaussian_taps(options_.sigma, radius);
    const Eigen::ArrayXd phase =
        carrier() * Eigen::ArrayXd::LinSpaced(envelope.size(), -double(radius), double(radius));
    const Image<T> mean = gaussian_blur(image, {.sigma = options_.sigma, .border = Border::mirror});

    Volume<T> field(Shape{count, rows, cols});
    detail::PerThread<detail::Buffer<T>> scratch;
    parallel_for(count / 2 + 1, [&](Index k) {
      const auto taps = [&](double share) {
        return std::array<Eigen::ArrayXd, 2>{envelope * (share * phase).cos(),
                                             envelope * (share * phase).sin()};
      };
      const auto along_x = taps(std::sin(angle(k)));
      const auto along_y = taps(std::cos(angle(k)));
      const Index stride = detail::padded_stride(cols);
      T* const memory = scratch.local().reserve(5 * rows * stride);
      const auto plane = [&](Index i) {
        return Eigen::Map<Image<T>, 0, Eigen::OuterStride<>>(memory + i * rows * stride, rows, cols,
                                                             Eigen::OuterStride<>(stride));
      };
      // Planes 0 to 3 are the products cos cos, cos sin, sin cos and sin sin, x first.
      for (Index i = 0; i < 4; ++i) {
        if (i % 2 == 0) {
          detail::AxisFilter<T, Along::across>(
              cols, detail::Stencil(along_x[std::size_t(i / 2)], cols, Border::mirror))
              .apply({image.data(), cols}, {plane(4).data(), stride}, rows);
        }
        detail::AxisFilter<T, Along::down>(
            rows, detail::Stencil(along_y[std::size_t(i % 2)], rows, Border::mirror))
            .apply({plane(4).data(), stride}, {plane(i).data(), stride}, cols);
      }
      const auto balanced = plane(0) - T(along_x[0].sum() * along_y[0].sum()) * mean;
      field.plane(k) = combine(balanced - plane(3), plane(2) + plane(1));
      if (k > 0 && 2 * k < count)
        field.plane(count - k) = combine(balanced + plane(3), plane(2) - plane(1));
    });
    return field;
  }

  GaborOptions options_;
};

static_assert(LiftOf<GaborLift, float> && LiftOf<GaborLift, double>);

}  // namespace percept
