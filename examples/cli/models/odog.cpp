#include <percept/models/odog.hpp>

#include "cli/catalogue.hpp"

namespace cli {
namespace {

using percept::Normalisation;

class OdogModel : public Model {
 public:
  explicit OdogModel(Normalisation normalisation) : options_{.normalisation = normalisation} {
    parameters.add("ppd", options_.ppd, "Pixels per degree");
    parameters.add("display", options_.display,
                   "Centre a smaller image on this many degrees of grey");
    if (normalisation == Normalisation::local)
      parameters.add("n", options_.n, "Sigma of the window, in degrees");
    if (normalisation != Normalisation::per_scale) return;
    parameters.add("k", options_.k, "Sigma of the window over that of the filter");
    parameters.add("m", options_.m, "Sigma of the mixing across scales, in octaves");
  }

  Outcome run(const Image<float>& image, const Context& context) const override {
    return {percept::Odog(options_)(image, context.progress).percept.cast<double>(), {}, false};
  }

 private:
  percept::OdogOptions options_;
};

}  // namespace

Models odog_models() {
  return {{"odog", "Oriented differences of Gaussians, normalised globally",
           maker<OdogModel>(Normalisation::global)},
          {"lodog", "The same, normalised locally", maker<OdogModel>(Normalisation::local)},
          {"flodog", "The same, normalised locally and by scale",
           maker<OdogModel>(Normalisation::per_scale)}};
}

}  // namespace cli
