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
#include <percept/core/concepts.hpp>
#include <percept/core/parallel.hpp>
#include <percept/transforms/fft.hpp>
#include <vector>

namespace percept {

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

template <Real T>
Image<T> sum_channels(const Volume<T>& field, T scale) {
  Image<T> image(field.rows(), field.cols());
  parallel_chunks(image.size(), 4096, [&](Index first, Index length) {
    Eigen::Map<Image<T>> sum(image.data() + first, 1, length);
    sum.setZero();
    for (Index k = 0; k < field.channels(); ++k) sum += field.values().block(k, first, 1, length);
    sum *= scale;
  });
  return image;
}

/// The wavelets for one image size. A frequency lies in few slices, so each is a list of bins.
template <Real T>
class CakeBank {
 public:
  CakeBank(CakeOptions options, Index rows, Index cols)
      : options_(options), fft_(rows, cols), parts_(8, Slices(std::size_t(options.orientations))) {
    parallel_for(std::ssize(parts_), [&](Index part) {
      for (Index row = part; row < rows; row += std::ssize(parts_))
        add_row(row, parts_[std::size_t(part)]);
    });
  }

  Volume<T> lift(const Image<T>& image) {
    // A constant passes straight into every channel. Taking one out keeps a flat image exactly
    // flat.
    const T level = options_.filters == CakeFilters::invertible ? image(0, 0) : T(0);
    const Spectrum<T> spectrum = fft_.forward(image - level);
    Volume<T> field(Shape{options_.orientations, image.rows(), image.cols()});
    parallel_for(field.channels(), [&](Index k) {
      auto& [slice, plane] = scratch_.local();
      slice.setZero(spectrum.rows(), spectrum.cols());
      for (const Slices& part : parts_) {
        for (const auto& [bin, weight] : part[std::size_t(k)]) slice(bin) += weight * spectrum(bin);
      }
      fft_.inverse_unscaled(slice, plane);
      field.plane(k) = plane + level;
    });
    return field;
  }

  Image<T> project(const Volume<T>& field) const { return project(options_, field); }

  static Image<T> project(const CakeOptions& options, const Volume<T>& field) {
    require_shape(field.shape(), {options.orientations, field.rows(), field.cols()});
    const bool mean = options.filters == CakeFilters::invertible;
    return sum_channels(field, mean ? T(1) / T(field.channels()) : T(1));
  }

 private:
  struct Tap {
    Index bin;
    T weight;
  };
  using Slices = std::vector<std::vector<Tap>>;

  void add_row(Index row, Slices& slices) const {
    for (Index col = 0; col < fft_.spectrum_cols(); ++col) {
      // Taking the real part averages a filter with its mirror image. The two have the same angle
      // except on the Nyquist lines.
      const Index bin = row * fft_.spectrum_cols() + col;
      const Index v = signed_frequency(row, fft_.rows());
      const Index u = signed_frequency(col, fft_.cols());
      const Index mirror_v = 2 * row == fft_.rows() ? v : -v;
      const Index mirror_u = 2 * col == fft_.cols() ? u : -u;
      if (mirror_v == -v && mirror_u == -u) {
        spread(slices, bin, v, u, (radial(v, u) + radial(-v, -u)) / 2);
      } else {
        spread(slices, bin, v, u, radial(v, u) / 2);
        spread(slices, bin, mirror_v, mirror_u, radial(mirror_v, mirror_u) / 2);
      }
    }
  }

  double radial(Index v, Index u) const {
    if (options_.filters == CakeFilters::invertible) return 1;
    if (std::min(u, v) < -50 || std::max(u, v) >= 50) return 0;
    const double z = double(u * u + v * v) / 100;
    double series = 1;
    for (int j = 12; j > 0; --j) series = 1 + series * z / j;
    return std::exp(-z) * series;
  }

  double spline(double d) const {
    if (options_.filters == CakeFilters::published) {
      return d < 1 ? 0.5 - d * d / 4 : (2 - d) * (2 - d) / 4;
    }
    const double rest = std::max(1.5 - d, 0.0);
    return double(options_.orientations) * (d < 0.5 ? 0.75 - d * d : rest * rest / 2);
  }

  void spread(Slices& slices, Index bin, Index v, Index u, double gain) const {
    if (gain == 0) return;
    const Index count = options_.orientations;
    const auto rows = double(fft_.rows());
    const auto cols = double(fft_.cols());
    gain /= rows * cols;
    if (bin == 0 && options_.filters == CakeFilters::invertible) {
      for (auto& slice : slices) slice.push_back({bin, T(gain)});
      return;
    }
    const double angle = std::atan2(double(u) / cols, double(v) / rows);
    const double position = double(count) * (angle / std::numbers::pi + 2);
    for (Index k = Index(position) - 1; k <= Index(position) + 2; ++k) {
      const double weight = spline(std::abs(position - double(k)));
      if (weight > 0) slices[std::size_t((k + count) % count)].push_back({bin, T(gain * weight)});
    }
  }

  CakeOptions options_;
  Fft<T> fft_;
  std::vector<Slices>
      parts_;  ///< Each for some rows of the spectrum, so that threads can build them.
  PerThread<std::pair<Spectrum<T>, Image<T>>> scratch_;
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

  /// An object whose `lift` and `project` reuse the wavelets for images of this shape.
  template <Real T>
  detail::CakeBank<T> prepare(Shape shape) const {
    return {options_, shape.rows, shape.cols};
  }

 private:
  CakeOptions options_;
};

static_assert(LiftOf<CakeLift, float> && LiftOf<CakeLift, double>);

}  // namespace percept
