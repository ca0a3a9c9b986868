#include <percept/models/odog.hpp>

#include "catalogue/catalogue.hpp"

namespace catalogue {
namespace {

using percept::Normalisation;

class OdogModel : public Model {
 public:
  explicit OdogModel(Normalisation normalisation) : options_{.normalisation = normalisation} {
    parameters.add("ppd", options_.ppd, "Pixels per degree");
    parameters.add("display", options_.display,
                   "Centre a smaller image on this many degrees of grey");
    parameters.add("padding", padding_,
                   "The grey around the image; auto takes the mean of its frame", "X|auto");
    if (normalisation == Normalisation::local)
      parameters.add("n", options_.n, "Sigma of the window, in degrees");
    if (normalisation != Normalisation::per_scale) return;
    parameters.add("k", options_.k, "Sigma of the window over that of the filter");
    parameters.add("m", options_.m, "Sigma of the mixing across scales, in octaves");
  }

  bool has_gradient() const override { return true; }

  Outcome see(const Input& input, const Context& context) const override {
    const double ground = percept::frame_mean(input.grey);
    const percept::OdogOptions options = chosen();
    Outcome outcome{
        percept::Odog(options)(input.grey, context.progress).percept.cast<double>(), {}, false};
    // The step at the frame then rivals the figure's own edges.
    const double span = input.grey.maxCoeff() - input.grey.minCoeff();
    const double step = std::abs(options.padding.value_or(ground) - ground);
    if (step > std::max(span / 4, 0.02)) {
      // Enough to show the step.
      const int digits = 2 + int(std::log10(std::max(std::abs(ground) / step, 1.0)));
      outcome.warnings.push_back(
          {codes::far_padding,
           concat("the image's ground, about ", percept::strings::to_text(ground, digits),
                  ", is far from the padding of ", padding_,
                  " around it, which can reverse the result; --padding auto follows the image")});
    }
    return outcome;
  }

 private:
  percept::OdogOptions chosen() const {
    percept::OdogOptions options = options_;
    options.padding = padding_ == "auto"
                          ? std::nullopt
                          : std::optional(parse_numbers("--padding", padding_, "X")[0]);
    return options;
  }

  Image<float> pull_back(const Image<float>& image, const Image<float>& weights,
                         const Context& context) const override {
    return percept::Odog(chosen()).gradient(image, weights, context.progress);
  }

  percept::OdogOptions options_;
  std::string padding_ = "0.5";
};

}  // namespace

Models odog_models() {
  return {{"odog", "Oriented differences of Gaussians, normalised globally",
           maker<OdogModel>(Normalisation::global)},
          {"lodog", "The same, normalised locally", maker<OdogModel>(Normalisation::local)},
          {"flodog", "The same, normalised locally and by scale",
           maker<OdogModel>(Normalisation::per_scale)}};
}

}  // namespace catalogue
