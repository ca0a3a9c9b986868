/// \file
/// The match that an experimenter asks for: what target 2 must be to look like target 1.
///
/// Target 2 is raised or lowered as a whole, so any texture on it stays. It matches when the mean
/// of the percept is the same on both targets, in the image so changed. A match is in the image's
/// units, whatever the model's are.
#pragma once

#include <functional>
#include <optional>
#include <percept/core/colour_image.hpp>
#include <percept/core/measures.hpp>
#include <percept/core/progress.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of match(). In colour, the range holds for each of red, green and blue.
struct MatchOptions {
  std::optional<double> low{};   ///< By default 0, or the image's lowest value if that is lower.
  std::optional<double> high{};  ///< By default 1, or the image's highest value if that is higher.
  double tolerance = 1e-5;       ///< Of the match, as a share of the range.
};

/// What match() returns. `V` is double or Colour.
template <class V>
struct Match {
  /// The mean of target 2 at which it looks like target 1; none if nothing in the range does.
  std::optional<V> value{};
  V closest{};      ///< That value, or else the one tried that came closest.
  V reference{};    ///< The mean of target 1. The match minus this is the size of the illusion.
  V residual{};     ///< The percept of target 2 minus that of target 1, at `closest`.
  double low = 0;   ///< The range that was searched.
  double high = 1;  ///< Its other end.
  Index runs = 0;   ///< Of the model.
};

/// The mean colour of `image` where `mask` is `label`.
template <Real T>
Colour target_mean(const ColourImage<T>& image, const Mask& mask, int label) {
  return {target_mean(image.plane(0), mask, label), target_mean(image.plane(1), mask, label),
          target_mean(image.plane(2), mask, label)};
}

namespace detail {

/// What a model or a plain function returned, as an `I`.
template <class I, class R>
I percept_in(R&& result) {
  if constexpr (requires { result.percept; }) {
    return percept_in<I>(std::forward<R>(result).percept);
  } else {
    return result.template cast<double>();
  }
}

template <Real T>
Match<double> match_grey(const std::function<Image<double>(const Image<T>&)>& see,
                         const Image<T>& image, const Mask& mask, const MatchOptions& options,
                         const Progress& progress);

template <Real T>
Match<Colour> match_colour(const std::function<ColourImage<double>(const ColourImage<T>&)>& see,
                           const ColourImage<T>& image, const Mask& mask,
                           const MatchOptions& options, const Progress& progress);

}  // namespace detail

/// The grey of target 2 that looks like target 1. `model` takes an Image to an image, or to a
/// result with a `percept`. The search goes outwards from the grey of target 1, so of several
/// matches it finds one near that.
/// \throws InvalidArgument if `mask` lacks label 1 or 2, or the percept is not finite.
template <ImageLike E, std::invocable<const Image<ScalarOf<E>>&> M>
Match<double> match(const M& model, const E& image, const Mask& mask,
                    const MatchOptions& options = {}, const Progress& progress = {}) {
  using T = ScalarOf<E>;
  return detail::match_grey<T>(
      [&](const Image<T>& shown) { return detail::percept_in<Image<double>>(model(shown)); },
      detail::checked_image(image), mask, options, progress);
}

/// The colour of target 2 that looks like target 1. `model` takes a ColourImage to another, or to a
/// result whose `percept` is one. The search is Newton's, from the colour of target 1.
template <Real T, std::invocable<const ColourImage<T>&> M>
Match<Colour> match(const M& model, const ColourImage<T>& image, const Mask& mask,
                    const MatchOptions& options = {}, const Progress& progress = {}) {
  return detail::match_colour<T>(
      [&](const ColourImage<T>& shown) {
        return detail::percept_in<ColourImage<double>>(model(shown));
      },
      image, mask, options, progress);
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/analysis/match.ipp>
#endif
