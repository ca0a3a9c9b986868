/// \file
/// An image rebuilt from centre-surround measurements. With u(t) the image after a time t of the
/// heat equation, the measurements are v(t) = Lap u(t) for t >= tau, and
///
///     image = constant - integral from 0 to infinity of v(t) dt.
///
/// The part under tau comes from solving the heat equation backwards.
/// Zucker & Hummel, "Receptive fields and the reconstruction of visual information".
#pragma once

#include <bit>
#include <percept/models/scale_space/channels.hpp>
#include <percept/models/scale_space/detail/ladder_sum.hpp>

namespace percept {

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
    const Image<T> f = detail::checked_image(image);
    ScaleMeasurements<T> result{f.rows(), f.cols(), f.template cast<double>().mean(), {}};
    detail::LaplaceSpectrum<T> spectrum(f.rows(), f.cols());
    measure(f, spectrum, progress, [&](Rung<T>& rung) { result.rungs.push_back(std::move(rung)); });
    return result;
  }

  /// The image that `measurements` stand for.
  template <Real T>
  Image<T> decode(const ScaleMeasurements<T>& measurements) const {
    const auto& [rows, cols, mean, rungs] = measurements;
    const detail::LaplaceSpectrum<T> spectrum(rows, cols);
    detail::LadderSum<T> sum(spectrum, rows, cols, options_);
    detail::require_at_least("the number of rungs", rungs.size(), 1);
    detail::require_within("the first rung's time", rungs[0].time, options_.tau, options_.tau);
    for (const Rung<T>& rung : rungs) {
      detail::require_within("a rung's rows", rung.on.rows(), 1, rows);
      detail::require_within("a rung's cols", rung.on.cols(), 1, cols);
      detail::require_same_size("off", rung.off, rung.on);
      sum.add(rung.on, rung.off, &rung == rungs.data());
    }
    return sum.image(mean);
  }

  /// decode(encode(image)), holding one rung at a time.
  template <ImageLike E, Real T = ScalarOf<E>>
    requires ChannelOf<C, T>
  ScaleSpaceResult<T> operator()(const E& image, const Progress& progress = {}) const {
    const Image<T> f = detail::checked_image(image);
    detail::LaplaceSpectrum<T> spectrum(f.rows(), f.cols());
    detail::LadderSum<T> sum(spectrum, f.rows(), f.cols(), options_);
    measure(f, spectrum, progress,
            [&](Rung<T>& rung) { sum.add(rung.on, rung.off, rung.time == options_.tau); });
    return {sum.image(f.template cast<double>().mean())};
  }

 private:
  template <Real T>
  void measure(const Image<T>& f, detail::LaplaceSpectrum<T>& spectrum, const Progress& progress,
               const std::invocable<Rung<T>&> auto& deliver) const {
    const T limit = T(options_.saturation.value_or(HUGE_VAL));
    const auto half = [limit](const auto& signal) { return signal.max(T(0)).min(limit); };
    const auto send = [&](Rung<T> rung, std::uint64_t number) {
      parallel_for(2, [&](Index side) {
        Random random(options_.seed, 2 * number + std::uint64_t(side));
        channel_.transmit(side == 0 ? rung.on : rung.off, random);
      });
      detail::require_same_size("the channel's output", rung.off, rung.on);
      deliver(rung);
    };
    if (options_.wiring == Wiring::paper) {
      const double t = options_.tau;
      const auto blurred = [&](T sign) {
        return sample(
            spectrum,
            spectrum.blurred(spectrum.dct.analyze(half(sign * detail::five_point(f))), t, t), f, t);
      };
      report(progress, {"measuring", 0, 1});
      return send({t, blurred(1), blurred(-1)}, 0);
    }
    const Image<T> coefficients = spectrum.dct.analyze(f);
    const std::vector<double> times = scale_ladder(f.rows(), f.cols(), options_);
    for (std::size_t i = 0; i < times.size(); ++i) {
      report(progress, {"measuring", Index(i), std::ssize(times)});
      const double t = times[i];
      Image<T> signal;
      if (options_.field == ReceptiveField::laplacian_of_gaussian) {
        signal = spectrum.blurred(coefficients, t, 0, -t);
      } else {
        signal = spectrum.blurred(coefficients, 0.9 * t, -5);
        const Image<T> wider = spectrum.blurred(coefficients, 1.1 * t, 5);
        signal.topLeftCorner(wider.rows(), wider.cols()) += wider;
      }
      signal = sample(spectrum, signal, f, t);
      Image<T> on = half(signal);
      signal = half(-signal);
      send({t, std::move(on), std::move(signal)}, i);
    }
  }

  template <Real T>
  Image<T> sample(detail::LaplaceSpectrum<T>& spectrum, const Image<T>& corner, const Image<T>& f,
                  double t) const {
    const auto step = Index(std::bit_floor(std::size_t(options_.sampling * std::sqrt(2 * t))));
    if (step <= 1) return spectrum.synthesize(corner);
    const auto count = [step](Index size) {
      return std::max(detail::ceil_div(size, step), std::min<Index>(size, 4));
    };
    const Image<T> across = detail::fold_spectrum(corner, f.rows(), count(f.rows())).transpose();
    return Dct().synthesize(detail::fold_spectrum(across, f.cols(), count(f.cols())).transpose());
  }

  ScaleSpaceOptions options_;
  C channel_;
};

static_assert(Model<ScaleSpace<>> && Model<ScaleSpace<NoisyChannel>>);

}  // namespace percept
