// The definitions of scale_space.hpp.
#pragma once

#include <bit>
#include <percept/models/scale_space.hpp>
#include <percept/models/scale_space/detail/ladder_sum.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
Image<T> sample_rung(const ScaleSpaceOptions& options, LaplaceSpectrum<T>& spectrum,
                     const Image<T>& corner, const Image<T>& f, double t, Image<T> spare = {}) {
  const auto step = Index(std::bit_floor(std::size_t(options.sampling * std::sqrt(2 * t))));
  if (step <= 1) return spectrum.synthesize(corner, std::move(spare));
  const auto count = [step](Index size) {
    return std::max(ceil_div(size, step), std::min<Index>(size, 4));
  };
  const Image<T> across = fold_spectrum(corner, f.rows(), count(f.rows())).transpose();
  return Dct().synthesize(fold_spectrum(across, f.cols(), count(f.cols())).transpose());
}

/// Its transpose, as far as the coefficients of a `corner`.
template <Real T>
Image<T> sample_rung_adjoint(const LaplaceSpectrum<T>& spectrum, const Image<T>& weights,
                             Pixel corner) {
  const Index rows = spectrum.down().size();
  const Index cols = spectrum.across().size();
  if (weights.size() == rows * cols)
    return spectrum.dct.analyze(weights).topLeftCorner(corner.row, corner.col);
  const Image<T> across =
      unfold_spectrum<T>(Dct().analyze(weights).transpose(), cols, corner.col).transpose();
  return unfold_spectrum(across, rows, corner.row);
}

/// The coefficients of t v(t), from those of the image. That map is its own transpose.
template <Real T>
Image<T> rung_spectrum(const ScaleSpaceOptions& options, const LaplaceSpectrum<T>& spectrum,
                       const Image<T>& coefficients, double t) {
  if (options.field == ReceptiveField::laplacian_of_gaussian)
    return spectrum.blurred(coefficients, t, 0, -t);
  Image<T> signal = spectrum.blurred(coefficients, 0.9 * t, -5);
  const Image<T> wider = spectrum.blurred(coefficients, 1.1 * t, 5);
  signal.topLeftCorner(wider.rows(), wider.cols()) += wider;
  return signal;
}

/// The ON and OFF halves of `signal`, each cut off at the saturation.
template <Real T>
Rung<T> rectify(double time, Image<T> signal, const ScaleSpaceOptions& options,
                Image<T> spare = {}) {
  auto on = recycled(std::move(spare), signal.rows(), signal.cols());
  const T limit = T(options.saturation.value_or(std::numeric_limits<T>::max()));
  split_by_sign(signal.data(), on.data(), limit, on.size());
  return {time, std::move(on), std::move(signal)};
}

/// From weights on those halves to weights on `signal`. At 0 it takes the mean of the two sides.
template <Real T>
Image<T> rectify_adjoint(Image<T> signal, const Rung<T>& weights,
                         const ScaleSpaceOptions& options) {
  join_by_sign(signal.data(), weights.on.data(), weights.off.data(),
               T(options.saturation.value_or(std::numeric_limits<T>::max())), signal.size());
  return signal;
}

inline Random rung_random(const ScaleSpaceOptions& options, std::uint64_t number, Index side) {
  return Random(options.seed, 2 * number + std::uint64_t(side));
}

/// What the paper's wiring sends for one half of the Laplacian.
template <Real T>
Image<T> blur_half(const ScaleSpaceOptions& options, LaplaceSpectrum<T>& spectrum,
                   const Image<T>& half) {
  const double t = options.tau;
  return sample_rung(options, spectrum, spectrum.blurred(spectrum.dct.analyze(half), t, t), half,
                     t);
}

template <Real T>
void measure_rungs(const ScaleSpaceOptions& options, const Transmit<T>& transmit, const Image<T>& f,
                   LaplaceSpectrum<T>& spectrum, const Progress& progress,
                   const std::function<void(Rung<T>&)>& deliver) {
  const auto send = [&](Rung<T> rung, std::uint64_t number) -> Rung<T> {
    parallel_for(2, [&](Index side) {
      Random random = rung_random(options, number, side);
      transmit(side == 0 ? rung.on : rung.off, random);
    });
    require_same_size("the channel's output", rung.off, rung.on);
    deliver(rung);
    return rung;
  };
  if (options.wiring == Wiring::paper) {
    const double t = options.tau;
    report(progress, {"measuring", 0, 1});
    const Rung<T> sharp = rectify<T>(t, five_point(f), options);
    send({t, blur_half(options, spectrum, sharp.on), blur_half(options, spectrum, sharp.off)}, 0);
    return;
  }
  const Image<T> coefficients = spectrum.dct.analyze(f);
  const std::vector<double> times = scale_ladder(f.rows(), f.cols(), options);
  Rung<T> spent;  // Its memory serves the next rung.
  for (std::size_t i = 0; i < times.size(); ++i) {
    report(progress, {"measuring", Index(i), std::ssize(times)});
    const double t = times[i];
    Image<T> signal = rung_spectrum(options, spectrum, coefficients, t);
    signal = sample_rung(options, spectrum, signal, f, t, std::move(spent.off));
    spent = send(rectify<T>(t, std::move(signal), options, std::move(spent.on)), i);
  }
}

