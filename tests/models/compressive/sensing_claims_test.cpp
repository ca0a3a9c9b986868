// Thresholds from an independent NumPy implementation. They apply to means over five seeds.
#include "../examples/papers/support/barranca2018_trials.hpp"
#include "../examples/papers/support/verdict.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/photographs.hpp"

using namespace barranca;
using namespace support;

namespace {

double over_seeds(
    const Image<float>& image, const Setup& setup,
    const std::function<double(const Reconstruction&)>& measure = &Reconstruction::error) {
  Eigen::ArrayXd values(5);
  parallel_for(5, [&](Index seed) {
    values[seed] = measure(reconstruct(image, setup, std::uint64_t(seed)));
  });
  return values.mean();
}

}  // namespace

TEST_CASE("spikes give back the drive") {
  const Image<double> camera = thumbnail(photograph("camera")).cast<double>();
  const auto error = [&](SpikingOptions options) {
    const auto code = SpikingEncoder(LocalFields(), options).encode(camera);
    const Eigen::ArrayXd truth = code.fields * flatten(camera);
    const Eigen::ArrayXd driven = (code.gain * truth > 2).cast<double>();
    return relative_error(driven * code.measurements.array(), driven * truth);
  };
  CHECK(error({}) < 0.015);
  CHECK(error({.strength = 0, .readout = Readout::intervals}) < 1e-4);
  CHECK(error({.strength = 100}) <
        0.03);  // 0.077 with the printed recurrent term, which lacks tau.
  CHECK_THROWS_WITH(compressive()(0 * camera), mentions("fixed gain"));
}

TEST_CASE("twenty low atoms are recovered exactly, on a non-square image too") {
  const auto seed = std::uint64_t(GENERATE(range(0, 5)));
  Random random(seed, 7);
  Image<double> coefficients =
      Image<double>::Zero(seed % 2 == 0 ? 100 : 80, seed % 2 == 0 ? 100 : 125);
  for (int atom = 0; atom < 20; ++atom)
    coefficients(random.below(400) / 20, atom) = random.normal();
  const Image<double> image = Dct().synthesize(coefficients);
  const CompressiveSensing model{LinearEncoder{LocalFields({.seed = seed})},
                                 SparseDecoder{Dct(), Omp()}};
  CHECK(relative_error(model(image).percept, image) < 1e-9);
}

TEST_CASE("the program's decoder chooses its solver and lambda by size") {
  const ImageDecoderOptions usual;
  CHECK(usual.settled(7000, 70000).solver == Recovery::omp);
  const ImageDecoderOptions large = usual.settled(7001, 70010);
  CHECK((large.solver == Recovery::l1 && large.weighted && large.lambda == 5e-5));
  CHECK(ImageDecoderOptions{.atoms = 9}.settled(7001, 70010).solver == Recovery::omp);
  CHECK(*ImageDecoderOptions{.solver = Recovery::l1}.settled(9000, 90000).lambda == Approx(1e-4));
}

TEST_CASE("photographs: fields and decoders rank as in the trial") {
  const std::string name = GENERATE("camera", "dogs", "pagoda", "peaks");
  CAPTURE(name);
  const Image<float> image = thumbnail(photograph(name));
  const double omp = over_seeds(image, {});
  CHECK(omp < (name == "camera" ? 0.16 : 0.27));
  CHECK(over_seeds(image, {.uniform = true}) > 1.5 * omp);
  CHECK(over_seeds(image, {.sigma = 2, .radius = 8}) == Approx(omp).margin(0.02));
  CHECK(over_seeds(image, {.method = Method::l1}) < 1.02 * omp);
  CHECK(over_seeds(image, {.method = Method::weighted_l1}) < 0.96 * omp);
  CHECK(over_seeds(image, {.method = Method::tv}) < 0.92 * omp);
}

