#include <percept/io/labels.hpp>
#include <percept/models/predictive.hpp>
#include <percept/models/predictive/default_network.hpp>
#include <percept/models/predictive/storage.hpp>

#include "catalogue/readers.hpp"

namespace catalogue {
namespace {

class Predictive : public Model {
 public:
  Predictive() {
    parameters.add("network", network_,
                   "From percept train; by default, one trained on the bundled photographs");
    parameters.add("blind-spot", centre_, "Its centre; by default the image's", "ROW,COL")
        .idle_unless([this] { return options_.blind_size > 0; }, "with --blind-size 0");
    parameters.add("blind-size", options_.blind_size, "Its side in pixels; 0 for none");
    parameters.add("blind-mask", mask_, "A blind spot of any shape: an image that is 0 elsewhere");
    parameters.add("raw", options_.raw, "Neither whiten nor normalise, as for bar stimuli");
  }

  Outcome see(const Input& input, const Context& context) const override {
    const Image<float>& image = input.grey;
    percept::PredictiveOptions options = options_;
    if (!centre_.empty()) options.blind_spot = parse_pixel("--blind-spot", centre_);
    Notices warnings;
    if (!mask_.empty()) {
      if (!centre_.empty() || parameters.given("blind-size"))
        throw percept::InvalidArgument(
            "--blind-mask replaces --blind-spot and --blind-size; give one or the other");
      const percept::io::Labels blind = percept::io::read_labels(mask_, {.accept_blurred = true});
      for (const Notice& notice : blind.notices)
        warnings.push_back(advised(mask_, notice, Subject::mask));
      options.visibility = (fit_mask(mask_, blind.mask, input) == 0).cast<double>();
    }
    static const auto built_in = percept::default_network();
    const percept::PredictiveCoding model(
        network_.empty() ? built_in : percept::io::read_network(network_), options);
    const auto seen = model(image, context.progress);
    Outcome outcome{seen.percept.cast<double>(),
                    {{"iterations", seen.iterations}, {"converged", seen.converged}},
                    false,
                    warnings};
    if (const float hidden = (1 - seen.visibility).sum(); hidden > 0) {
      outcome.results.emplace_back("blind_spot_mean",
                                   double((seen.percept * (1 - seen.visibility)).sum() / hidden));
    }
    if (options.raw && image.abs().maxCoeff() > 10) {
      outcome.warnings.push_back(
          {"large-raw-values",
           "--raw takes values as they are, and the network expects about -1 to 1; see --range"});
    }
    return outcome;
  }

 private:
  percept::PredictiveOptions options_;
  std::string network_;
  std::string centre_;
  std::string mask_;
};

}  // namespace

Models predictive_models() {
  return {{"predictive", "Predictive coding, which fills in a blind spot", maker<Predictive>()}};
}

}  // namespace catalogue
