/// \file
/// Figures that a model designs: the search follows its gradient, within the greys 0 to 1.
///
/// A figure is clip(start + blur(change)), and the change is bounded. The search is the spectral
/// projected gradient of Birgin, Martinez & Raydan (2000), and finds a local optimum. What it makes
/// is a model's prediction, which only observers can confirm.
#pragma once

#include <optional>
#include <percept/core/adjoints.hpp>
#include <percept/core/measures.hpp>
#include <percept/core/progress.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of the designs. With no limit, the best figure may be noise that only the model sees.
struct DesignOptions {
  double smoothness = 0;  ///< The change is blurred by a Gaussian of this sigma, in pixels.
  double distance = 1;    ///< No pixel moves further than this from the start.
  Index iterations = 60;  ///< At most. Each takes one gradient and a run or two of each model.
  /// For design_disagreement(): stop once both shares reach this. By default it goes on.
  std::optional<double> share{};
  /// For design_inverse(): the percept need match only up to a gain and an offset.
  bool any_units = false;
};

/// How a model sees the targets of a figure.
struct DesignEffect {
  double effect = 0;  ///< Its percept's mean on target 1, minus that on target 2.
  double plain = 0;   ///< Its plain_effect().

  /// Above 1, the figure beats black against white.
  double share() const { return effect / plain; }
};

/// What the designs return.
template <Real T>
struct Design {
  Image<T> image;        ///< The figure.
  Index iterations = 0;  ///< Taken.
  DesignEffect model{};  ///< Unless it is an inverse.
  DesignEffect rival{};  ///< For a disagreement.
  double error = 0;      ///< For an inverse: its seen_error().
};

/// A start: the ground is noise around `grey`, blurred by `smoothness`, and every label is `grey`.
Image<double> noise_ground(const Mask& mask, double grey = 0.5, double smoothness = 0,
                           std::uint64_t seed = 0);

/// The standard figure: the labelled pixels of `image`, on a ground that is black where target 1 is
/// the nearer, and white where target 2 is. With `reversed`, it is white against black.
Image<double> plain_figure(const Image<double>& image, const Mask& mask, bool reversed = false);

/// The RMS distance of `percept` from `wanted`; with `any_units`, after the gain, which is not
/// negative, and the offset that bring it closest.
double seen_error(const Image<double>& percept, const Image<double>& wanted,
                  bool any_units = false);

namespace detail {

/// A model, in double whatever it computes in.
struct Viewer {
  std::function<Image<double>(const Image<double>&)> see;
  std::function<Image<double>(const Image<double>&, const Image<double>&)> gradient{};
};

template <Real T, ModelOf<T> M>
Viewer viewer_of(const M& model) {
  return {[&model](const Image<double>& image) -> Image<double> {
    return Image<T>(model(Image<T>(image.cast<T>())).percept).template cast<double>();
  }};
}

template <Real T, DifferentiableModelOf<T> M>
Viewer guide_of(const M& model) {
  return {viewer_of<T>(model).see,
          [&model](const Image<double>& image, const Image<double>& weights) -> Image<double> {
            return Image<T>(model.gradient(Image<T>(image.cast<T>()), Image<T>(weights.cast<T>())))
                .template cast<double>();
          }};
}

double plain_effect_of(const Viewer& model, const Image<double>& image, const Mask& mask);

Design<double> raise_target(const Viewer& model, const Image<double>& start, const Mask& mask,
                            const DesignOptions& options, const Progress& progress);

Design<double> part_models(const Viewer& model, const Viewer& rival, const Image<double>& start,
                           const Mask& mask, const DesignOptions& options,
                           const Progress& progress);

Design<double> invert_model(const Viewer& model, const Image<double>& wanted,
                            const DesignOptions& options, const Progress& progress);

template <Real T>
Design<T> narrowed(const Design<double>& design) {
  return {design.image.cast<T>(), design.iterations, design.model, design.rival, design.error};
}

}  // namespace detail

/// The size of the effect that `model` sees in the plain_figure(), whichever way round is larger.
template <ImageLike E, ModelOf<ScalarOf<E>> M>
double plain_effect(const M& model, const E& image, const Mask& mask) {
  return detail::plain_effect_of(detail::viewer_of<ScalarOf<E>>(model),
                                 detail::widened(image, "image"), mask);
}

/// Changes the ground of `start`, its label 0, so that target 1 looks as much lighter than target 2
/// as it can. If that does not beat the plain figure, it searches from there too.
/// \throws InvalidArgument unless `start` lies in [0, 1], and `mask` has the labels 0, 1 and 2.
template <ImageLike E, Real T = ScalarOf<E>, DifferentiableModelOf<T> M>
Design<T> design_illusion(const M& model, const E& start, const Mask& mask,
                          const DesignOptions& options = {}, const Progress& progress = {}) {
  return detail::narrowed<T>(detail::raise_target(
      detail::guide_of<T>(model), detail::widened(start, "start"), mask, options, progress));
}

/// The same, so that `model` sees target 1 as the lighter and `rival` sees it as the darker. It
/// raises the lesser of `model.share()` and `-rival.share()`. Both are positive only if it
/// succeeds.
template <ImageLike E, Real T = ScalarOf<E>, DifferentiableModelOf<T> M, DifferentiableModelOf<T> R>
Design<T> design_disagreement(const M& model, const R& rival, const E& start, const Mask& mask,
                              const DesignOptions& options = {}, const Progress& progress = {}) {
  return detail::narrowed<T>(
      detail::part_models(detail::guide_of<T>(model), detail::guide_of<T>(rival),
                          detail::widened(start, "start"), mask, options, progress));
}

/// The image that `model` sees as most like `wanted`, which is also the start.
template <ImageLike E, Real T = ScalarOf<E>, DifferentiableModelOf<T> M>
Design<T> design_inverse(const M& model, const E& wanted, const DesignOptions& options = {},
                         const Progress& progress = {}) {
  return detail::narrowed<T>(detail::invert_model(
      detail::guide_of<T>(model), detail::widened(wanted, "wanted"), options, progress));
}

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/analysis/design.ipp>
#endif
