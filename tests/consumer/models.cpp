// Runs every family from the headers alone, and prints a fingerprint of each seeded result.
#include <iostream>
#include <percept/percept.hpp>

int main() {
  using namespace percept;
  Image<float> image =
      stimuli::ebbinghaus<float>({.size = 64, .target = 16, .inducer = 8, .gap = 4}).image;
  Random random(3);
  for (Index i = 0; i < image.size(); ++i) image(i) += float(0.002 * random.normal());
  bool sensible = true;
  const auto show = [&](const char* name, const Image<float>& seen) {
    const std::string_view bytes(reinterpret_cast<const char*>(seen.data()),
                                 sizeof(float) * std::size_t(seen.size()));
    std::cout << name << ' ' << detail::fingerprint(bytes) << '\n';
    // Each model sees the disc as darker than the ground beside it.
    sensible = sensible && seen(32, 32) < seen(22, 32);
  };
  Hierarchy<float> net(thesis_architecture(PredictivePreset::working, 32, 8), 1);
  train(net, PatchSource<float>({image}), {.batches = 10, .seed = 2});
  show("predictive", PredictiveCoding(net, {.blind_size = 0})(image).percept);
  show("lhe3d", lhe3d()(image).percept);
  show("compressive", compressive(4)(image).percept);
  show("scale space", ScaleSpace({.seed = 5}, NoisyChannel(0.1))(image).percept);
  show("size", SizeIllusion()(image).percept);
  show("orientation", OrientationIllusion()(image).percept);
  show("flodog", flodog(4)(image).percept);
  return sensible ? 0 : 1;
}
