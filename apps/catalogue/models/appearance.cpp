#include <percept/models/appearance.hpp>
#include <percept/transforms/colour.hpp>

#include "catalogue/catalogue.hpp"

namespace catalogue {
namespace {

class AppearanceModel : public Model {
 public:
  AppearanceModel() {
    parameters.add("ppd", options_.ppd, "Pixels per degree");
    parameters.add("offset", options_.offset, "Added to light over mean luminance, before the log");
    parameters.add("blur", options_.blur, "Sigma of the blur of luminance, in degrees");
    parameters.add("local", options_.local, "Sigma of the narrow part of the surround, in degrees");
    parameters.add("surround", options_.surround, "Sigma of its wide part, in degrees");
    parameters.add("local-share", options_.local_share, "The weight of the narrow part");
    parameters.add("adaptation", options_.adaptation,
                   "The weight of contrast that grows without limit");
    parameters.add("crispening", options_.crispening, "The weight of contrast that saturates");
    parameters.add("knee", options_.knee, "The step at which it begins to");
    parameters.add("bias", options_.bias, "How far below the surround it is steepest");
    parameters.add("frequency", options_.frequency,
                   "Of the band that finds edges, in cycles a degree");
    parameters.add("collinear", options_.collinear, "The weight of rivals in line with an edge");
    parameters.add("texture", options_.texture,
                   "The weight of rivals of both polarities around it");
    parameters.add("assimilation", options_.assimilation,
                   "The share of its step that a beaten edge loses");
    parameters.add("faint", options_.faint,
                   "Edges with less of their rivals' energy are left alone");
    parameters.add("reach", options_.reach, "How far texture and lost edges act, in degrees");
    parameters.add("grating", options_.grating, "How much a faint grating favours edges across it");
    parameters.add("ceiling", options_.ceiling, "The step at which a grating stops being faint");
    parameters.add("red-green", options_.red_green, "The weight of that axis against luminance");
    parameters.add("blue-yellow", options_.blue_yellow, "The same for the other axis");
    parameters.add("colour-blur", options_.colour_blur, "Sigma of the blur of both, in degrees");
  }

  bool has_gradient() const override { return true; }
  bool has_own_colour() const override { return true; }
  bool fitted_to(bool /*measured*/) const override { return true; }
  bool fitted_to_sizes() const override { return true; }

  std::vector<percept::FitRange> fitted() const override {
    return percept::AppearanceOptions::fit_ranges();
  }
  std::vector<percept::FitRange> fitted_in_colour() const override {
    return percept::AppearanceOptions::colour_fit_ranges();
  }

 private:
  Outcome see(const Input& input, const Context& context) const override {
    Outcome seen{
        percept::appearance(options_)(input.grey, context.progress).percept.cast<double>()};
    // The mean is at 0.5, and a picture puts it back where the file had it.
    const double mean = std::max(double(input.grey.mean()), 0.0);
    seen.exposure =
        input.grey.maxCoeff() > 1.5F ? 1 : 2 * (input.srgb ? percept::linear_to_srgb(mean) : mean);
    return seen;
  }

  Outcome see_colour(const percept::ColourImage<float>& image,
                     const Context& context) const override {
    Outcome seen;
    seen.colour = percept::appearance(options_)(image, context.progress).percept.cast<double>();
    return seen;
  }

  Image<float> pull_back(const Image<float>& image, const Image<float>& weights,
                         const Context& context) const override {
    return percept::appearance(options_).gradient(image, weights, context.progress);
  }

  percept::ColourImage<float> colour_gradient(const percept::ColourImage<float>& image,
                                              const percept::ColourImage<float>& weights,
                                              const Context& context) const override {
    return percept::appearance(options_).gradient(image, weights, context.progress);
  }

  percept::AppearanceOptions options_;
};

}  // namespace

Models appearance_models() {
  return {{"appearance", "Brightness and colour as people match them; the model to start with",
           maker<AppearanceModel>()}};
}

}  // namespace catalogue
