#include <percept/models/compressive.hpp>
#include <percept/models/geometry.hpp>
#include <percept/models/predictive.hpp>
#include <percept/stimuli/geometric.hpp>

#include "support/conformance.hpp"

using namespace percept;
using namespace support;

namespace {

Architecture small_network() {
  return {{6, 6}, {{{4, 4}, {2, 2}, {.units = 8}}, {{2, 2}, {1, 1}, {.units = 5}}}};
}

/// Placed so that its target is at (32, 32) however often it is repeated.
Picture small_figure() { return stimuli::ebbinghaus<float>({64, 20, 10, 5, 4}).image; }

}  // namespace

TEST_CASE("compressive sensing and predictive coding conform", "[threads]") {
  conform_model({"compressive", {}, -1, "only black"}, [] {
    return CompressiveSensing{SpikingEncoder(LocalFields(), {.network = {.duration = 20}}),
                              SparseDecoder{Dct(), Omp({.atoms = 20})}};
  });
  conform_model({"static", {}}, [] {
    return CompressiveSensing{LinearEncoder{UniformFields()},
                              TotalVariation({.max_iterations = 9})};
  });
  conform_model({"predictive", {}, -1, "at least 6 x 6"}, [] {
    return PredictiveCoding(Hierarchy<float>(small_network()), {.blind_size = 3});
  });
}

TEST_CASE("the geometric illusions conform", "[threads]") {
  conform_model({"size", {}, 1e-4, "target", small_figure()}, [] {
    return SizeIllusion({.targets = {{32, 32}}});
  });
  conform_model({"orientation", {}, 1e-4}, [] { return OrientationIllusion(); });
}

TEST_CASE("the options of compressive sensing") {
  const Picture image = random_image<float>(20, 25);
  const OptionSuite<LocalFieldOptions> local{
      {.radius = 2}, [&](const auto& o) -> Picture {
        return LinearEncoder{LocalFields(o)}.encode(image).measurements;
      }};
  OPTION(local, neurons, 9, 0);
  OPTION(local, rho, 0.5, 2);
  OPTION(local, sigma, 1, 0);
  OPTION(local, radius, 1, -1);
  OPTION(local, surround, -1, NAN);
  OPTION(local, off_share, 0.5, 2);
  OPTION(local, size, log_normal_sizes(0.3), [](Random&) { return -1.0; });
  CHANGES(local, seed, 1);
  const OptionSuite<UniformFieldOptions> uniform{
      {}, [&](const auto& o) -> Picture {
        return LinearEncoder{UniformFields(o)}.encode(image).measurements;
      }};
  OPTION(uniform, neurons, 9, 0);
  OPTION(uniform, pixels_per_field, 9, 0);
  CHANGES(uniform, seed, 1);
  const OptionSuite<SpikingOptions> spiking{
      {}, [&](const auto& o) -> Picture {
        return SpikingEncoder(LocalFields(), o).encode(image).measurements;
      }};
  OPTION(spiking, drive, 2, 0);
  OPTION(spiking, gain, 1, -1);
  OPTION(spiking, baseline, 3, NAN);
  OPTION(spiking, strength, -5, NAN);
  OPTION(spiking, density, 0.5, 2);
  OPTION(spiking, network.tau, 10, 0);
  OPTION(spiking, network.duration, 50, INFINITY);
  CHANGES(spiking, readout, Readout::intervals);
  CHANGES(spiking, seed, 1);
}

TEST_CASE("the options of predictive coding") {
  const Picture image = random_image<float>(30, 33);
  const PatchSource<float> source({image}, {6, 6});
  const auto trained = [&](const Architecture& architecture, const TrainingOptions& options,
                           const PredictiveOptions& seeing) {
    Hierarchy<float> net(architecture);
    train(net, source, options);
    return PredictiveCoding(net, seeing)(image).percept;
  };
  const OptionSuite<TrainingOptions> training{
      {.batches = 30, .learning = {.goal = 0.01}},
      [&](const auto& o) { return trained(small_network(), o, {}); }};
  OPTION(training, batches, 2, 0);
  OPTION(training, batch_size, 9, 0);
  OPTION(training, strength, Image<double>::Constant(6, 6, 0.5), Image<double>::Ones(2, 2));
  OPTION(training, done, 3, 61);
  OPTION(training, learning.rate, 0.1, -1);
  OPTION(training, learning.decay, 0.5, -1);
  OPTION(training, learning.goal, 1, 0);
  OPTION(training, learning.gamma, 0.1, 2);
  OPTION(training, learning.iterations, 0, -1);
  CHANGES(training, learning.settling, Settling::steps);
  CHANGES(training, seed, 1);
  const OptionSuite<Architecture> shape{
      small_network(), [&](const auto& a) { return trained(a, {.batches = 9}, {}); }};
  OPTION(shape, levels[0].module.units, 3, 0);
  OPTION(shape, levels[0].module.variance, 1, 0);
  OPTION(shape, levels[0].module.alpha, 1, 0);
  OPTION(shape, levels[0].module.min_gain, 1, 0);
  OPTION(shape, levels[0].module.gain, 1, 0);
  OPTION(shape, levels[1].feedback_variance, 1, 0);
  OPTION(shape, contrast.variance, 1, 0);
  CHANGES(shape, contrast.each_patch, false);
  const OptionSuite<PredictiveOptions> seeing{
      {}, [&](const auto& o) { return trained(small_network(), {.batches = 1}, o); }};
  OPTION(seeing, blind_size, 2, -1);
  OPTION(seeing, visibility, Image<double>::Ones(30, 33), Image<double>::Ones(2, 2));
  OPTION(seeing, inference.max_iterations, 1, 0);
  OPTION(seeing, inference.tolerance, 9, -1);
  CHANGES(seeing, blind_spot, Pixel{3, 3});
  CHANGES(seeing, raw, true);
}

TEST_CASE("the options of the geometric illusions") {
  const OptionSuite<SizeOptions> size{
      {}, [](const auto& o) { return SizeIllusion(o)(small_figure()).percept; }};
  OPTION(size, gain, 0.1, -1);
  OPTION(size, reach, 2, 0);
  OPTION(size, units.threshold, 0.9, NAN);
  OPTION(size, units.smoothing, 2, -1);
  OPTION(size, units.min_area, 200, 0);
  CHANGES(size, targets, {{32, 51}});
  CHANGES(size, method, SizeMethod::laplacian);
  CHANGES(size, domain, Domain::walls);
  const OptionSuite<OrientationOptions> orientation{
      {}, [](const auto& o) { return OrientationIllusion(CakeLift(), o)(small_figure()).percept; }};
  OPTION(orientation, gain, 0.1, -1);
  OPTION(orientation, pooling, 2, 0);
  CHANGES(orientation, domain, Domain::walls);
}
