/// \file
/// Any brightness model on a colour image, by one opponent channel at a time.
///
/// The model sees the luminance as it is. It sees red-green and blue-yellow each as 1/2 + k c,
/// where k brings the most saturated colour of the gamut to 0 or 1. See transforms/colour.hpp for
/// the axes.
#pragma once

#include <percept/core/concepts.hpp>
#include <percept/core/progress.hpp>
#include <percept/transforms/colour.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of OpponentChannels.
struct OpponentOptions {
  /// For a model whose percept is not in grey levels, such as ODOG: each channel's percept is given
  /// the mean and the deviation of that channel.
  bool any_units = false;
};

/// What OpponentChannels returns.
template <Real T>
struct OpponentResult {
  ColourImage<T> percept;  ///< The image as seen. It may leave the gamut.
};

/// The three images that a brightness model is shown.
template <Real T>
ColourPlanes<T> to_opponent_greys(const ColourImage<T>& image);

/// From a model's percepts of those, which it was `shown`, back to a colour image.
template <Real T>
ColourImage<T> from_opponent_greys(ColourPlanes<T> percepts, const ColourPlanes<T>& shown,
                                   const OpponentOptions& options = {});

/// A model of colour, made of a Model of brightness.
template <Model M>
class OpponentChannels {
 public:
  /// Keeps a copy of `model`.
  explicit OpponentChannels(M model, OpponentOptions options = {})
      : model_(std::move(model)), options_(options) {}

  /// The colours that it sees in `image`.
  template <Real T>
    requires ModelOf<M, T>
  OpponentResult<T> operator()(const ColourImage<T>& image, const Progress& progress = {}) const {
    const ColourPlanes<T> shown = to_opponent_greys(image);
    ColourPlanes<T> seen;
    for (std::size_t c = 0; c < 3; ++c)
      seen[c] = detail::call_watched(std::cref(model_), progress, shown[c]).percept;
    return {from_opponent_greys(std::move(seen), shown, options_)};
  }

 private:
  M model_;
  OpponentOptions options_;
};

namespace detail {

/// 1 / k. An opponent axis is 0 for white, so its positive weights add up to its extreme.
inline double opponent_span(Index channel) {
  return opponent_space().matrix().row(channel).cwiseAbs().sum();
}

}  // namespace detail

template <Real T>
ColourPlanes<T> to_opponent_greys(const ColourImage<T>& image) {
  detail::require_colours("image", image);
  // About its green, so that a grey has no colour at all, and not a rounding error of one.
  const Image<T>& green = image.plane(1);
  const Eigen::Matrix3d axes = opponent_space().matrix();
  const auto part = [&](Index c) -> Image<T> {
    return T(axes(c, 0)) * (image.plane(0) - green) + T(axes(c, 2)) * (image.plane(2) - green);
  };
  return {green + part(0), T(0.5) + part(1) / T(detail::opponent_span(1)),
          T(0.5) + part(2) / T(detail::opponent_span(2))};
}

template <Real T>
ColourImage<T> from_opponent_greys(ColourPlanes<T> percepts, const ColourPlanes<T>& shown,
                                   const OpponentOptions& options) {
  for (std::size_t c = 0; c < 3; ++c) {
    Image<T>& seen = percepts[c];
    detail::require_same_size("the percept", seen, shown[c]);
    if (options.any_units) {
      const Image<double> given = shown[c].template cast<double>();
      const Image<double> own = seen.template cast<double>() - seen.template cast<double>().mean();
      const double spread = own.square().sum();
      const double gain =
          spread > 0 ? std::sqrt((given - given.mean()).square().sum() / spread) : 0;
      seen = (given.mean() + gain * own).template cast<T>();
    }
    if (c > 0) seen = (seen - T(0.5)) * T(detail::opponent_span(Index(c)));
  }
  return opponent_space().to_rgb(percepts);
}

}  // namespace percept::inline PERCEPT_ABI
