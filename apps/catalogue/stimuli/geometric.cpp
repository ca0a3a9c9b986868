#include <percept/stimuli/geometric.hpp>
#include <percept/stimuli/illusion_game.hpp>

#include "catalogue/stimuli/figure.hpp"

namespace catalogue {
namespace {

namespace stimuli = percept::stimuli;

void declare_ebbinghaus(Parameters& parameters, percept::EbbinghausOptions& options) {
  declare_side(parameters, options);
  parameters.add("target", options.target, "Its diameter");
  parameters.add("inducer", options.inducer, "Their diameter");
  parameters.add("count", options.count, "Of inducers");
  parameters.add("gap", options.gap, "From the target's edge to theirs");
}

percept::Stimulus<double> side_by_side(const percept::EbbinghausOptions& options) {
  return stimuli::ebbinghaus_pair<double>(options.size);
}

void declare_delboeuf(Parameters& parameters, percept::DelboeufOptions& options) {
  declare_side(parameters, options);
  parameters.add("target", options.target, "Its diameter");
  parameters.add("gap", options.gap, "From the target's edge to the ring");
  parameters.add("stroke", options.stroke, "Thickness of the ring");
}

void declare_lines(Parameters& parameters, percept::LineFigureOptions& options) {
  declare_side(parameters, options);
  parameters.add("stroke", options.stroke, "Thickness of the lines");
}

/// A figure whose illusion was measured, in grey.
class Measured : public Generator {
 public:
  explicit Measured(percept::GeometricCondition condition) : condition_(condition) {
    declare_side(parameters, options_);
    parameters.add("strength", condition_.strength,
                   is_of_size(condition.illusion) ? "How unlike the two contexts are"
                                                  : "The slant, in degrees");
    parameters.add("turn", options_.turn, "Degrees counter-clockwise");
    options_.target = {0.299, 0.299, 0.299};  // The luma of the experiment's red.
  }

  percept::Stimulus<double> draw() const override {
    const auto trial = stimuli::geometric_trial<double>(condition_, options_);
    return {trial.colour.plane(0), trial.mask};
  }

 private:
  percept::GeometricCondition condition_;
  percept::GeometricTrialOptions options_;
};

}  // namespace

Generators geometric_stimuli() {
  Generators list;
  list.push_back({"ebbinghaus", "A disc among discs",
                  figure(stimuli::ebbinghaus<double>, declare_ebbinghaus)});
  list.push_back({"ebbinghaus-pair", "Small and large inducers, side by side",
                  figure(side_by_side, declare_side)});
  list.push_back(
      {"delboeuf", "A disc in a ring", figure(stimuli::delboeuf<double>, declare_delboeuf)});
  list.push_back(
      {"hering", "Parallels across rays", figure(stimuli::hering<double>, declare_lines)});
  list.push_back(
      {"wundt", "Parallels across diamonds", figure(stimuli::wundt<double>, declare_lines)});
  list.push_back({"zollner", "Hatched parallels", figure(stimuli::zollner<double>, declare_lines)});
  list.push_back({"poggendorff-line", "A line behind a bar",
                  figure(stimuli::poggendorff_line<double>, declare_lines)});
  list.push_back({"muller-lyer", "Equal shafts, with fins out and in",
                  figure(stimuli::muller_lyer<double>, declare_lines)});
  list.push_back({"ponzo", "Equal bars between converging rails",
                  figure(stimuli::ponzo<double>, declare_lines)});
  // Each illusion starts at its strongest condition, which is its last.
  auto game = stimuli::whole_illusion_game();
  game.push_back(stimuli::ponzo_conditions().back());
  for (std::size_t i = 0; i < game.size(); ++i) {
    if (i + 1 < game.size() && game[i + 1].illusion == game[i].illusion) continue;
    list.push_back({concat("measured-", to_string(game[i].illusion)),
                    "As Makowski et al. showed it to 250 observers", maker<Measured>(game[i])});
  }
  return list;
}

}  // namespace catalogue
