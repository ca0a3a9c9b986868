// A neural field with a sigmoid, a kernel or an interaction of your own, on brightness contrast.
#include <iostream>
#include <percept/models/neural_field.hpp>
#include <percept/stimuli/bertalmio2020.hpp>
#include <percept/transforms/taps.hpp>

using namespace percept;

/// A kernel that says which Gaussians it is made of runs as fast as ours.
struct CentreSurround {
  static std::array<GaussianTerm, 2> gaussians() {
    return {{{-0.3, {.sigma = 5}}, {1.3, {.sigma = 30}}}};
  }
  static void smooth(Volume<float>& field) {
    std::vector<GaussianMixture::Part> parts;
    for (const auto& [weight, options] : gaussians())
      parts.push_back({weight, GaussianKernel(options)});
    GaussianMixture(parts).smooth(field);
  }
};

/// An interaction may ask for one type of kernel, and read its options.
struct Subtraction {
  static Volume<float> drive(const GaussianKernel& kernel, const Volume<float>& field) {
    return Volume(field.plane(0) - gaussian_blur(field.plane(0), kernel.options()));
  }
};

int main() {
  const auto contrast = stimuli::brightness<float>();
  const auto show = [&](const char* name, const auto& kernel, const auto& interaction) {
    const NeuralField model(IdentityLift(), kernel, interaction, {.stepping = {.steps = 10}});
    std::cout << name << ": " << contrast.effect(model) << '\n';
  };
  const GaussianKernel gaussian({.sigma = 30});
  show("the paper's", gaussian, Lhe());
  show("a steeper clamp", gaussian, Lhe({.slope = 8}));
  show("tanh", gaussian, LheWith([](double r) { return std::tanh(5 * r); }));
  show("a logistic", gaussian,
       WilsonCowanWith([](double r) { return 2 / (1 + std::exp(-8 * r)) - 1; }));
  show("two Gaussians", CentreSurround(), Lhe());
  show("a box", TapKernel(Image<float>::Constant(81, 81, 1.0F / (81 * 81))), Lhe());
  show("subtraction", gaussian, Subtraction());
  return 0;
}
