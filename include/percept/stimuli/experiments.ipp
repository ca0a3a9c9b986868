// The definitions of experiments.hpp.
#pragma once

#include <algorithm>
#include <percept/core/random.hpp>
#include <percept/stimuli/detail/rasterise.hpp>
#include <percept/stimuli/detail/settings.hpp>
#include <percept/stimuli/experiments.hpp>
#include <percept/stimuli/matches.hpp>
#include <percept/transforms/colour.hpp>
#include <percept/transforms/resize.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

inline constexpr double steps_black = 0.65 / 75;
inline constexpr double hue_s_gain = 2.6;  // Of S contrast, against that of L minus M.

/// A figure whose greys are places in `palette`.
template <Real T>
ColourStimulus<T> rasterise_colours(const figures::Figure& figure, double ppd,
                                    const std::vector<Colour>& palette) {
  for (const Colour& colour : palette) require_finite("a colour", colour);
  Stimulus<T> places = rasterise<T>(figure, ppd);
  ColourImage<T> image(places.image);
  for (Index i = 0; i < places.image.size(); ++i)
    image.set(i / image.cols(), i % image.cols(), palette[std::size_t(places.image(i))]);
  return {std::move(image), std::move(places.mask)};
}

/// The cones of Klauke & Wachtler's grey, and the share of L in its luminance.
inline std::pair<Colour, double> hue_grey() {
  const ColourSpace cones = cone_space();
  const Colour grey =
      cones.from_rgb(xyz_space().to_rgb(Colour(0.310, 0.316, 0.374) * (0.4 / 0.316)));
  return {grey, xyz_space().from_rgb(cones.to_rgb({grey[0], 0, 0}))[1] / 0.4};
}

/// The middle `width` by `height` degrees of the screen.
template <Real T>
ColourStimulus<T> hue_screen(const HueShiftOptions& options, double width, double height) {
  require_within("ground", options.ground, -720, 720);
  require_within("test", options.test, -720, 720);
  const auto paint = [](double x, double y) -> Paint {
    if (figures::in_box(std::abs(x) - 5.5, y, 2, 2)) return {2, x < 0 ? 1 : 2};
    return {x < 0 ? 0.0 : 1.0};
  };
  using stimuli::hue_colour;
  return rasterise_colours<T>(
      {width, height, paint}, options.ppd,
      {hue_colour(options.ground, 0.16), hue_colour(0, 0), hue_colour(options.test, 0.2)});
}

template <Real T>
Experiment<T> steps_experiment(const ExperimentOptions& options) {
  Experiment<T> all{"steps",
                    "luminance, % of the range",
                    "brightness, of 100",
                    "Bertalmio et al. 2020: 13 observers",
                    Procedure::scale,
                    {},
                    5};
  for (const auto& [ground, speckled, percent] : settings::steps) {
    const std::string name = concat(speckled ? "speckle-" : "ground-", 100 * ground);
    const double ppd = speckled ? 64 : options.ppd;
    Condition<T> shown{name, name,
                       stimuli::equal_steps<T>({ppd, ground, speckled, {}, options.seed}), ppd};
    for (std::size_t i = 0; i < percent.size(); ++i)
      shown.readings.push_back({name, percent[i], 10 * double(i + 1)});
    all.conditions.push_back(std::move(shown));
  }
  return all;
}

/// The two polarities of the grating stand side by side, under the same noise.
template <Real T>
Experiment<T> white_experiment(const ExperimentOptions& options, bool noisy) {
  Experiment<T> all{noisy ? "noise" : "white", "centre of the noise, cycles a degree", "cd/m2",
                    "Betz et al. 2015: 11 observers"};
  all.convert = [](const Colour& match, const Colour& target) {
    return std::vector{88 * (match - target)[0]};
  };
  for (const auto& [cpd, effect, sem] : settings::noise) {
    if ((cpd != 0) != noisy) continue;
    WhiteInNoiseOptions drawn{.ppd = options.ppd, .noise_cpd = cpd, .seed = options.seed};
    const Stimulus<T> dark = stimuli::white_in_noise<T>(drawn);
    drawn.on_dark = false;
    const Stimulus<T> light = stimuli::white_in_noise<T>(drawn);
    Stimulus<T> both{dark.image.replicate(1, 2), dark.mask.replicate(1, 2)};
    both.image.rightCols(light.image.cols()) = light.image;
    both.mask.rightCols(light.mask.cols()) = light.mask;
    all.conditions.push_back({concat("white-in-noise-", cpd),
                              "noise",
                              std::move(both),
                              options.ppd,
                              {{"White's illusion", cpd, effect, sem}}});
  }
  return all;
}

