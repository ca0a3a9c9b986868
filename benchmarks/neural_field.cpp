// Set-up and 10 steps on the tilt stimulus, whose lift spans more levels than any other.
#include <percept/models/neural_field.hpp>
#include <percept/solvers/sub_riemannian.hpp>
#include <percept/stimuli/bertalmio2020.hpp>

#include "support.hpp"

using namespace percept;

namespace {

/// A difference of Gaussians, as a user writes one.
struct OwnKernel {
  GaussianMixture ours{
      {{1.5, GaussianKernel({.sigma = 10})}, {-0.5, GaussianKernel({.sigma = 30})}}};

  static std::array<GaussianTerm, 2> gaussians() {
    return {{{1.5, {.sigma = 10}}, {-0.5, {.sigma = 30}}}};
  }
  void smooth(Volume<float>& field) const { ours.smooth(field); }
};

/// One drive by a smoothing for each of the grid's levels, which the expansion is measured against.
Image<float> by_levels(const SubRiemannianHeat& kernel, const Volume<float>& a) {
  const auto [low, high] = detail::value_range(a);
  const detail::Levels<float> levels(low, high, 5);
  Volume<float> r(a.shape());
  detail::PairSums<float, SubRiemannianHeat>(kernel, a.shape())
      .by_levels(
          Vector<float>::NullaryExpr(levels.size(), [&](Index i) { return levels[i]; }),
          [](const auto& difference) { return detail::clamp_sigmoid(difference, 5); }, a, r);
  return r.values();
}

/// compare.py sets NAME/own against NAME/ours, and NAME/expansion against NAME/levels.
void add_own_parts(const Image<float>& image) {
  const auto add = [&](const std::string& name, auto lift, const auto& kernel,
                       const auto& interaction) {
    const NeuralField model(lift, kernel, interaction, {.stepping = {.steps = 10}});
    bench::add(name, [=] { return model(image).percept; });
  };
  const std::function<double(double)> smooth = [](double r) { return std::tanh(5 * r); };
  const auto sigmoids = [&](const std::string& suffix, auto lift) {
    for (const double sigma : {2, 6, 50}) {
      const GaussianKernel kernel({.sigma = sigma});
      const std::string rest = strings::concat(suffix, "/sigmoid/", sigma);
      add("lhe" + rest + "/ours", lift, kernel, Lhe());
      add("lhe" + rest + "/own", lift, kernel, LheWith(smooth));
      if (sigma != 6) continue;
      add("wc" + rest + "/ours", lift, kernel, WilsonCowan());
      add("wc" + rest + "/own", lift, kernel, WilsonCowanWith(smooth));
    }
  };
  sigmoids("2d", IdentityLift());
  sigmoids("3d", CakeLift());
  add("lhe3d/kernel/ours", CakeLift(), OwnKernel().ours, Lhe());
  add("lhe3d/kernel/own", CakeLift(), OwnKernel(), Lhe());

  const Volume<float> a = CakeLift({.orientations = 12}).lift(image);
  bench::add("lhe3d/flow/expansion",
             [=] { return Image<float>(Lhe().drive(SubRiemannianHeat(), a).values()); });
  bench::add("lhe3d/flow/levels", [=] { return by_levels(SubRiemannianHeat(), a); });
}

}  // namespace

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
  add_own_parts(image);
  return bench::run(argc, argv);
}
