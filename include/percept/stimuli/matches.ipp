// The definitions of matches.hpp.
#pragma once

#include <percept/core/random.hpp>
#include <percept/stimuli/detail/rasterise.hpp>
#include <percept/stimuli/detail/settings.hpp>
#include <percept/stimuli/matches.hpp>
#include <percept/transforms/colour.hpp>
#include <percept/transforms/fft.hpp>

namespace percept::inline PERCEPT_ABI {

namespace detail {

inline constexpr double betz_display = 512 / 31.28;

/// Noise of unit variance and random phase, whose power is a Gaussian of frequency that is halved
/// at 2/3 and 4/3 of `cpd`. What is too fine for `size` pixels is left out, and so is its variance.
inline Image<double> band_noise(Index size, double cpd, Random random) {
  constexpr Index highest = 255;  // On the experiment's own display.
  Spectrum<double> spectrum = Spectrum<double>::Zero(size, size / 2 + 1);
  double variance = 0;
  for (Index u = 0; u <= highest; ++u) {
    for (Index v = u == 0 ? 1 : -highest; v <= highest; ++v) {
      const double off = 3 * (std::sqrt(double(u * u + v * v)) / betz_display / cpd - 1);
      const double turn = random.uniform();
      if (std::abs(off) > 8) continue;
      const double amplitude = std::exp2(-off * off / 2);
      variance += 2 * amplitude * amplitude;
      if (2 * std::max(u, std::abs(v)) >= size) continue;
      spectrum((v + size) % size, u) = std::polar(amplitude, 2 * std::numbers::pi * turn);
      if (u == 0) spectrum(size - v, 0) = std::conj(spectrum(v, 0));
    }
  }
  Image<double> noise;
  Fft<double>(size, size).inverse_unscaled(spectrum, noise);
  return noise / std::sqrt(variance);
}

}  // namespace detail

namespace stimuli {

template <Real T>
Stimulus<T> white_in_noise(const WhiteInNoiseOptions& options) {
  using detail::betz_display;
  if (options.noise_cpd != 0) detail::require_within("noise_cpd", options.noise_cpd, 0.1, 15);
  detail::require_within("bar", options.bar, 0.125, betz_display / 2);
  detail::require_within("bars", options.bars, 2, std::floor(betz_display / options.bar));
  if (options.bars % 2 != 0) detail::reject("bars", options.bars, "even");
  const double side = double(options.bars) * options.bar;
  const auto paint = [&](double x, double y) -> detail::Paint {
    if (!detail::figures::in_box(x, y, side, side)) return {0.5};
    const auto bar = Index(std::floor(y / options.bar));
    if (bar == 0 && std::abs(x) < options.bar / 2) return {0.5, options.on_dark ? 1 : 2};
    return {(bar % 2 == 0) == options.on_dark ? 0.475 : 0.525};
  };
  Stimulus<T> shown = detail::rasterise<T>({betz_display, betz_display, paint}, options.ppd);
  if (options.noise_cpd == 0) return shown;
  const Random random(options.seed, options.sample);
  shown.image +=
      (0.05 * detail::band_noise(shown.image.rows(), options.noise_cpd, random)).template cast<T>();
  return shown;
}

template <Real T>
std::vector<Trial<T>> white_in_noise_trials(double ppd, Index samples, std::uint64_t seed) {
  detail::require_within("noise_samples", samples, 1, 1000);
  std::vector<Trial<T>> trials;
  std::uint64_t sample = 0;
  for (const auto& [cpd, effect, sem] : detail::settings::noise) {
    Trial<T> trial{{},
                   detail::concat("white-in-noise-", cpd),
                   "noise",
                   effect,
                   "Betz et al. 2015: 11 observers' matches",
                   ppd,
                   true,
                   {},
                   "noise"};
    trial.point = {"centre of the noise, in cycles a degree; 0 is none", cpd, sem};
    for (Index n = 0; n < (cpd == 0 ? 1 : samples); ++n, ++sample) {
      WhiteInNoiseOptions options{.ppd = ppd, .noise_cpd = cpd, .seed = seed, .sample = sample};
      Stimulus<T>& dark = n == 0 ? trial : trial.repeats.emplace_back();
      dark = white_in_noise<T>(options);
      options.on_dark = false;
      trial.repeats.push_back(white_in_noise<T>(options));
    }
    trials.push_back(std::move(trial));
  }
  return trials;
}

template <Real T>
Stimulus<T> contrast_match(double strength, double ppd) {
  detail::require_within("strength", strength, 0, 90);
  const double grey = srgb_to_linear(0.5);
  const double light = srgb_to_linear(0.5 + strength / 200);
  const double dark = srgb_to_linear(0.5 - strength / 200);
  const auto paint = [&](double x, double y) -> detail::Paint {
    if (detail::figures::in_box(x, std::abs(y) - 4, 8, 4)) return {grey, y > 0 ? 1 : 2};
    return {y > 0 ? dark : light};
  };
  return detail::rasterise<T>({16, 16, paint}, ppd);
}

template <Real T>
std::vector<Trial<T>> contrast_match_trials(double ppd) {
  std::vector<Trial<T>> trials;
  for (const auto& [strength, effect, sem] : detail::settings::contrast) {
    trials.push_back({contrast_match<T>(strength, ppd),
                      detail::concat("contrast-match-", strength),
                      "matches",
                      effect,
                      "Makowski et al.: 250 observers online; our reduction of their errors",
                      ppd,
                      true,
                      {},
                      "contrast"});
    trials.back().point = {"difference of the grounds, in % of sRGB", strength, sem};
  }
  return trials;
}

}  // namespace stimuli
}  // namespace percept::inline PERCEPT_ABI