template <Real T>
Experiment<T> contrast_experiment() {
  Experiment<T> all{"contrast", "difference of the grounds, % of sRGB", "% of sRGB",
                    "Makowski et al.: 250 observers online; our reduction of their errors"};
  all.convert = [](const Colour& match, const Colour& target) {
    return std::vector{100 * (linear_to_srgb(match[0]) - linear_to_srgb(target[0]))};
  };
  all.doubt = 2.5;
  for (const auto& [strength, effect, sem] : settings::contrast) {
    Stimulus<T> shown = stimuli::contrast_match<T>(strength, 8);
    // People's two targets moved apart, so the first is where they left it.
    shown.image = (shown.mask > 0).select(T(srgb_to_linear(0.5 - effect / 200)), shown.image);
    all.conditions.push_back({concat("contrast-match-", strength),
                              "matches",
                              std::move(shown),
                              8,
                              {{"simultaneous contrast", strength, effect, sem}}});
  }
  return all;
}

template <Real T>
Experiment<T> hue_experiment(bool brief) {
  Experiment<T> all{"hue", "hue of the test minus that of the ground, degrees", "degrees",
                    "Klauke & Wachtler 2015: 5 observers"};
  all.convert = [](const Colour& match, const Colour& target) {
    return std::vector{std::remainder(stimuli::hue_of(match) - stimuli::hue_of(target), 360)};
  };
  all.doubt = 3;
  for (const auto& [ground, shift, sem] : settings::hues) {
    const std::string family = concat("hue-", ground);
    for (std::size_t i = 0; i < shift.size(); ++i) {
      const double apart = 22.5 * (double(i) - 7);
      all.conditions.push_back(
          {concat(family, "-test-", ground + apart),
           family,
           hue_screen<T>({8, ground, ground + apart}, brief ? 14 : 22, brief ? 3 : 17),
           8,
           {{family, apart, shift[i], sem[i]}}});
    }
  }
  return all;
}

template <Real T>
Experiment<T> rings_experiment() {
  Experiment<T> all{"rings", "scale", "CIELAB", "Canham et al. 2021: 3 observers"};
  all.convert = [](const Colour& match, const Colour& target) {
    const Colour shift = to_cielab(match) - to_cielab(target);
    return std::vector{shift[0], shift[1], shift[2]};
  };
  all.doubt = 10;
  const auto light = [](const std::array<double, 3>& code) -> Colour {
    return Colour(code.data()).pow(2.4);
  };
  for (const auto& [set, scale, test, inner, outer, shift, sem] : settings::rings) {
    const std::string family = concat("rings-", set);
    const double ppd = 16 / scale;
    Condition<T> shown{
        concat(family, "-scale-", scale), family,
        stimuli::colour_rings<T>({ppd, scale, light(test), light(inner), light(outer)}), ppd};
    for (std::size_t i = 0; i < 3; ++i)
      shown.readings.push_back(
          {concat(family, " ", std::array{"L*", "a*", "b*"}[i]), scale, shift[i], sem[i]});
    all.conditions.push_back(std::move(shown));
  }
  return all;
}

}  // namespace detail

