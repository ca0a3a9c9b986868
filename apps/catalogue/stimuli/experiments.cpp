#include <percept/stimuli/experiments.hpp>
#include <percept/transforms/colour.hpp>

#include "catalogue/stimuli/figure.hpp"

namespace catalogue {
namespace {

class EqualSteps : public Generator {
 public:
  EqualSteps() {
    parameters.add("ppd", options_.ppd, "Pixels per degree");
    parameters.add("ground", options_.ground, "From black, 0, to white, 1");
    parameters.add("speckled", options_.speckled, "Make it a speckle of black and white");
    parameters.add("discs", discs_, "Their greys; by default people's settings on that ground",
                   "X,X,...");
  }

  percept::Stimulus<double> draw() const override {
    percept::EqualStepsOptions options = options_;
    for (const std::string& disc : discs_.empty() ? Texts() : split(discs_, ','))
      options.discs.push_back(parse_numbers("--discs", disc, "X")[0]);
    return percept::stimuli::equal_steps<double>(options);
  }

 private:
  percept::EqualStepsOptions options_;
  std::string discs_;
};

class ColourFigure : public Generator {
 public:
  percept::Stimulus<double> draw() const override {
    auto [image, mask] = paint();
    return {percept::luminance_of(image), std::move(mask)};
  }
  percept::ColourImage<double> draw_colour() const override { return paint().image; }

 private:
  virtual percept::ColourStimulus<double> paint() const = 0;
};

class HueShift : public ColourFigure {
 public:
  HueShift() {
    parameters.add("ppd", options_.ppd, "Pixels per degree");
    parameters.add("ground", options_.ground,
                   "Hue of the left half, in degrees from red to violet");
    parameters.add("test", options_.test, "Hue of both squares");
  }

 private:
  percept::ColourStimulus<double> paint() const override {
    return percept::stimuli::hue_shift<double>(options_);
  }

  percept::HueShiftOptions options_;
};

class ColourRings : public ColourFigure {
 public:
  ColourRings() {
    parameters.add("ppd", options_.ppd, "Pixels per degree");
    parameters.add("scale", options_.scale, "Factor on every length");
    parameters.add("test", test_, "The middle rings, in linear light", "R,G,B");
    parameters.add("inner", inner_, "The rings that touch the left one", "R,G,B");
    parameters.add("outer", outer_, "The rings between those", "R,G,B");
  }

 private:
  static std::string listed(const percept::Colour& colour) {
    return concat(colour[0], ",", colour[1], ",", colour[2]);
  }

  percept::ColourStimulus<double> paint() const override {
    const auto colour = [](const std::string& flag, const std::string& text) {
      return percept::Colour(parse_numbers(flag, text, "R,G,B").data());
    };
    return percept::stimuli::colour_rings<double>(
        {options_.ppd, options_.scale, colour("--test", test_), colour("--inner", inner_),
         colour("--outer", outer_)});
  }

  percept::ColourRingsOptions options_;
  std::string test_ = listed(options_.test);
  std::string inner_ = listed(options_.inner);
  std::string outer_ = listed(options_.outer);
};

}  // namespace

Generators experiment_stimuli() {
  return {{"equal-steps", "Measured (Bertalmio et al. 2020): discs whose steps look equal",
           maker<EqualSteps>()},
          {"hue-shift", "Measured (Klauke & Wachtler 2015): a hue on a coloured ground",
           maker<HueShift>()},
          {"colour-rings", "Measured (Canham et al. 2021): a ring among coloured rings",
           maker<ColourRings>()}};
}

}  // namespace catalogue
