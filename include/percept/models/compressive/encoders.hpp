/// \file
/// From an image p to measurements b, an estimate of F p for receptive fields F.
#pragma once

#include <percept/models/compressive/network.hpp>

namespace percept::inline PERCEPT_ABI {

/// `encode(image)` returns `measurements`, and the LinearOperator `fields` that they stand for the
/// output of. It may take a Progress after the image.
template <class E, class T>
concept EncoderOf = Real<T> && requires(const E& encoder, const Image<T>& image) {
  { encoder.encode(image).measurements } -> std::convertible_to<Vector<T>>;
  { encoder.encode(image).fields } -> LinearOperatorOf<T>;
};

/// An EncoderOf float or double.
template <class E>
concept Encoder = EncoderOf<E, float> || EncoderOf<E, double>;

/// What a LinearEncoder returns.
template <Real T>
struct Encoding {
  SparseMatrix<T> fields;  ///< F
  Vector<T> measurements;  ///< b
};

/// What a SpikingEncoder returns.
template <Real T>
struct SpikingEncoding : Encoding<T> {
  Activity activity;  ///< The spikes that b was read from.
  double gain = 0;    ///< g, in the drive I = g F p.
};

/// Static sampling, b = F p. An Encoder.
template <Sampler S>
struct LinearEncoder {
  S sampler;  ///< Draws F.

  /// Samples `image`.
  template <ImageLike E, Real T = ScalarOf<E>>
  Encoding<T> encode(const E& image) const {
    const Image<T> p = detail::checked_image(image);
    Encoding<T> result{sampler.template matrix<T>(p.rows(), p.cols()), {}};
    detail::require_within("the columns of the fields", result.fields.cols(), p.size(), p.size());
    result.measurements = result.fields * flatten(p);
    return result;
  }
};

/// Deduces the template arguments.
template <Sampler S>
LinearEncoder(S) -> LinearEncoder<S>;

/// Options of SpikingEncoder.
struct SpikingOptions {
  double drive = 5;              ///< D: the gain is set so that the mean unsigned drive is this.
  std::optional<double> gain{};  ///< A fixed gain instead.
  double baseline = 0;           ///< A resting drive, without which off-centre fields never fire.
  double strength = 1;           ///< S, the sum of all recurrent weights.
  /// Probability of a recurrent connection; by default 0.05, but at most 50 inputs a neuron.
  std::optional<double> density{};
  Readout readout = Readout::rates;  ///< How b is read from the spikes.
  LifOptions network{};              ///< Time constant and duration.
  std::uint64_t seed = 0;            ///< Of the connections and the initial voltages.
};

namespace detail {

/// Replaces the measurements of `linear` by what the network's spikes say of them.
template <Real T>
SpikingEncoding<T> fire(Encoding<T> linear, const Image<T>& p, const SpikingOptions& options,
                        const Progress& progress);

}  // namespace detail

/// Sampling through a LifNetwork whose drive is g F p. An Encoder.
template <Sampler S>
class SpikingEncoder {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit SpikingEncoder(S sampler, SpikingOptions options = {})
      : linear_{std::move(sampler)}, options_(options) {
    detail::require_positive("drive", options.drive);
    detail::require_within("baseline", options.baseline, -1e6, 1e6);
    detail::require_positive("gain", options.gain.value_or(1));
  }

  /// Runs the network on `image`, whose grey levels lie in [0, 1].
  template <ImageLike E, Real T = ScalarOf<E>>
  SpikingEncoding<T> encode(const E& image, const Progress& progress = {}) const {
    const Image<T> p = detail::checked_image(image);
    detail::require_grey_levels(p);
    return detail::fire(linear_.encode(p), p, options_, progress);
  }

 private:
  LinearEncoder<S> linear_;
  SpikingOptions options_;
};

/// Measures with `encoder`, but tells the decoder that the fields are those of `assumed`. An
/// Encoder.
///
/// A decoder that knows the true fields undoes their surrounds. One that assumes
/// LocalFields::centres() takes inhibition for darkness, which is Baumgartner's (1960) account of
/// the Hermann grid.
template <Encoder E, Sampler S>
struct Assuming {
  E encoder;  ///< Makes the measurements.
  S assumed;  ///< Draws the fields that the decoder is given.

  /// What `encoder` returns, with its fields replaced.
  template <ImageLike I, Real T = ScalarOf<I>>
    requires EncoderOf<E, T> && SamplerOf<S, T>
  auto encode(const I& image, const Progress& progress = {}) const {
    const Image<T> p = detail::checked_image(image);
    auto code = detail::call_watched(
        [&](const auto&... a) -> decltype(encoder.encode(a...)) { return encoder.encode(a...); },
        progress, p);
    code.fields = SparseMatrix<T>(assumed.template matrix<T>(p.rows(), p.cols())).pruned();
    const Index neurons = code.measurements.size();
    detail::require_within("the rows of the assumed fields", code.fields.rows(), neurons, neurons);
    return code;
  }
};

/// Deduces the template arguments.
template <Encoder E, Sampler S>
Assuming(E, S) -> Assuming<E, S>;

static_assert(Encoder<LinearEncoder<UniformFields>> && Encoder<SpikingEncoder<LocalFields>>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/compressive/encoders.ipp>
#endif
