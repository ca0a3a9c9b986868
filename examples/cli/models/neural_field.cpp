#include <percept/models/neural_field/presets.hpp>

#include "cli/catalogue.hpp"

namespace cli {
namespace {

using percept::FieldParameters;
using percept::FieldPreset;

template <percept::Model Field>
class FieldModel : public Model {
 public:
  using Factory = Field (*)(const FieldParameters&);

  explicit FieldModel(Factory factory) : factory_(factory) {
    p_.m = factory({}).options().m;
    parameters.add("sigma-mu", p_.sigma_mu, "Width of the local mean, in pixels");
    parameters.add("sigma-omega", p_.sigma_omega, "Width of the lateral kernel, in pixels");
    parameters.add("lambda", p_.lambda, "Attachment to the image");
    parameters.add("m", p_.m, "M: the larger, the weaker the lateral drive");
    if constexpr (std::same_as<decltype(factory({}).lift()), const percept::CakeLift&>) {
      parameters.add("orientations", p_.orientations, "K, the number of orientation channels");
    }
    parameters.choice("preset", p_.preset,
                      {{"paper", FieldPreset::paper}, {"published", FieldPreset::published}},
                      "The printed equations, or the authors' program");
    parameters.add("dt", p_.dt, "Length of a step");
    parameters.add("steps", p_.steps,
                   "Take exactly this many steps; by default, stop at a change under 1%");
  }

  Outcome run(const Image<float>& image, const Context& context) const override {
    const auto seen = factory_(p_)(image, context.progress);
    return {seen.percept.template cast<double>(),
            {{"iterations", seen.iterations}, {"converged", seen.converged}}};
  }

 private:
  Factory factory_;
  FieldParameters p_;
};

template <percept::Model Field>
auto field_maker(Field (*factory)(const FieldParameters&)) {
  return maker<FieldModel<Field>>(factory);
}

}  // namespace

Models neural_field_models() {
  return {{"wc2d", "Wilson-Cowan field in the image plane", field_maker(percept::wc2d)},
          {"lhe2d", "Local histogram equalisation in the image plane", field_maker(percept::lhe2d)},
          {"wc3d", "Wilson-Cowan field on positions and orientations", field_maker(percept::wc3d)},
          {"lhe3d", "Local histogram equalisation on positions and orientations",
           field_maker(percept::lhe3d)}};
}

}  // namespace cli
