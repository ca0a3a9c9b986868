/// \file
/// Hierarchical predictive coding, and filling-in at the blind spot, on images of any size.
///
/// Raman (2017), "Computational mechanism of filling-in in the visual system". Files are in
/// predictive/storage.hpp.
#pragma once

#include <percept/core/concepts.hpp>
#include <percept/models/predictive/inference.hpp>
#include <percept/models/predictive/training.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of PredictiveCoding.
struct PredictiveOptions {
  std::optional<Pixel> blind_spot{};  ///< Its centre; by default the image's.
  Index blind_size = 8;               ///< Its side; 0 for an intact eye.
  /// Instead of that square: any shape, as an array like the image that is 0 where the eye is blind
  /// and 1 elsewhere. Values between weaken a pixel's error.
  Image<double> visibility{};
  bool raw = false;              ///< Neither whiten nor normalise, as for bar stimuli.
  InferenceOptions inference{};  ///< Of the solver.
};

/// What PredictiveCoding returns.
template <Real T>
struct PredictiveResult {
  Image<T> percept;       ///< The prediction, in the units of the whitened image unless raw.
  Image<T> visibility;    ///< 0 in the blind spot.
  Index iterations = 0;   ///< The most that any patch took.
  bool converged = true;  ///< Whether all of them met the tolerance.
};

/// A Model that covers an image with patches, one of them centred on the blind spot, and returns
/// what a trained Hierarchy predicts for each.
template <Real T, PriorOf<T> P = CauchyPrior>
class PredictiveCoding {
 public:
  /// Keeps a copy of `net`.
  explicit PredictiveCoding(Hierarchy<T, P> net, PredictiveOptions options = {})
      : net_(std::move(net)), options_(std::move(options)) {}

  /// Runs on an image at least as large as a patch. Pixels in the blind spot have no effect.
  template <ImageLike E>
    requires std::same_as<ScalarOf<E>, T>
  PredictiveResult<T> operator()(const E& input, const Progress& progress = {}) const {
    return run(detail::checked_image(input), progress);
  }

 private:
  PredictiveResult<T> run(Image<T> image, const Progress& progress) const;

  struct Seen {
    Image<T> image;
    Index iterations = 0;
    bool converged = false;
  };

  static Pixel blind_centre(const Image<T>& visibility);

  Seen see(Image<T> patch, const Image<T>& visibility,
           const detail::SteadyState<T, P>& intact) const {
    T mean = 0;
    T gain = 1;
    if (const T seen = visibility.sum(); !options_.raw && seen > 0) {
      mean = (patch * visibility).sum() / seen;
      gain = T(detail::patch_gain(std::sqrt(((patch - mean).square() * visibility).sum() / seen),
                                  net_.architecture().contrast));
    }
    patch = gain * (patch - mean);
    const Image<T> batch = flatten(patch).transpose();
    const Inference<T> state = (visibility == 1).all()
                                   ? intact.solve(batch, options_.inference)
                                   : infer(net_, batch, visibility, options_.inference);
    return {perceptual_image(net_, state) / gain + mean, state.iterations, state.converged};
  }

  Hierarchy<T, P> net_;
  PredictiveOptions options_;
};

static_assert(Model<PredictiveCoding<float>> && Model<PredictiveCoding<double, GaussianPrior>>);

}  // namespace percept::inline PERCEPT_ABI

#include <percept/models/predictive.ipp>

#ifdef PERCEPT_COMPILED
/// \cond
extern template class percept::PredictiveCoding<float, percept::CauchyPrior>;
extern template class percept::PredictiveCoding<double, percept::CauchyPrior>;
/// \endcond
#endif
