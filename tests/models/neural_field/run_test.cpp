#include <percept/models/neural_field.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

TEMPLATE_TEST_CASE("a fused step is an Euler step along the plain rate", "", float, double) {
  const auto image = random_image<TestType>(47, 38);
  const FieldParameters p{.sigma_omega = GENERATE(1.0, 7.0),
                          .orientations = 5,
                          .preset = GENERATE(FieldPreset::paper, FieldPreset::published)};
  const auto error = [&](auto run) {
    run.step();
    Volume<TestType> expected = run.field();
    expected.values() += TestType(p.dt) * run.rate(run.field()).values();
    run.step();
    return max_error(run.field().values(), expected.values());
  };
  CHECK(error(lhe3d(p).start(image)) < tolerance<TestType>(1e-5, 1e-13));
  CHECK(error(wc3d(p).start(image)) < tolerance<TestType>(1e-5, 1e-13));
}

TEST_CASE("a run, its copy and the model agree to the bit") {
  const auto image = random_image<float>(60, 45);
  const auto model = lhe3d({.sigma_omega = 7, .orientations = 5, .steps = 6});
  auto run = model.start(image);
  run.step();
  run.step();
  auto copy = run;
  while (!run.stopped()) run.step();
  CHECK(copy.steps() == 2);
  copy.settle();
  CHECK(copy.time() == Approx(0.9));
  CHECK((run.percept() == model(image).percept).all());
  CHECK((copy.percept() == run.percept()).all());
}

TEST_CASE("a field follows a new frame from where it is, as the closed form says") {
  const auto grey = [](double level) { return Image<double>::Constant(9, 14, level); };
  auto run = lhe2d().start(grey(0.2));
  run.show(grey(0.7));
  CHECK(run.percept()(0) == Approx(0.2));
  for (int i = 0; i < 4; ++i) run.step();
  CHECK(run.percept()(0) == Approx(0.7 - 0.5 * std::pow(1 - 0.15 * 1.7, 4)));
  run.set_field(Volume(grey(0.9)));
  run.step();
  CHECK(run.percept()(0) == Approx(0.7 + 0.2 * (1 - 0.15 * 1.7)));

  CHECK_THROWS_WITH(run.show(Image<double>::Zero(9, 15)), mentions("frame is 9 x 15"));
  CHECK_THROWS_WITH(run.set_field(Volume(grey(NAN))), mentions("finite"));
  CHECK_THROWS_WITH(run.set_field(random_volume<double>({2, 9, 14})), mentions("2 x 9 x 14"));
}

TEST_CASE("steps that swing are refused, and the dt that is advised cures them") {
  const auto image = gaussian_blur(random_image<float>(40, 50), {.sigma = 2});
  CHECK_THROWS_WITH(wc2d({.dt = 1})(image), mentions("swings") && mentions("dt of 0.25"));
  CHECK(wc2d({.dt = 0.25})(image).converged);
  CHECK_THROWS_AS(wc2d({.lambda = 12})(image + 0.1F), NumericalError);
  CHECK_THROWS_AS(wc3d({.m = 0.1, .orientations = 4})(image), NumericalError);
  CHECK_THROWS_AS(lhe2d({.lambda = 12, .steps = 1})(image), NumericalError);
  CHECK_FALSE(lhe2d({.lambda = 12})(image).converged);
}

TEST_CASE("overshoot is the factor of the linear equation, until the swing has died out") {
  const Image<double> grey = Image<double>::Constant(9, 14, 0.55);
  const auto overshoot = [&](const FieldParameters& p) {
    auto run = wc2d(p).start(grey);
    run.settle();
    return run.overshoot();
  };
  CHECK(overshoot({.dt = 0.5, .steps = 3}) == Approx(0.5 * (1.7 + 5 / 2.8) - 1));
  CHECK(overshoot({.dt = 0.5, .steps = 60}) == 0);
  CHECK(overshoot({}) == 0);
}

TEST_CASE("advance() takes its steps past the stopping rule, and refuses a swing") {
  const auto image = gaussian_blur(random_image<float>(20, 30), {.sigma = 2});
  auto run = wc2d().start(image);
  run.advance(70);
  CHECK((run.percept() == wc2d({.steps = 70})(image).percept).all());
  CHECK_THROWS_AS(wc2d({.dt = 1}).start(image).advance(20), NumericalError);
}
