#include <map>
#include <percept/analysis/judge.hpp>
#include <percept/analysis/readings.hpp>
#include <percept/models/appearance.hpp>
#include <percept/stimuli/experiments.hpp>
#include <percept/stimuli/measured.hpp>
#include <percept/stimuli/plain.hpp>
#include <percept/transforms/colour.hpp>

#include "support/conformance.hpp"
#include "support/derivatives.hpp"
#include "support/photographs.hpp"

using namespace percept;
using namespace support;

namespace {

/// Faint bars, a patch and a little noise, so that every term of the model has a say.
Image<double> busy_figure(Index rows, Index cols, std::uint64_t seed) {
  Image<double> image = 0.4 + 0.01 * random_image<double>(rows, cols, seed);
  for (Index y = 0; y < rows; ++y) image.row(y) += (y / 6) % 2 == 0 ? 0.03 : -0.03;
  image.block(rows / 3, cols / 3, rows / 4, cols / 4) = 0.41 + 0.01 * double(seed);
  image.rightCols(3) += 0.1;
  return image;
}

/// Red above green above blue.
ColourImage<double> unstacked(const Image<double>& stack) {
  const Index rows = stack.rows() / 3;
  return {stack.topRows(rows), stack.middleRows(rows, rows), stack.bottomRows(rows)};
}

Image<double> stacked(const ColourImage<double>& image) {
  Image<double> stack(3 * image.rows(), image.cols());
  stack << image.plane(0), image.plane(1), image.plane(2);
  return stack;
}

double appearance_effect(const Trial<float>& trial) {
  return predicted_effect(appearance({.ppd = trial.ppd}), trial);
}

}  // namespace

TEST_CASE("the appearance model conforms", "[threads]") {
  for (const double ppd : {7.0, 21.0})
    conform_model({"appearance", {}, 1e-4}, [=] { return appearance({.ppd = ppd}); });
  const ColourImage<double> image(busy_figure(24, 31, 1), busy_figure(24, 31, 2).reverse(),
                                  busy_figure(24, 31, 3));
  const OptionSuite<AppearanceOptions> suite{
      {}, [&](const auto& o) -> Picture {
        return stacked(appearance(o)(image).percept).template cast<float>();
      }};
  OPTION(suite, ppd, 20, -1);
  OPTION(suite, offset, 2, -1);
  OPTION(suite, blur, 0.1, -1);
  OPTION(suite, local, 0.1, -1);
  OPTION(suite, surround, 0.3, -1);
  OPTION(suite, local_share, 0.9, 2);
  OPTION(suite, adaptation, 1, -1);
  OPTION(suite, crispening, 1, -1);
  OPTION(suite, knee, 1, 0);
  OPTION(suite, bias, 0, -1);
  OPTION(suite, frequency, 2, 5);
  OPTION(suite, collinear, 2, -1);
  OPTION(suite, texture, 2, -1);
  OPTION(suite, assimilation, 0, -1);
  OPTION(suite, faint, 1, -1);
  OPTION(suite, reach, 0.3, -1);
  OPTION(suite, grating, 0, -1);
  OPTION(suite, ceiling, 1, 0);
  OPTION(suite, red_green, 1, 0);
  OPTION(suite, blue_yellow, 1, 0);
  OPTION(suite, colour_blur, 0.2, -1);
  CHECK_THROWS_WITH(appearance()(image.plane(0) - 0.5), mentions("negative"));
  CHECK_THROWS_WITH(appearance().gradient(0 * image.plane(0), image.plane(0)), mentions("black"));
}

TEST_CASE("the gradient of appearance is that of central differences") {
  const double ppd = GENERATE(7.0, 16.0, 27.0);
  const Appearance model = appearance({.ppd = ppd});
  Image<double> image = busy_figure(29, 38, 1);
  image(0, 0) = 0;
  const Image<double> weights = random_image<double>(29, 38, 5) - 0.4;
  const Image<double> slope = model.gradient(image, weights);
  CHECK(gradient_error(
            image, slope,
            [&](const Image<double>& x) { return (weights * model(x).percept).sum(); },
            1e-7) < 1e-4);
  CHECK(relative_error(model.gradient(image.cast<float>(), weights), slope) < 2e-3);

  const ColourImage<double> colour(image, busy_figure(29, 38, 2), busy_figure(29, 38, 3).reverse());
  const Image<double> all = random_image<double>(3 * image.rows(), image.cols(), 6) - 0.4;
  CHECK(gradient_error(
            stacked(colour), stacked(model.gradient(colour, unstacked(all))),
            [&](const Image<double>& x) {
              return (all * stacked(model(unstacked(x)).percept)).sum();
            },
            1e-7) < 1e-4);
}

