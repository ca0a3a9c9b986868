/// \file
/// Variants of trials, which keep a fit from leaning on the exact size or contrast of a figure.
#pragma once

#include <percept/core/detail/check.hpp>
#include <percept/stimuli/stimulus.hpp>

namespace percept::inline PERCEPT_ABI::stimuli {

/// The trials that are in no series, `scale` times as large in degrees and with their contrast
/// about the mean multiplied by `contrast`. They keep their families and comparisons. Nobody has
/// seen them, so they are not `measured`. `ppd` is that of the trials that have none.
template <Real T>
std::vector<Trial<T>> jittered(const std::vector<Trial<T>>& trials, double ppd, double scale,
                               double contrast = 1) {
  detail::require_positive("ppd", ppd);
  detail::require_within("scale", scale, 0.1, 10);
  detail::require_within("contrast", contrast, 0, 1);
  const std::string suffix = detail::concat(" at scale ", scale, ", contrast ", contrast);
  std::vector<Trial<T>> variants;
  for (const Trial<T>& trial : trials) {
    if (!trial.series.empty()) continue;
    Trial<T>& variant = variants.emplace_back(trial);
    variant.name += suffix;
    variant.ppd = trial.ppd_or(ppd) / scale;
    variant.measured = false;
    // A comparison with a trial of a series has no variant to refer to.
    for (const Trial<T>& other : trials) {
      if (!other.series.empty()) std::erase(variant.exceeds, other.name);
    }
    for (std::string& name : variant.exceeds) name += suffix;
    const T ground = T((1 - contrast) * trial.image.template cast<double>().mean());
    variant.image = ground + T(contrast) * variant.image;
    for (Stimulus<T>& showing : variant.repeats)
      showing.image = ground + T(contrast) * showing.image;
  }
  return variants;
}

}  // namespace percept::inline PERCEPT_ABI::stimuli
