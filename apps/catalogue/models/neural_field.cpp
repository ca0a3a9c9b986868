#include <percept/models/neural_field/general.hpp>

#include "catalogue/catalogue.hpp"

namespace catalogue {
namespace {

using percept::FieldParameters;
using percept::FieldPreset;
using percept::GeneralParameters;

class FieldModel : public Model {
 public:
  FieldModel(bool lhe, bool lifted)
      : lhe_(lhe),
        lifted_(lifted),
        general_(lifted ? GeneralParameters::fitted_3d() : GeneralParameters::fitted_2d()) {
    if (lhe) {
      parameters.presets(
          preset_,
          {{"paper", Preset::paper},
           {"published", Preset::published},
           {"general", Preset::general}},
          "The printed equations, the authors' program, or our fit to many illusions");
    } else {
      parameters.presets(preset_, {{"paper", Preset::paper}, {"published", Preset::published}},
                         "The printed equations, or the authors' program");
    }
    const Texts papers{"paper", "published"};
    const std::string in_degrees =
        "general takes --mean-width and --width1 to --width3, in degrees";
    p_.m = lhe ? 1 : 1.4;
    parameters.add("sigma-mu", p_.sigma_mu, "Width of the local mean, in pixels")
        .only_for(papers, in_degrees);
    parameters.add("sigma-omega", p_.sigma_omega, "Width of the lateral kernel, in pixels")
        .only_for(papers, in_degrees);
    parameters.add("lambda", p_.lambda, "Attachment to the image")
        .default_for("general", general_.lambda);
    parameters.add("m", p_.m, "M: the larger, the weaker the lateral drive")
        .default_for("general", general_.m);
    if (lifted) {
      parameters.add("orientations", p_.orientations, "K, the number of orientation channels")
          .default_for("general", double(general_.orientations));
    }
    parameters.add("dt", p_.dt, "Length of a step").default_for("general", general_.dt);
    parameters
        .add("steps", p_.steps,
             "Take exactly this many steps; by default, stop at a change under 1%")
        .default_for("general", double(general_.steps));
    if (lhe) declare_general();
  }

  bool fitted_to(bool measured) const override { return preset_ == Preset::general && !measured; }

 private:
  enum class Preset { paper, published, general };

  void declare_general() {
    parameters.add("ppd", general_.ppd, "For general: pixels per degree")
        .idle_unless([this] { return preset_ == Preset::general; },
                     "without --preset general; this preset's widths are in pixels");
    parameters
        .add("mean-width", general_.mean_width, "For general: width of the local mean, in degrees")
        .only_for({"general"});
    for (std::size_t i = 0; i < 3; ++i) {
      parameters
          .add(concat("width", i + 1), general_.widths[i],
               concat("For general: sigma of Gaussian ", i + 1, ", in degrees"))
          .only_for({"general"});
      parameters.add(concat("weight", i + 1), general_.weights[i], "For general: its weight")
          .only_for({"general"});
    }
  }

  Outcome see(const Input& input, const Context& context) const override {
    const auto with = [&](const auto& model) -> Outcome {
      auto run = model.start(input.grey);
      run.settle(context.progress);
      Notices warnings;
      if (run.overshoots()) {
        warnings.push_back(
            {"overshoot", concat("each step overshoots by ", std::lround(100 * run.overshoot()),
                                 "%, and the field stopped before that died out; lower --dt, or "
                                 "set more --steps")});
      }
      const auto seen = std::move(run).result();
      Outcome outcome{seen.percept.template cast<double>(),
                      {{"iterations", seen.iterations}, {"converged", seen.converged}},
                      preset_ != Preset::general};
      outcome.warnings = std::move(warnings);
      return outcome;
    };
    if (preset_ == Preset::general) {
      GeneralParameters p = general_;
      p.lambda = p_.lambda;
      p.m = *p_.m;
      p.orientations = p_.orientations;
      p.dt = p_.dt;
      p.steps = *p_.steps;
      return lifted_ ? with(percept::general_lhe3d(p)) : with(percept::general_lhe2d(p));
    }
    FieldParameters p = p_;
    p.preset = preset_ == Preset::paper ? FieldPreset::paper : FieldPreset::published;
    Outcome outcome = lhe_ ? (lifted_ ? with(percept::lhe3d(p)) : with(percept::lhe2d(p)))
                           : (lifted_ ? with(percept::wc3d(p)) : with(percept::wc2d(p)));
    if (p.dt < FieldParameters().dt && !p.steps)
      outcome.warnings.push_back(
          {"short-step",
           "a shorter --dt meets the stopping rule sooner, often at once; set --steps too"});
    return outcome;
  }

  bool lhe_;
  bool lifted_;
  Preset preset_ = Preset::paper;
  FieldParameters p_;
  GeneralParameters general_;
};

}  // namespace

Models neural_field_models() {
  return {
      {"wc2d", "Wilson-Cowan field in the image plane", maker<FieldModel>(false, false)},
      {"lhe2d", "Local histogram equalisation in the image plane", maker<FieldModel>(true, false)},
      {"wc3d", "Wilson-Cowan field on positions and orientations", maker<FieldModel>(false, true)},
      {"lhe3d", "Local histogram equalisation on positions and orientations",
       maker<FieldModel>(true, true)}};
}

}  // namespace catalogue
