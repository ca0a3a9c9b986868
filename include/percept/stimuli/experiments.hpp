/// \file
/// Published experiments on how bright, or what colour, a patch looks.
///
/// - Equal steps of brightness: Bertalmio, Gomez-Villa, Martin, Vazquez-Corral, Kane & Malo (2020),
///   Scientific Reports 10:16277 (CC BY 4.0). The means of 13 observers, read from its Figure 3.
/// - Hues on coloured grounds: Klauke & Wachtler (2015), Journal of Vision 15(13):17. The means of
///   5 observers, from that laboratory's repository. The formula for a hue is our reading.
/// - Coloured rings: Canham, Vazquez-Corral, Mathieu & Bertalmio (2021), Journal of Vision 21(6):10
///   (CC BY 4.0). The means of 3 observers, from the first author's repository. We inferred how the
///   answers were encoded, and many lay outside the screen's gamut: trust directions over sizes.
/// - The two experiments of stimuli/matches.hpp, as matches.
#pragma once

#include <cstdint>
#include <percept/stimuli/experiment.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of stimuli::equal_steps().
struct EqualStepsOptions {
  double ppd = 64;      ///< Pixels per degree, from 8 to 256.
  double ground = 0.5;  ///< From black, 0, to white, 1.
  /// Whether the ground is a speckle of black and white with that mean, 64 specks to the degree.
  bool speckled = false;
  /// The discs, on the scale of `ground`. By default people's settings, for a ground that was
  /// measured: 0, 0.5 or 1, or a speckled 0.5.
  std::vector<double> discs{};
  std::uint64_t seed = 0;  ///< Of the speckle.
};

/// Options of stimuli::hue_shift(). Hues are in degrees: 0 is reddish (+L -M) and 90 violet (+S).
struct HueShiftOptions {
  double ppd = 32;    ///< Pixels per degree, from 8 to 256.
  double ground = 0;  ///< The hue of the left half.
  double test = 45;   ///< The hue of both squares.
};

/// Options of stimuli::colour_rings(). Colours are linear Rec. 709.
struct ColourRingsOptions {
  double ppd = 51;                          ///< Pixels per degree; times `scale`, from 8 to 256.
  double scale = 1;                         ///< A factor on every length.
  Colour test{0.00014, 0.07989, 0.18711};   ///< The middle ring of both figures.
  Colour inner{0.18974, 0.02844, 0.00068};  ///< The rings that touch it on the left, and so on.
  Colour outer{0.08653, 0.02314, 0.22892};  ///< The rings between those.
};

/// Options of stimuli::experiments().
struct ExperimentOptions {
  /// Pixels per degree, from 8 to 256, for the uniform grounds of the steps and for White's
  /// illusion. The other displays have a fixed resolution that is enough for their detail.
  double ppd = 32;
  std::uint64_t seed = 0;  ///< Of the noise and the speckle.
  /// Leaves out the matches in noise, and the plain ground that is far from the hues' squares.
  bool brief = false;
};

namespace stimuli {

/// Discs of 1 degree, labelled from 1 on the left, on a screen of 20 x 15 degrees. 1 stands for 75
/// cd/m2, and black is 0.65 cd/m2.
template <Real T>
Stimulus<T> equal_steps(const EqualStepsOptions& options = {});

/// The colour of Klauke & Wachtler's `hue` at `radius`, where 0.4 stands for 40 cd/m2.
Colour hue_colour(double hue, double radius);

/// Its inverse: the hue of `colour`, from -180 to 180.
double hue_of(const Colour& colour);

/// Equal squares of 2 degrees: target 1 on a coloured half of the screen, and target 2 on a grey.
template <Real T>
ColourStimulus<T> hue_shift(const HueShiftOptions& options = {});

/// Equal rings on black: target 1 among coloured rings, and target 2 among grey ones.
template <Real T>
ColourStimulus<T> colour_rings(const ColourRingsOptions& options = {});

/// "steps", "white", "noise", "contrast", "hue" and "rings".
template <Real T>
std::vector<Experiment<T>> experiments(const ExperimentOptions& options = {});

}  // namespace stimuli
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/stimuli/experiments.ipp>
#endif
