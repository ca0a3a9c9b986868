// The size illusion of Franceschiello, Sarti & Citti (2019): the sizes of a target's neighbours
// stretch the space around it. The follow-up lets their influence fall off as a Gaussian.
#include <iostream>
#include <numbers>
#include <percept/models/geometry.hpp>
#include <percept/stimuli/geometric.hpp>

using namespace percept;

int main() {
  const Image<float> figure = stimuli::ebbinghaus<float>().image;
  const Pixel centre{figure.rows() / 2, figure.cols() / 2};
  const Units units = perceptual_units(figure);
  const Vector<float> sizes = scales_by_distance<float>(units).size;
  const int target = units.labels(centre.row, centre.col);
  const double diameter = sizes[target];

  // Our kernels sum to 1, and the paper's is 1 at its peak: `mass` is the factor between them.
  const auto displace = [&](const Kernel auto& kernel, double mass) {
    constexpr double gain = 0.2;
    const Image<float> stretch =
        float(-gain * mass / 2) * size_activity(units, sizes, target, kernel);
    return open_displacement<float>({stretch, 0 * stretch, stretch});
  };
  const auto seen_size = [&](const Displacement<float>& u) {
    const auto moved = [&](double offset) {
      return displacement_at(u, double(centre.row), double(centre.col) + offset)[1];
    };
    return 1 + (moved(diameter / 2) - moved(-diameter / 2)) / diameter;
  };

  const ExponentialKernel exponential({.length = diameter});
  const Displacement<float> paper = displace(exponential, exponential.mass());
  const Displacement<float> changed =
      displace(GaussianKernel({.sigma = diameter, .border = Border::zero}),
               2 * std::numbers::pi * diameter * diameter);
  std::cout << "seen size with the paper's kernel: " << seen_size(paper) << '\n'
            << "with a Gaussian: " << seen_size(changed) << '\n';

  const auto ready = SizeIllusion({.literal_units = true})(figure);
  std::cout << "difference from the ready-made model: "
            << (warp(figure, paper) - ready.percept).abs().maxCoeff() << '\n';
  return 0;
}
