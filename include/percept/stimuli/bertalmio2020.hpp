/// \file
/// The eleven illusions of Bertalmio et al. (2020), at any size, each with a measure of its effect.
///
/// The geometry follows the authors' figures. The paper's claims are qualitative; the measures are
/// ours. Black is 0.15, white 0.85 and every target 0.5.
#pragma once

#include <array>
#include <complex>
#include <functional>
#include <numbers>
#include <optional>
#include <percept/core/measures.hpp>
#include <percept/stimuli/stimulus.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI {

/// One or two displays, and how to read the illusion off a model's percepts of them.
template <Real T>
struct Illusion {
  std::vector<Stimulus<T>> displays;  ///< Shown to the model one at a time.
  /// The effect, given a percept for each display; positive in the direction that people see.
  std::function<double(const std::vector<Image<T>>&)> measure;

  /// The first display's image.
  const Image<T>& image() const { return displays.front().image; }
  /// The first display's mask.
  const Mask& mask() const { return displays.front().mask; }

  /// Runs `model` on each display and measures the effect.
  template <std::invocable<const Image<T>&> M>
  double effect(const M& model) const {
    std::vector<Image<T>> percepts;
    percepts.reserve(displays.size());
    for (const Stimulus<T>& display : displays) percepts.push_back(model(display.image).percept);
    return measure(percepts);
  }
};

/// Options of the illusions in this header.
struct IllusionOptions {
  std::optional<Index> size{};  ///< Side in pixels, from 50; by default the paper's.
};

/// Procedural stimuli.
namespace stimuli {

/// White's illusion: grey on a black bar looks brighter than on a white bar.
template <Real T>
Illusion<T> white(const IllusionOptions& options = {});

/// Simultaneous brightness contrast: grey on black looks brighter than on white.
template <Real T>
Illusion<T> brightness(const IllusionOptions& options = {});

/// Grey in place of a black check, among white ones, looks the brighter.
template <Real T>
Illusion<T> checkerboard(const IllusionOptions& options = {});

/// Chevreul's staircase: flat bands look scalloped. The effect is the fall across a band, averaged
/// over the three inner bands (labels 1 to 3).
template <Real T>
Illusion<T> chevreul(const IllusionOptions& options = {});

/// The staircase reversed against its ground, which cancels the scallop. The effect is what
/// remains.
template <Real T>
Illusion<T> chevreul_cancellation(const IllusionOptions& options = {});

/// The dungeon, in two displays: grey squares look brighter behind a white grid (the second) than
/// behind a black one.
template <Real T>
Illusion<T> dungeon(const IllusionOptions& options = {});

/// Grating induction: a grey strip across a grating shows a grating of opposite phase. The effect
/// is its amplitude.
template <Real T>
Illusion<T> gratings(const IllusionOptions& options = {});

/// Hong and Shevell's rings, in two displays: a grey ring takes on the brightness of its ground.
template <Real T>
Illusion<T> hong_shevell(const IllusionOptions& options = {});

/// Grey discs look brighter at the dark end of a luminance ramp.
template <Real T>
Illusion<T> luminance(const IllusionOptions& options = {});

/// The Fourier coefficient of the Poggendorff stripes along each row of `image`: its modulus is
/// their amplitude, and its phase tells which stripes a model joins across the band.
template <ImageLike E>
Vector<std::complex<double>> poggendorff_stripes(const E& image) {
  const auto values = detail::checked_image(image);
  detail::require_at_least("cols", values.cols(), 50);
  const double scale = 200 / double(values.cols());
  const auto first = Index(std::lround(4 / scale));
  const auto count = Index(std::lround(192 / scale));
  Vector<std::complex<double>> stripes = Vector<std::complex<double>>::Zero(values.rows());
  for (Index row = 0; row < values.rows(); ++row) {
    const double mean = values.row(row).segment(first, count).template cast<double>().mean();
    for (Index col = first; col < first + count; ++col) {
      stripes[row] += (double(values(row, col)) - mean) *
                      std::polar(2 / double(count), -std::numbers::pi * double(col) * scale / 12);
    }
  }
  return stripes;
}

/// The Poggendorff grating: oblique stripes seem to cross a grey band. The effect is the amplitude
/// of the induced stripes at their weakest row (label 1).
template <Real T>
Illusion<T> poggendorff(const IllusionOptions& options = {});

/// Orientation-dependent contrast, in two displays: a grating looks stronger in an orthogonal
/// surround (the second) than in a parallel one. The effect is the gain in standard deviation.
template <Real T>
Illusion<T> tilt(const IllusionOptions& options = {});

/// An illusion's name and generator.
template <Real T>
struct NamedIllusion {
  std::string_view name;                        ///< As `percept stimulus` takes it.
  std::string_view summary;                     ///< One line.
  Illusion<T> (*make)(const IllusionOptions&);  ///< The generator.
};

/// All eleven, in the order of the paper's Table 1.
template <Real T>
std::array<NamedIllusion<T>, 11> bertalmio2020() {
  return {{{"white", "White's illusion: grey on black and on white bars", white<T>},
           {"brightness", "Simultaneous brightness contrast", brightness<T>},
           {"checkerboard", "Grey checks on a checkerboard", checkerboard<T>},
           {"chevreul", "Chevreul's staircase", chevreul<T>},
           {"chevreul-cancellation", "The staircase against its ground", chevreul_cancellation<T>},
           {"dungeon", "Grey squares behind a grid (two displays)", dungeon<T>},
           {"gratings", "Grating induction", gratings<T>},
           {"hong-shevell", "Assimilation among rings (two displays)", hong_shevell<T>},
           {"luminance", "Discs on a luminance ramp", luminance<T>},
           {"poggendorff", "Oblique stripes behind a band", poggendorff<T>},
           {"tilt", "A grating in a parallel or orthogonal surround (two displays)", tilt<T>}}};
}

}  // namespace stimuli
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/stimuli/bertalmio2020.ipp>
#endif