TEST_CASE("moderate fields are best, and too much surround fails") {
  const Image<float> camera = thumbnail(photograph("camera"));
  CHECK(over_seeds(camera, {}) < 0.75 * over_seeds(camera, {.sigma = 0.5}));
  CHECK(over_seeds(camera, {}) < 0.75 * over_seeds(camera, {.sigma = 5}));
  CHECK(over_seeds(camera, {.sigma = 2, .radius = 1}, &Reconstruction::silent) > 0.9);
  CHECK(over_seeds(camera, {.sigma = 2, .radius = 1}) > 0.8);
}

TEST_CASE("the Hermann crossings come out brighter, with spikes or without") {
  const auto [sigma, trial_error] =
      GENERATE(table<double, double>({{0.5, 0.23}, {1.5, 0.25}, {2.5, 0.30}, {3.5, 0.33}}));
  CAPTURE(sigma);
  const Setup spiking{.sigma = sigma, .drive = 2};
  const Setup still{.sigma = sigma, .drive = 0};
  const auto grid = stimuli::hermann_grid<float>();
  const auto single = stimuli::single_crossing<float>();
  const auto contrast = [](const Stimulus<float>& s, const Setup& setup) {
    return over_seeds(s.image, setup, [&](const Reconstruction& r) {
      return stimuli::crossing_contrast(r.image, s.mask);
    });
  };
  const auto on_crossings = [&](const Stimulus<float>& s) {
    return over_seeds(s.image, spiking,
                      [&](const Reconstruction& r) { return crossing_error(r.image, s); });
  };
  const double error = over_seeds(grid.image, spiking);
  CHECK(error == Approx(trial_error).margin(0.05));
  if (sigma == 3.5) CHECK(error > over_seeds(grid.image, {.sigma = 0.5, .drive = 2}) + 0.08);
  CHECK(over_seeds(grid.image, still) < std::min(0.19, error));
  const double c = contrast(grid, spiking);
  CHECK(c == Approx(18).margin(14));
  CHECK(contrast(grid, still) > 0);
  CHECK(contrast(single, spiking) > 0);
  CHECK(contrast(single, spiking) < std::min(12.0, c));
  CHECK(on_crossings(single) < on_crossings(grid));
}

TEST_CASE("a decoder that knows only the centres darkens the crossings") {
  const auto grid = stimuli::hermann_grid<float>({.period = 33, .width = 11, .offset = 11});
  papers::Samples contrast(5);
  parallel_for(5, [&](Index seed) {
    contrast[seed] = stimuli::crossing_contrast(
        compressive_hermann(std::uint64_t(seed))(grid.image).percept, grid.mask);
  });
  CHECK(contrast.mean() == Approx(-20).margin(8));
  CHECK(papers::below(contrast, 0) == papers::Verdict::reproduced);
}

TEST_CASE("slanted and wavy grids keep their areas") {
  const auto grid = [](double angle, double wave) {
    return stimuli::hermann_grid<float>(
               {.size = 297, .period = 33, .width = 11, .offset = 11, .angle = angle, .wave = wave})
        .mask;
  };
  CHECK((grid(90, 0) == grid(0, 0)).all());
  for (const Mask& mask : {grid(45, 0), grid(0, 3.3)}) {
    CHECK((mask != grid(0, 0)).count() > 10000);
    CHECK(mask.cast<double>().mean() == Approx(2.0 / 3).margin(0.02));
  }
}

TEST_CASE("verdicts follow Student's interval") {
  using enum papers::Verdict;
  const papers::Samples values{{1, 2, 3, 4, 5}};
  CHECK(papers::margin(values) == Approx(1.963).margin(1e-3));  // scipy.stats.t.interval
  CHECK(papers::above(values, 1) == reproduced);
  CHECK(papers::above(values, 1.1) == undecided);
  CHECK(papers::above(values, 5) == not_reproduced);
  CHECK(papers::within(values, 1, 4.9) == undecided);
  CHECK(papers::below(values.head(1), 100) == undecided);
}