TEST_CASE("appearance minds neither units nor mirrors, and keeps what is grey or uniform") {
  const Appearance model = appearance({.ppd = 12});
  const Image<double> image = busy_figure(41, 50, 2);
  const Image<double> seen = model(image).percept;
  CHECK(max_error(model(80 * image).percept, seen) < 1e-6);
  CHECK(max_error(model(image.rowwise().reverse()).percept.rowwise().reverse(), seen) < 1e-6);
  CHECK(max_error(model(image.cast<float>()).percept, seen) < 1e-4);

  const ColourImage<double> grey = model(ColourImage<double>(image)).percept;
  CHECK(max_error(grey.plane(0), grey.plane(2)) < 1e-6);
  CHECK(max_error(grey.plane(0), grey.plane(1)) < 1e-6);
  const double offset = model.options().offset;
  const Image<double> level = ((grey.plane(1) / image.mean() + offset) / (1 + offset)).log();
  CHECK(max_error(0.5 * (1 + level / std::log(1 + 1 / offset)), seen) < 1e-6);

  const Colour orange(0.8, 0.3, 0.05);
  CHECK((model(ColourImage<double>(9, 14, orange)).percept(4, 2) - orange).abs().maxCoeff() < 1e-6);
}

TEST_CASE("plain contrast never reverses, wherever its targets lie") {
  // Not the displays of the fit, whose seed is 0.
  for (const Trial<float>& trial : stimuli::plain_displays<float>(100, 11)) {
    CAPTURE(trial.name);
    CHECK(appearance_effect(trial) > 0);
  }
}

TEST_CASE("plain contrast grows as the grounds move apart from the targets' grey") {
  Random random(4);
  for (int n = 0; n < 12; ++n) {
    const Index height = 6 + random.below(40);
    const Index width = 6 + random.below(40);
    const Index gap = 1 + random.below(30);
    Mask mask = Mask::Zero(80, 160);
    mask.block(20, 80 - gap - width, height, width) = 1;
    mask.block(20, 80 + gap, height, width) = 2;
    double last = 0;
    for (const float step : {0.005F, 0.02F, 0.05F, 0.1F, 0.2F, 0.35F, 0.5F}) {
      Image<float> image = Image<float>::Constant(80, 160, 0.5F + step);
      image.leftCols(80) = 0.5F - step;
      const double effect =
          target_difference(appearance({.ppd = 16})((mask > 0).select(0.5F, image)).percept, mask);
      CAPTURE(height, width, gap, step);
      CHECK(effect > std::exchange(last, effect));
    }
  }
}

TEST_CASE("in a grating the light bars look the lighter, and a target brightens with its light") {
  Random random(5);
  const Appearance model = appearance({.ppd = 16});
  for (int n = 0; n < 16; ++n) {
    const Index bar = 3 + random.below(20);
    const auto step = float(0.5 * std::pow(0.01, random.uniform()));
    Mask bars(96, 6 * bar);
    for (Index x = 0; x < bars.cols(); ++x) bars.col(x) = 1 + int(x / bar % 2);
    Image<float> image = 0.5F + step * (3 - 2 * bars.cast<float>());
    CAPTURE(bar, step);
    CHECK(target_difference(model(image).percept, bars) > 0);
    double last = -1;
    for (const float part : {-1.0F, -0.5F, 0.0F, 0.5F, 1.0F}) {
      image.block(32, 3 * bar, 32, bar) = 0.5F + part * step;
      const double seen = model(image).percept.block(32, 3 * bar, 32, bar).mean();
      CAPTURE(part);
      CHECK(seen > std::exchange(last, seen));
    }
  }
}

TEST_CASE("a photograph looks like itself") {
  for (const std::string name : {"camera", "dogs", "pagoda"}) {
    const Image<double> stored = photograph(name);
    const Image<float> light = srgb_to_linear(stored).cast<float>();
    CAPTURE(name);
    CHECK(
        psnr(2 * linear_to_srgb(double(light.mean())) * appearance()(light).percept.cast<double>(),
             stored) > 22);
  }
}

TEST_CASE("appearance has the record that its page gives") {
  const std::vector<Trial<float>> trials = stimuli::measured_battery<float>();
  const Vector<double> effects =
      predicted_effects([](double ppd) { return appearance({.ppd = ppd}); }, trials, 32);
  CHECK(tally(judge(effects, trials)).right >= 22);
  for (const Correlation& correlation : correlations(effects, trials)) CHECK(correlation.r > 0.65);

  const Observer<float> observer{[](const Image<float>& image, double ppd) -> Image<double> {
                                   return appearance({.ppd = ppd})(image).percept.cast<double>();
                                 },
                                 [](const ColourImage<float>& image, double ppd) {
                                   return appearance({.ppd = ppd})(image).percept.cast<double>();
                                 }};
  const std::map<std::string, double> limits{
      {"steps", 8}, {"white", 0.8}, {"contrast", 3.5}, {"hue", 4.5}};
  for (const Experiment<float>& experiment :
       stimuli::experiments<float>({.ppd = 16, .brief = true})) {
    CAPTURE(experiment.name);
    const auto [values, found] = predict(observer, experiment);
    const std::vector<Reading> people = experiment.readings();
    CHECK(found.all());
    if (experiment.name != "rings") {
      CHECK(misfit(values, people).rms < limits.at(experiment.name));
      continue;
    }
    for (std::size_t a = 1; a < people.size(); a += 3)
      CHECK(values[Index(a)] * people[a].value + values[Index(a) + 1] * people[a + 1].value > 0);
  }
}
