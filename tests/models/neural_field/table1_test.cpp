#include <percept/stimuli/bertalmio2020.hpp>

#include "../examples/papers/support/bertalmio2020_table.hpp"
#include "support/catch.hpp"

using namespace percept;

namespace {

// 1000 E from an independent NumPy implementation, run on the authors' own images.
// clang-format off
constexpr double reference_effects[2][11][4] = {
    {{53.5, 136.9, 61.2, 181.9}, {135.0, 180.4, -74.0, 98.2}, {118.6, 118.0, 125.4, 211.2},
     {16.5, 20.7, -1.6, -5.8}, {2.5, 6.2, -1.5, -5.6}, {15.6, 88.1, 103.7, 238.4},
     {30.7, 46.8, -36.8, 43.3}, {35.4, 143.3, 35.0, 114.1}, {96.5, 75.4, -106.8, 100.8},
     {0, 0, 0, 7.3}, {0, 0, 0, 18.1}},
    {{113.4, 140.0, 127.6, 74.2}, {153.2, 139.5, -26.9, 389.9}, {151.6, 105.6, 118.7, 132.4},
     {37.9, 14.6, 12.5, 33.9}, {5.5, 2.3, -19.7, -7.5}, {28.2, 33.2, 126.3, 138.7},
     {51.5, 34.0, 37.4, 270.8}, {178.1, 34.1, 137.3, 164.0}, {215.0, 50.5, 13.0, 193.6},
     {0, 0, 0, 13.3}, {0, 0, 0, 21.1}}};
// clang-format on

double effect(std::size_t illusion, std::size_t model, FieldPreset preset) {
  const auto p = table1::parameters(illusion, model, preset);
  return 1000 * stimuli::bertalmio2020<float>()[illusion].make({}).effect(
                    [&](const Image<float>& image) { return table1::run(model, p, image); });
}

}  // namespace

TEST_CASE("Table 1 gives the trial's effects, failures and controls included") {
  const auto preset = GENERATE(FieldPreset::paper, FieldPreset::published);
  const auto model = GENERATE(range<std::size_t>(0, 4));
  std::array<double, 11> measured{};
  for (std::size_t i = 0; i < measured.size(); ++i) {
    CAPTURE(preset, model, i);
    const double expected = reference_effects[int(preset)][i][model];
    measured[i] = effect(i, model, preset);
    CHECK(measured[i] == Approx(expected).margin(std::max(2.0, 0.05 * std::abs(expected))));
  }
  const bool cancels = preset == FieldPreset::paper ? model < 2 : model != 2;
  CHECK((std::abs(measured[table1::cancellation]) < measured[table1::chevreul] / 2) == cancels);
}

TEST_CASE("every illusion draws at any size, and measures nothing where there is nothing") {
  const Index size = GENERATE(50, 77, 100, 333);
  for (const auto& [name, summary, make] : stimuli::bertalmio2020<double>()) {
    CAPTURE(name, size);
    const Illusion<double> illusion = make({size});
    std::vector<Image<double>> images;
    images.reserve(illusion.displays.size());
    for (const auto& display : illusion.displays) images.push_back(display.image);
    CHECK(illusion.image().rows() == size);
    CHECK(illusion.measure(images) == Approx(0).margin(1e-12));
    CHECK_THROWS_WITH(illusion.measure({}), support::mentions("number of percepts"));
  }
}

TEST_CASE("an effect survives scaling the stimulus and the kernels together") {
  const double large =
      stimuli::white<float>({400}).effect(lhe2d({.sigma_mu = 20, .sigma_omega = 100}));
  CHECK(1000 * large == Approx(reference_effects[0][0][1]).epsilon(0.05));
}
