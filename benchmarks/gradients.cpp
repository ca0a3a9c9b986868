// Each model's gradient beside its own run, which compare.py sets it against.
#include <percept/models/neural_field.hpp>
#include <percept/models/odog.hpp>
#include <percept/models/scale_space.hpp>
#include <percept/stimuli/bertalmio2020.hpp>

#include "support.hpp"

using namespace percept;

int main(int argc, char** argv) {
  const auto add = [](const std::string& name, const auto& model, const Image<float>& image) {
    bench::add(name + "/run", [=] { return model(image).percept; });
    bench::add(name + "/gradient", [=] { return model.gradient(image, image); });
  };
  const Image<float> tilt = stimuli::tilt<float>().image();
  const auto fields = [&](const std::string& label, const FieldParameters& p) {
    add("wc2d/" + label, wc2d(p), tilt);
    add("lhe2d/" + label, lhe2d(p), tilt);
    add("wc3d/" + label, wc3d(p), tilt);
    add("lhe3d/" + label, lhe3d(p), tilt);
  };
  // With many steps, nearly all are taken twice.
  for (const Index steps : {5, 50}) {
    fields(strings::concat("paper/", steps), {.steps = steps});
    fields(strings::concat("published/", steps),
           {.preset = FieldPreset::published, .steps = steps});
  }
  add("lhe2d/narrow/50", lhe2d({.sigma_omega = 2, .steps = 50}), tilt);
  add("lhe2d/general", general_lhe2d(), tilt);
  add("lhe3d/general", general_lhe3d(), tilt);
  const Image<float> camera = bench::camera<float>();
  add("odog", odog(), camera);
  add("lodog", lodog(), camera);
  add("flodog", flodog(), camera);
  add("scale-space", ScaleSpace(), camera);
  add("scale-space/paper", ScaleSpace({.wiring = Wiring::paper}), camera);
  return bench::run(argc, argv);
}