template <Real T>
ScaleMeasurements<T> encode_scales(const Image<T>& f, const ScaleSpaceOptions& options,
                                   const Transmit<T>& transmit, const Progress& progress) {
  ScaleMeasurements<T> result{f.rows(), f.cols(), mean_of(f), {}};
  LaplaceSpectrum<T> spectrum(f.rows(), f.cols());
  measure_rungs<T>(options, transmit, f, spectrum, progress,
                   [&](Rung<T>& rung) { result.rungs.push_back(std::move(rung)); });
  return result;
}

template <Real T>
Image<T> decode_scales(const ScaleMeasurements<T>& measurements, const ScaleSpaceOptions& options) {
  const auto& [rows, cols, mean, rungs] = measurements;
  const LaplaceSpectrum<T> spectrum(rows, cols);
  LadderSum<T> sum(spectrum, rows, cols, options);
  require_at_least("the number of rungs", rungs.size(), 1);
  require_within("the first rung's time", rungs[0].time, options.tau, options.tau);
  for (const Rung<T>& rung : rungs) {
    require_within("a rung's rows", rung.on.rows(), 1, rows);
    require_within("a rung's cols", rung.on.cols(), 1, cols);
    require_same_size("off", rung.off, rung.on);
    sum.add(rung.on, rung.off, &rung == rungs.data());
  }
  return sum.image(mean);
}

template <Real T>
Image<T> rebuild_scales(const Image<T>& f, const ScaleSpaceOptions& options,
                        const Transmit<T>& transmit, const Progress& progress) {
  LaplaceSpectrum<T> spectrum(f.rows(), f.cols());
  LadderSum<T> sum(spectrum, f.rows(), f.cols(), options);
  measure_rungs<T>(options, transmit, f, spectrum, progress,
                   [&](Rung<T>& rung) { sum.add(rung.on, rung.off, rung.time == options.tau); });
  return sum.image(mean_of(f));
}

template <Real T>
Image<T> scales_gradient(const Image<T>& f, const Image<T>& weights,
                         const ScaleSpaceOptions& options, const ChannelPullBack<T>& pull_back,
                         const Progress& progress) {
  LaplaceSpectrum<T> spectrum(f.rows(), f.cols());
  LadderSum<T> sum(spectrum, f.rows(), f.cols(), options);
  const T level = T(mean_of(weights));  // The mean bypasses the rungs.
  sum.weigh(weights - level);
  // Puts the weights on what a rung sends in the place of its two halves.
  const auto weigh = [&](Rung<T>& rung, std::uint64_t number) {
    const Pixel size{rung.on.rows(), rung.on.cols()};
    Image<T> halves[2]{sum.weights_on(size, number == 0)};
    halves[1] = -halves[0];
    parallel_for(2, [&](Index side) {
      Random random = rung_random(options, number, side);
      Image<T>& half = side == 0 ? rung.on : rung.off;
      half = pull_back(half, random, std::move(halves[side]));
      require_same_size("the result of pull_back", Pixel{half.rows(), half.cols()}, size);
    });
  };
  if (options.wiring == Wiring::paper) {
    report(progress, {"measuring", 0, 1});
    const double t = options.tau;
    const Image<T> sharp = five_point(f);
    Rung<T> rung = rectify<T>(t, sharp, options);
    rung = {t, blur_half(options, spectrum, rung.on), blur_half(options, spectrum, rung.off)};
    weigh(rung, 0);
    for (Image<T>* const half : {&rung.on, &rung.off})
      *half = spectrum.synthesize(
          spectrum.blurred(sample_rung_adjoint(spectrum, *half, {f.rows(), f.cols()}), t, t));
    return five_point(rectify_adjoint(sharp, rung, options)) + level;
  }
  const Image<T> coefficients = spectrum.dct.analyze(f);
  Image<T> total = Image<T>::Zero(f.rows(), f.cols());
  const std::vector<double> times = scale_ladder(f.rows(), f.cols(), options);
  for (std::size_t i = 0; i < times.size(); ++i) {
    report(progress, {"measuring", Index(i), std::ssize(times)});
    const Image<T> corner = rung_spectrum(options, spectrum, coefficients, times[i]);
    Image<T> signal = sample_rung(options, spectrum, corner, f, times[i]);
    Rung<T> rung = rectify<T>(times[i], signal, options);
    weigh(rung, i);
    signal = sample_rung_adjoint(spectrum, rectify_adjoint(std::move(signal), rung, options),
                                 {corner.rows(), corner.cols()});
    total.topLeftCorner(corner.rows(), corner.cols()) +=
        rung_spectrum(options, spectrum, signal, times[i]);
  }
  return spectrum.dct.synthesize(total) + level;
}

}  // namespace percept::inline PERCEPT_ABI::detail
