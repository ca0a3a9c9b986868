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
  const auto paper =
      lhe3d({.sigma_mu = 3, .sigma_omega = 10, .lambda = 0.5, .preset = FieldPreset::published});
  std::vector<io::Panel> panels{{"stimulus", illusion.image()}};
  const auto show = [&](const std::string& name, const Image<float>& seen) {
    const auto stripes = stimuli::poggendorff_stripes(seen);
    double turn = 0;
    for (Index row = 87; row < 111; ++row) turn += std::arg(stripes[row + 1] / stripes[row]);
    std::cout << name << " amplitude: " << illusion.measure({seen}) << '\n'
              << name << " degrees: " << turn * 180 / std::numbers::pi << '\n';
    panels.emplace_back(name, seen);
  };
  show("Gaussian", paper(illusion.image()).percept);
  for (const double beta : {0.01, 0.1}) {
    const SubRiemannianHeat heat({.time = 50, .beta = beta, .steps = 4});  // Also 10 pixels wide.
    show("beta " + std::to_string(beta).substr(0, 4),
         NeuralField(paper.lift(), heat, paper.interaction(), paper.options())(illusion.image())
             .percept);
  }
  io::Report("Poggendorff").images(panels, 260).save("poggendorff.html");
  return 0;
}