namespace stimuli {

template <Real T>
Stimulus<T> equal_steps(const EqualStepsOptions& options) {
  detail::require_within("ground", options.ground, 0, 1);
  std::vector<double> discs = options.discs;
  for (const auto& [ground, speckled, percent] : detail::settings::steps) {
    if (!discs.empty() || ground != options.ground || speckled != options.speckled) continue;
    discs.push_back(0);
    for (const double setting : percent) discs.push_back(setting / 100);
    discs.push_back(1);
  }
  if (discs.empty())
    throw InvalidArgument("people's settings are not known on this ground; give the discs");
  detail::require_within("the number of discs", discs.size(), 1, 14);
  for (const double disc : discs) detail::require_within("a disc", disc, 0, 1);
  const double middle = double(discs.size() - 1) / 2;
  const auto paint = [&](double x, double y) -> detail::Paint {
    const double i = std::clamp(std::round(x / 1.39 + middle), 0.0, 2 * middle);
    if (std::hypot(x - 1.39 * (i - middle), y) >= 0.5) return {options.ground};
    return {discs[std::size_t(i)], int(i) + 1};
  };
  Stimulus<T> shown = detail::rasterise<T>({20, 15, paint}, options.ppd);
  if (options.speckled) {
    Random random(options.seed);
    Image<T> specks(15 * 64, 20 * 64);
    for (Index i = 0; i < specks.size(); ++i) specks(i) = random.uniform() < options.ground ? 1 : 0;
    shown.image =
        (shown.mask > 0).select(shown.image, resize(specks, shown.mask.rows(), shown.mask.cols()));
  }
  shown.image = T(detail::steps_black) + T(1 - detail::steps_black) * shown.image;
  return shown;
}

PERCEPT_INLINE Colour hue_colour(double hue, double radius) {
  const auto [grey, share] = detail::hue_grey();
  const double along = radius * std::cos(hue * std::numbers::pi / 180);
  const double up = radius * std::sin(hue * std::numbers::pi / 180);
  return cone_space().to_rgb(
      grey * (1 + Colour(along * (1 - share), -along * share, detail::hue_s_gain * up)));
}

PERCEPT_INLINE double hue_of(const Colour& colour) {
  const auto [grey, share] = detail::hue_grey();
  const Colour cones = cone_space().from_rgb(colour) / grey;
  const double luminance = share * cones[0] + (1 - share) * cones[1];
  return std::atan2((cones[2] - luminance) / detail::hue_s_gain, cones[0] - cones[1]) * 180 /
         std::numbers::pi;
}

template <Real T>
ColourStimulus<T> hue_shift(const HueShiftOptions& options) {
  return detail::hue_screen<T>(options, 22, 17);
}

template <Real T>
ColourStimulus<T> colour_rings(const ColourRingsOptions& options) {
  detail::require_within("scale", options.scale, 0.01, 100);
  detail::require_within("ppd", options.ppd, 8 / options.scale, 256 / options.scale);
  // In the pixels of the experiment's screen, 51 to the degree.
  const auto paint = [](double x, double y) -> detail::Paint {
    constexpr double edges[] = {113, 131, 150, 169, 188, 206, 225, 244, 263, 282};
    const double radius = std::hypot(51 * std::abs(x) - 400.5, 51 * y);
    const auto ring = std::upper_bound(std::begin(edges), std::end(edges), radius) - edges;
    if (ring == 0 || ring == 10) return {0};
    if (ring == 5) return {1, x < 0 ? 1 : 2};
    return {x > 0 ? 2 : 3 + double(ring % 2)};
  };
  return detail::rasterise_colours<T>(
      {28, 12.5, paint}, std::clamp(options.ppd * options.scale, 8.0, 256.0),
      {Colour::Zero(), options.test, Colour::Constant(std::pow(0.2656, 2.4)), options.inner,
       options.outer});
}

template <Real T>
std::vector<Experiment<T>> experiments(const ExperimentOptions& options) {
  std::vector<Experiment<T>> all;
  all.push_back(detail::steps_experiment<T>(options));
  all.push_back(detail::white_experiment<T>(options, false));
  if (!options.brief) all.push_back(detail::white_experiment<T>(options, true));
  all.push_back(detail::contrast_experiment<T>());
  all.push_back(detail::hue_experiment<T>(options.brief));
  all.push_back(detail::rings_experiment<T>());
  return all;
}

}  // namespace stimuli
}  // namespace percept::inline PERCEPT_ABI
