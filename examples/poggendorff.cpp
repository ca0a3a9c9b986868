// What sub-Riemannian heat flow does to the Poggendorff grating. The induced stripes' phase would
// gain 720 degrees across the band if they joined the collinear stripes; people see a smaller gain.
#include <iostream>
#include <percept/io/report.hpp>
#include <percept/models/neural_field.hpp>
#include <percept/solvers/sub_riemannian.hpp>
#include <percept/stimuli/bertalmio2020.hpp>

using namespace percept;

int main() {
  const auto illusion = stimuli::poggendorff<float>();
  std::vector<io::Panel> panels{{"stimulus", illusion.image()}};
  const auto show = [&](const std::string& name, const Image<float>& seen) {
    const auto stripes = stimuli::poggendorff_stripes(seen);
    double turn = 0;
    for (Index row = 87; row < 111; ++row) turn += std::arg(stripes[row + 1] / stripes[row]);
    std::cout << name << " amplitude: " << illusion.measure({seen}) << '\n'
              << name << " degrees: " << turn * 180 / std::numbers::pi << '\n';
    panels.emplace_back(name, seen);
  };
  const auto flowing = [&](const auto& field, const SubRiemannianOptions& flow) {
    return NeuralField(field.lift(), SubRiemannianHeat(flow), field.interaction(),
                       field.options())(illusion.image())
        .percept;
  };

  const auto paper =
      lhe3d({.sigma_mu = 3, .sigma_omega = 10, .lambda = 0.5, .preset = FieldPreset::published});
  show("Gaussian", paper(illusion.image()).percept);
  for (const double beta : {0.01, 0.1}) {  // A time of 50 spreads 10 pixels too.
    show("beta " + std::to_string(beta).substr(0, 4),
         flowing(paper, {.time = 50, .beta = beta, .steps = 4}));
  }

  // The settings of Baspinar et al. (2021), whose flow runs across the contours.
  const auto later = lhe3d({.sigma_mu = 1,
                            .lambda = 2,
                            .orientations = 16,
                            .preset = FieldPreset::published,
                            .slope = 8});
  const NeuralField clamped(later.lift(), later.kernel(), Lhe({.slope = 8}), later.options());
  for (const auto direction : {FlowDirection::along, FlowDirection::across}) {
    const std::string name = direction == FlowDirection::along ? "along" : "across";
    const SubRiemannianOptions flow{.time = 1000, .beta = 0.004, .direction = direction};
    show(name, flowing(later, flow));
    show(name + " with the clamp", flowing(clamped, flow));
  }
  io::Report("Poggendorff").images(panels, 260).save("poggendorff.html");
  return 0;
}
