/// \file
/// Compressive sensing: an image is sampled by a few random receptive fields, coded as spikes, and
/// recovered from the rates.
///
/// Barranca & Zhu (2018), "A computational study of the role of spatial receptive field structure
/// in processing natural and non-natural scenes", doi:10.1016/j.jtbi.2018.06.011.
#pragma once

#include <percept/models/compressive/decoder.hpp>
#include <percept/models/compressive/encoders.hpp>

namespace percept::inline PERCEPT_ABI {

/// What CompressiveSensing returns.
template <Real T, class Code>
struct CompressiveResult {
  Image<T> percept;  ///< The reconstruction, not clipped.
  Code encoding;     ///< What the Encoder returned.
  StopReason stop;   ///< Why the decoder stopped.
  Index iterations;  ///< Its steps or atoms.
  double residual;   ///< Its relative residual.
};

/// A Model assembled from an Encoder and a Decoder.
template <Encoder E, Decoder D>
struct CompressiveSensing {
  E encoder;  ///< Image to measurements.
  D decoder;  ///< Measurements to image.

  /// Encodes `image` and decodes it again.
  template <ImageLike I, Real T = ScalarOf<I>>
    requires EncoderOf<E, T> && DecoderOf<D, T>
  auto operator()(const I& image, const Progress& progress = {}) const {
    return run<T>(detail::checked_image(image), progress);
  }

 private:
  template <Real T>
  auto run(const Image<T>& p, const Progress& progress) const {
    auto code = detail::call_watched(
        [&](const auto&... a) -> decltype(encoder.encode(a...)) { return encoder.encode(a...); },
        progress, p);
    const Solution<T> found = detail::call_watched(
        [&](const auto&... a) -> decltype(decoder.decode(a...)) { return decoder.decode(a...); },
        progress, detail::as_operator<T>(code.fields), Vector<T>(code.measurements), p.rows(),
        p.cols());
    detail::require_length("the decoder's answer", found.x, p.size());
    return CompressiveResult<T, decltype(code)>{Image<T>::Map(found.x.data(), p.rows(), p.cols()),
                                                std::move(code), found.stop, found.iterations,
                                                found.residual};
  }
};

/// Deduces the template arguments.
template <Encoder E, Decoder D>
CompressiveSensing(E, D) -> CompressiveSensing<E, D>;

/// The paper's pipeline: localized fields, the spiking network, and OMP over the DCT.
inline auto compressive(std::uint64_t seed = 0) {
  return CompressiveSensing{SpikingEncoder(LocalFields({.seed = seed}), {.seed = seed}),
                            SparseDecoder{Dct(), Omp()}};
}

/// The fields of compressive_hermann(): a centre of radius 2 in a wide, weak surround.
inline LocalFieldOptions hermann_fields(std::uint64_t seed = 0) {
  return {.sigma = 5, .radius = 2, .surround = -0.06, .seed = seed};
}

/// Its network: the gain of Eq. 2, and a resting drive that a white surround cannot silence.
inline SpikingOptions hermann_spiking(std::uint64_t seed = 0) {
  return {.gain = 1, .baseline = 10, .seed = seed};
}

/// Darkens the crossings of a Hermann grid whose lines are about 11 pixels wide, since its decoder
/// knows only the fields' centres. This is the classical account, not the paper's.
inline auto compressive_hermann(std::uint64_t seed = 0) {
  const LocalFields fields(hermann_fields(seed));
  return CompressiveSensing{
      Assuming{SpikingEncoder(fields, hermann_spiking(seed)), fields.centres()},
      SparseDecoder{Dct(), Omp()}};
}

static_assert(Model<decltype(compressive())>);

}  // namespace percept::inline PERCEPT_ABI
