#include <percept/models/neural_field/general.hpp>

#include "cli/catalogue.hpp"

namespace cli {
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
    std::vector<std::pair<std::string, Preset>> presets{{"paper", Preset::paper},
                                                        {"published", Preset::published}};
    if (lhe) presets.emplace_back("general", Preset::general);
    parameters.choice(
        "preset", preset_, presets,
        lhe ? "The printed equations, the authors' program, or our fit to many illusions"
            : "The printed equations, or the authors' program");
    only_if(false, parameters.add("sigma-mu", p_.sigma_mu, "Width of the local mean, in pixels"));
    only_if(false, parameters.add("sigma-omega", p_.sigma_omega,
                                  "Width of the lateral kernel, in pixels"));
    p_.m = lhe ? 1 : 1.4;
    shared(parameters.add("lambda", p_.lambda, "Attachment to the image"), general_.lambda);
    shared(parameters.add("m", p_.m, "M: the larger, the weaker the lateral drive"), general_.m);
    if (lifted)
      shared(
          parameters.add("orientations", p_.orientations, "K, the number of orientation channels"),
          general_.orientations);
    shared(parameters.add("dt", p_.dt, "Length of a step"), general_.dt);
    shared(parameters.add("steps", p_.steps,
                          "Take exactly this many steps; by default, stop at a change under 1%"),
           general_.steps);
    if (!lhe) return;
    parameters.add("ppd", general_.ppd, "For general: pixels per degree");
    only_if(true, parameters.add("mean-width", general_.mean_width,
                                 "For general: width of the local mean, in degrees"));
    for (std::size_t i = 0; i < 3; ++i) {
      const std::string n = std::to_string(i + 1);
      only_if(true, parameters.add("width" + n, general_.widths[i],
                                   "For general: sigma of Gaussian " + n + ", in degrees"));
      only_if(true, parameters.add("weight" + n, general_.weights[i], "For general: its weight"));
    }
  }

  Outcome run(const Image<float>& image, const Context& context) const override {
    for (const auto& [name, general] : exclusive_) {
      if (parameters.given(name) && general != is_general()) {
        throw percept::InvalidArgument("--" + name +
                                       (general
                                            ? " needs --preset general"
                                            : " is in pixels, but --preset general takes "
                                              "--mean-width and --width1 to --width3 in degrees"));
      }
    }
    const auto with = [&](const auto& model) -> Outcome {
      const auto seen = model(image, context.progress);
      return {seen.percept.template cast<double>(),
              {{"iterations", seen.iterations}, {"converged", seen.converged}},
              !is_general()};
    };
    if (is_general())
      return lifted_ ? with(percept::general_lhe3d(general_))
                     : with(percept::general_lhe2d(general_));
    FieldParameters p = p_;
    p.preset = preset_ == Preset::paper ? FieldPreset::paper : FieldPreset::published;
    Outcome outcome = lhe_ ? (lifted_ ? with(percept::lhe3d(p)) : with(percept::lhe2d(p)))
                           : (lifted_ ? with(percept::wc3d(p)) : with(percept::wc2d(p)));
    if (p.dt < FieldParameters().dt && !p.steps)
      outcome.warnings.emplace_back(
          "a shorter --dt meets the stopping rule sooner, often at once; set --steps too");
    if (parameters.given("ppd"))
      outcome.warnings.emplace_back(
          "--ppd has no effect without --preset general; this preset's widths are in pixels");
    return outcome;
  }

 private:
  enum class Preset { paper, published, general };

  bool is_general() const { return preset_ == Preset::general; }

  /// A parameter of the general preset alone, or of the others alone.
  void only_if(bool general, Parameter& parameter) {
    exclusive_.emplace_back(parameter.name, general);
    parameter.get = [this, general, get = parameter.get] {
      return general == is_general() ? get() : Value();
    };
  }

  /// A parameter of every preset, which has another default under the general one.
  template <percept::detail::Number T>
  void shared(Parameter& parameter, T& twin) {
    parameter.set = [&twin, set = parameter.set, get = parameter.get](const std::string& text) {
      set(text);
      twin = std::get<T>(get());
    };
    parameter.get = [this, &twin, get = parameter.get] {
      return is_general() ? Value(twin) : get();
    };
  }

  bool lhe_;
  bool lifted_;
  Preset preset_ = Preset::paper;
  FieldParameters p_;
  GeneralParameters general_;
  std::vector<std::pair<std::string, bool>> exclusive_;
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

}  // namespace cli
