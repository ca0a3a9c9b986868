/// \file
/// Two experiments that measured how large an illusion is.
///
/// - White's illusion under band-pass noise: Betz, Shapley, Wichmann & Maertens (2015), Journal of
///   Vision 15(14):1. The sizes are the means of their 11 observers' matches, in cd/m2.
/// - Simultaneous contrast: Makowski, Te, Kirk, Ngoi & Chen, "A novel visual illusion paradigm
///   provides evidence for a general factor of illusion sensitivity and personality correlates".
///   The sizes are our reduction of the error rates of their 250 online observers.
#pragma once

#include <cstdint>
#include <percept/stimuli/stimulus.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of stimuli::white_in_noise().
struct WhiteInNoiseOptions {
  double ppd = 32;           ///< Pixels per degree, from 8 to 256.
  double noise_cpd = 3;      ///< The centre of the noise, in cycles per degree; 0 for none.
  bool on_dark = true;       ///< Whether the target lies on a dark bar, or on a light one.
  double bar = 40 / 31.28;   ///< The height of a bar, and the side of the target, in degrees.
  Index bars = 6;            ///< How many; an even number.
  std::uint64_t seed = 0;    ///< Of the noise, which is the same pattern at any `ppd`.
  std::uint64_t sample = 0;  ///< Which of that seed's patterns.
};

namespace stimuli {

/// One showing, 16.4 degrees square, in which 0.5 stands for 44 cd/m2. Its one target has label 1
/// on a dark bar, where it looks brighter, and label 2 on a light one.
template <Real T>
Stimulus<T> white_in_noise(const WhiteInNoiseOptions& options = {});

/// The series "noise": no noise and six frequencies, each with `samples` patterns.
template <Real T>
std::vector<Trial<T>> white_in_noise_trials(double ppd = 32, Index samples = 2,
                                            std::uint64_t seed = 0);

/// Equal targets on a light ground above and a dark one below, whose pixel values differ by
/// `strength` percent. Viewing was not controlled, so we assume sRGB and a side of 16 degrees.
template <Real T>
Stimulus<T> contrast_match(double strength = 18, double ppd = 32);

/// The series "contrast": seven strengths, each with the real difference that cancelled it.
template <Real T>
std::vector<Trial<T>> contrast_match_trials(double ppd = 32);

}  // namespace stimuli
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/stimuli/matches.ipp>
#endif
