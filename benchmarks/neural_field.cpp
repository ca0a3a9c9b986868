// Set-up and 10 steps on the tilt stimulus, whose lift spans more levels than any other.
#include <percept/models/neural_field.hpp>
#include <percept/stimuli/bertalmio2020.hpp>

#include "support.hpp"

using namespace percept;

int main(int argc, char** argv) {
  const Image<float> image = stimuli::tilt<float>().image();
  bench::share("tilt", image);
  const auto add = [&](std::string_view name, auto factory, bool lifted) {
    for (const auto preset : {FieldPreset::published, FieldPreset::paper}) {
      for (const double sigma : {6, 10, 50}) {
        if (sigma == 10 && name != "lhe3d") continue;  // The README's command.
        const FieldParameters p{.sigma_omega = sigma, .preset = preset, .steps = 10};
        const std::string label =
            strings::concat(name, preset == FieldPreset::paper ? "/paper/" : "/published/", sigma);
        const auto work = [=] { return factory(p)(image).percept; };
        bench::add(label, work);
        if (lifted) bench::add(label, work, 2);
      }
    }
  };
  add("wc2d", wc2d, false);
  add("lhe2d", lhe2d, false);
  add("wc3d", wc3d, true);
  add("lhe3d", lhe3d, true);
  return bench::run(argc, argv);
}
