#include <percept/models/edges.hpp>

#include "catalogue/catalogue.hpp"

namespace catalogue {
namespace {

class EdgesModel : public Model {
 public:
  EdgesModel() {
    parameters.add("ppd", options_.ppd, "Pixels per degree");
    parameters.add("offset", options_.offset, "Added to luminance over its mean, before the log");
    parameters.add("frequency", options_.frequency,
                   "Of the band that finds edges, in cycles a degree");
    parameters.add("order", options_.order, "A higher order narrows that band");
    parameters.add("tuning", options_.tuning, "How sharply an edge picks its orientation");
    parameters.add("blur", options_.blur, "Sigma of the gradient, in degrees");
    parameters.add("floor", options_.floor, "Edges much weaker than this count as equally strong");
    parameters.add("along", options_.along, "Sigma of the rivals along an edge, in degrees");
    parameters.add("across", options_.across, "Sigma of the rivals across it, in degrees");
    parameters.add("steepness", options_.steepness, "How sharply an edge loses to its rivals");
    parameters.add("reach", options_.reach, "How far the winners act, in degrees");
    parameters.add("crowd", options_.crowd, "Sigma of the pool that crowds an edge, in degrees");
    parameters.add("crowding", options_.crowding, "The weight of that pool");
    parameters.add("border", options_.border, "The weight of border contrast");
    parameters.add("spread", options_.spread, "How far border contrast fills in, in degrees");
    parameters.add("barrier", options_.barrier, "The step that begins to stop it");
    parameters.add("strength", options_.strength, "Factor on every illusion");
  }

  bool fitted_to(bool /*measured*/) const override { return true; }

  std::vector<percept::FitRange> fitted() const override {
    return percept::EdgesOptions::fit_ranges();
  }

  Outcome see(const Input& input, const Context& context) const override {
    Image<double> seen =
        percept::edges(options_)(input.grey, context.progress).percept.cast<double>();
    // A picture would stretch the rounding of a blank image to full contrast.
    if (seen.maxCoeff() - seen.minCoeff() < 1e-6) seen.setConstant(seen.mean());
    return {seen, {}, false};
  }

 private:
  percept::EdgesOptions options_;
};

}  // namespace

Models edges_models() {
  return {{"edges", "Brightness from edges that compete with their like, fitted to people",
           maker<EdgesModel>()}};
}

}  // namespace catalogue
