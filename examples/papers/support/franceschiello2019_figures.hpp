// The read-outs of the geometric illusions, for the paper program and the tests.
#pragma once

#include <percept/models/geometry.hpp>
#include <percept/stimuli/geometric.hpp>

namespace franceschiello {

using namespace percept;

/// Percent by which the target looks larger than it is.
inline double effect(const Image<float>& image, const SizeOptions& options = {}) {
  return 100 * (SizeIllusion(options)(image).size_ratios[0] - 1);
}

/// The options of the size preset that is fitted to people.
inline SizeOptions general_size(std::vector<Pixel> targets = {}) {
  return {.targets = std::move(targets), .general = GeneralSize()};
}

/// The orientation model with its fitted preset.
inline OrientationIllusion<> general_orientation() {
  return OrientationIllusion(GaborLift(), {.general = GeneralOrientation()});
}

/// The paper's Ebbinghaus figure, at 4 pixels to its unit.
inline Image<float> ebbinghaus(double difference, Index count = 6) {
  return stimuli::ebbinghaus<float>({.inducer = 58.4 + difference, .count = count}).image;
}

/// Massaro and Anderson's second experiment.
inline Image<float> spaced(double gap) {
  return stimuli::ebbinghaus<float>({.target = 52, .inducer = 20, .gap = gap}).image;
}

/// The thick ring of Roberts, Harris and Yates, at 28 pixels to the degree.
inline Image<float> thick_ring(double degrees) {
  return stimuli::delboeuf<float>({.target = 28 * 1.27,
                                   .gap = 28 * (degrees - 1.27 / 2 - 0.63 / 2),
                                   .stroke = 28 * 0.63})
      .image;
}

/// Their eight distances, in degrees.
inline const std::vector<double> thick_radii{1.9, 2.53, 2.85, 3.17, 3.8, 4.44, 5.07, 8.45};

/// Fig. 16's decay: the closest ring enlarges the target, and more than any other. The paper has
/// large rings shrink it, so the effect need not end at 0.
inline bool decays(const std::vector<double>& effects) {
  return effects.front() > 0 && std::max_element(effects.begin(), effects.end()) == effects.begin();
}

/// How much further out the middle of each test line moves than its ends, in pixels.
inline double bow(const Displacement<float>& u) {
  const auto apart = [&](double x) {
    return (displacement_at(u, 305.5, 255.5 + x)[0] - displacement_at(u, 205.5, 255.5 + x)[0]) / 2;
  };
  return apart(0) - (apart(-160) + apart(160)) / 2;
}

/// The middle part of test line `i` of the Zollner figure, from the top.
inline Segment zollner_line(int i) { return {135.5 + 80 * i, 95.5, 135.5 + 80 * i, 415.5}; }

}  // namespace franceschiello
