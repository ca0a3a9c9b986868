// LHE-3D of Bertalmio et al. (2020), from a lift, a kernel and an interaction. The follow-up swaps
// the Gaussian for heat flow along each channel's contours, as the paper proposes.
#include <iostream>
#include <percept/models/neural_field.hpp>
#include <percept/solvers/sub_riemannian.hpp>
#include <percept/stimuli/bertalmio2020.hpp>

using namespace percept;

namespace {

constexpr Index orientations = 8;
constexpr Index steps = 4;

/// da/dt = -(1 + lambda) a + lambda f + mu + R(a) / 2
Image<float> see(const Image<float>& image, const Kernel auto& kernel) {
  constexpr float lambda = 0.7F;
  const CakeLift lift({.orientations = orientations});
  const Volume<float> f = lift.lift(image);
  const Volume<float> mu = lift.lift(gaussian_blur(image, {.sigma = 2}));
  Volume<float> a = f;
  auto state = a.values();
  const auto rate = [&]() -> Image<float> {
    return -(1 + lambda) * state + lambda * f.values() + mu.values() +
           Lhe().drive(kernel, a).values() / 2;
  };
  integrate(state, rate, {.dt = 0.15, .steps = steps});
  return lift.project(a);
}

}  // namespace

int main() {
  const auto white = stimuli::white<float>();
  const Image<float> paper = see(white.image(), GaussianKernel({.sigma = 10}));
  const Image<float> flowing = see(white.image(), SubRiemannianHeat({.time = 50, .steps = 2}));
  std::cout << "White's effect with a Gaussian: " << target_difference(paper, white.mask()) << '\n'
            << "with heat flow: " << target_difference(flowing, white.mask()) << '\n';

  const auto ready = lhe3d({.orientations = orientations, .steps = steps})(white.image());
  std::cout << "difference from the ready-made model: " << (paper - ready.percept).abs().maxCoeff()
            << '\n';
  return 0;
}
