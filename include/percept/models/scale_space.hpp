/// \file
/// An image rebuilt from centre-surround measurements. With u(t) the image after a time t of the
/// heat equation, the measurements are v(t) = Lap u(t) for t >= tau, and
///
///     image = constant - integral from 0 to infinity of v(t) dt.
///
/// The part under tau comes from solving the heat equation backwards.
/// Zucker & Hummel, "Receptive fields and the reconstruction of visual information".
#pragma once

#include <percept/core/adjoints.hpp>
#include <percept/models/scale_space/channels.hpp>
#include <percept/models/scale_space/ladder.hpp>

namespace percept::inline PERCEPT_ABI {

/// One scale, as it arrives: `on - off` is t v(t). A sampled rung is smaller than the image.
template <Real T>
struct Rung {
  double time = 0;  ///< t
  Image<T> on;      ///< The positive part.
  Image<T> off;     ///< The negative part, negated.
};

/// Everything that ScaleSpace::decode() needs.
template <Real T>
struct ScaleMeasurements {
  Index rows = 0;              ///< Of the image.
  Index cols = 0;              ///< Of the image.
  double mean = 0;             ///< Of the image: no centre-surround field sees it.
  std::vector<Rung<T>> rungs;  ///< From tau up; only the first under Wiring::paper.
};

/// What ScaleSpace returns.
template <Real T>
struct ScaleSpaceResult {
  Image<T> percept;  ///< The reconstruction, with the mean of the input.
};

namespace detail {

template <Real T>
using Transmit = std::function<void(Image<T>&, Random&)>;

template <Real T>
ScaleMeasurements<T> encode_scales(const Image<T>& f, const ScaleSpaceOptions& options,
                                   const Transmit<T>& transmit, const Progress& progress);

template <Real T>
Image<T> decode_scales(const ScaleMeasurements<T>& measurements, const ScaleSpaceOptions& options);

template <Real T>
Image<T> rebuild_scales(const Image<T>& f, const ScaleSpaceOptions& options,
                        const Transmit<T>& transmit, const Progress& progress);

/// Takes (signal, random, weights) to the weights on that signal.
template <Real T>
using ChannelPullBack = std::function<Image<T>(const Image<T>&, Random&, Image<T>)>;

template <Real T>
Image<T> scales_gradient(const Image<T>& f, const Image<T>& weights,
                         const ScaleSpaceOptions& options, const ChannelPullBack<T>& pull_back,
                         const Progress& progress);

}  // namespace detail

/// A Model that measures an image at every scale, sends it through a Channel, and rebuilds it.
template <Channel C = IdealChannel>
class ScaleSpace {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit ScaleSpace(ScaleSpaceOptions options = {}, C channel = C())
      : options_(options), channel_(std::move(channel)) {
    detail::validate(options);
  }

  /// The measurements of `image`, after the channel. They take two images a rung.
  template <ImageLike E, Real T = ScalarOf<E>>
    requires ChannelOf<C, T>
  ScaleMeasurements<T> encode(const E& image, const Progress& progress = {}) const {
    return detail::encode_scales<T>(detail::checked_image(image), options_, transmit<T>(),
                                    progress);
  }

  /// The image that `measurements` stand for.
  template <Real T>
  Image<T> decode(const ScaleMeasurements<T>& measurements) const {
    return detail::decode_scales(measurements, options_);
  }

  /// decode(encode(image)), holding one rung at a time.
  template <ImageLike E, Real T = ScalarOf<E>>
    requires ChannelOf<C, T>
  ScaleSpaceResult<T> operator()(const E& image, const Progress& progress = {}) const {
    return {
        detail::rebuild_scales<T>(detail::checked_image(image), options_, transmit<T>(), progress)};
  }

  /// The gradient of sum(weights * percept) with respect to `image`, for the noise of this seed.
  template <ImageLike E, ImageLike W, Real T = ScalarOf<E>>
    requires ChannelOf<C, T>
  Image<T> gradient(const E& image, const W& weights, const Progress& progress = {}) const {
    static_assert(AdjointChannelOf<C, T>,
                  "a gradient needs the channel's pull-back, in the class that has its transmit(): "
                  "Image<T> pull_back(signal, random, weights) const");
    const Image<T> f = detail::checked_image(image);
    const auto pull_back = [this](const Image<T>& signal, Random& random,
                                  Image<T> later) -> Image<T> {
      if constexpr (AdjointChannelOf<C, T>)
        later = channel_.pull_back(signal, random, std::move(later));
      return later;
    };
    return detail::scales_gradient<T>(f, detail::checked_weights(weights, f), options_, pull_back,
                                      progress);
  }

 private:
  template <Real T>
  detail::Transmit<T> transmit() const {
    return [this](Image<T>& signal, Random& random) { channel_.transmit(signal, random); };
  }

  ScaleSpaceOptions options_;
  C channel_;
};

static_assert(Model<ScaleSpace<>> && Model<ScaleSpace<NoisyChannel>>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/scale_space.ipp>
#endif
