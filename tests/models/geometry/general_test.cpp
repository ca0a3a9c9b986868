// Figures as people draw them, the general presets, and the connectivity of section 2.3.
#include <percept/analysis/geometric.hpp>
#include <percept/core/random.hpp>
#include <percept/stimuli/detail/canvas.hpp>

#include "../examples/papers/support/franceschiello2019_figures.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/conformance.hpp"
#include "support/gratings.hpp"

using namespace franceschiello;
using namespace support;
using Of = GeometricIllusion;

namespace {

constexpr double degree = std::numbers::pi / 180;

/// Sets to `grey` the pixels between two distances from a point, without anti-aliasing.
void ring(Image<float>& image, double row, double col, double inner, double outer, float grey = 0) {
  for (Index p = 0; p < image.size(); ++p) {
    const Pixel at{p / image.cols(), p % image.cols()};
    const double r = std::hypot(double(at.row) - row, double(at.col) - col);
    if (r >= inner && r < outer) image(p) = grey;
  }
}

/// A disc of radius 20 among `count` of radius 12, each an outline if `stroke` is under that.
Image<float> flower(int count, double orbit, double stroke = 99) {
  Image<float> image = Image<float>::Ones(151, 173);
  ring(image, 75, 86, 20 - stroke, 20);
  for (int i = 0; i < count; ++i) {
    const std::complex<double> at = std::polar(orbit, 360 * degree * i / count);
    ring(image, 75 + at.imag(), 86 + at.real(), 12 - stroke, 12);
  }
  return image;
}

template <Real T>
double game_effect(const GeometricCondition& condition, const GeometricTrialOptions& options) {
  const auto trial = stimuli::geometric_trial<T>(condition, options);
  if (is_of_size(condition.illusion)) {
    const Units units = read_figure(trial.colour).units;
    std::vector<double> ratios;
    ratios.reserve(2);
    for (const Pixel at : trial.targets)
      ratios.push_back(size_ratio(surround_of(units, units.labels(at.row, at.col))));
    REQUIRE(central_discs(units).size() == 2);
    return area_effect(ratios);
  }
  const auto contexts = line_contexts(general_orientation().energy(trial.colour), trial.lines, 32);
  return line_effect(condition, trial.lines,
                     {seen_line(contexts[0]).ends, seen_line(contexts[1]).ends}, options.size);
}

}  // namespace

TEST_CASE("plain figures are read as perceptual_units reads them") {
  for (const Image<float>& image : {ebbinghaus(-32), thick_ring(3.17), flower(6, 45),
                                    stimuli::delboeuf<float>({.stroke = 2}).image,
                                    Image<float>(ebbinghaus(32).middleCols(136, 241))}) {
    const Units plain = perceptual_units(image);
    const Units read = read_figure(image).units;
    CHECK((read.labels == plain.labels).all());
    CHECK((read.area == plain.area && read.hole == plain.hole && read.light == plain.light));
    CHECK(read.cut == plain.cut);
  }
}

TEST_CASE("outlines, marks, borders and colour leave the effect as it is") {
  const SizeIllusion model(GENERATE(SizeOptions{.targets = {{75, 86}}}, general_size({{75, 86}})));
  const Image<float> plain = flower(6, 45);
  const Approx same = Approx(model(plain).size_ratios[0]).margin(0.003);
  for (const double stroke : {1, 4}) {
    Image<float> outlined = flower(6, 45, stroke);
    CHECK(model(outlined).size_ratios[0] == same);
    ring(outlined, 75, 86, 0, 3);
    CHECK(model(outlined).size_ratios[0] == same);
  }
  Image<float> crossed = plain;
  crossed.block(74, 72, 3, 29) = 1;
  crossed.block(61, 85, 29, 3) = 1;
  CHECK(model(crossed).size_ratios[0] == same);
  CHECK(model(crossed).repairs.filled == 1);

  for (const auto& [width, grey] : {std::pair{1, 0.8F}, {9, 0.0F}}) {
    Image<float> framed = Image<float>::Constant(151, 173, grey);
    framed.block(width, width, 151 - 2 * width, 173 - 2 * width) =
        plain.block(width, width, 151 - 2 * width, 173 - 2 * width);
    CHECK(model(framed).size_ratios[0] == same);
    CHECK(model(framed).repairs.border);
  }

  // Inducers with just the luma of the ground.
  Volume<float> colour(Shape{3, 151, 173});
  const Image<float> target = flower(0, 0);
  colour.plane(0) = target * (0.5F + 0.4F * (1 - plain));
  colour.plane(1) = target * (0.5F - 0.4F * 0.299F / 0.587F * (1 - plain));
  colour.plane(2) = target * 0.5F;
  CHECK(model(colour).size_ratios[0] == same);
  CHECK_THROWS_WITH(model(Volume<float>(Shape{2, 9, 9})), mentions("channels"));
}

TEST_CASE("the general presets conform", "[threads]") {
  conform_model({"general size", {}, 1e-3, "target", flower(10, 37, 2).block(20, 30, 111, 113)},
                [] {
                  return SizeIllusion(general_size({{55, 56}}));
                });
  conform({"general orientation", {}, -1, "a line's"}, [](const auto& image) {
    return general_orientation().judge(image, {{2, 2, 9, 9}}).percept;
  });
}

TEST_CASE("a figure on a wide desktop is found") {
  Image<float> desktop = Image<float>::Constant(400, 421, 0.4F);
  desktop.block(125, 124, 151, 173) = flower(6, 45);
  CHECK(effect(desktop) == Approx(effect(flower(6, 45))).margin(0.01));
}

TEST_CASE("inducers that touch are parted, and enclose no gap") {
  const auto seen = SizeIllusion()(flower(10, 37, GENERATE(99, 2)));
  CHECK(seen.units.count() == 11);
  CHECK(seen.repairs.parted == 9);
  CHECK(seen.size_ratios[0] == Approx(1 + effect(flower(5, 37)) / 50).margin(0.006));
  CHECK(SizeIllusion({.literal_units = true})(flower(10, 37)).units.count() == 3);
}

TEST_CASE("a ring of one pixel, however pale, encloses its gap") {
  const auto delboeuf = [](double stroke) {
    return stimuli::delboeuf<float>({.size = 301, .gap = 90, .stroke = stroke}).image;
  };
  CHECK(effect(delboeuf(1)) == Approx(effect(delboeuf(2))).margin(0.05));
  Image<float> pale = flower(0, 0);
  ring(pale, 75, 86, 60, GENERATE(61, 63, 64), 0.75F);
  CHECK(read_figure(pale).units.hole == std::vector<char>{0, 0, 1, 0});
}

TEST_CASE("the general size model has its closed form in a ring, and draws what it reports") {
  const auto seen = SizeIllusion(general_size())(
      stimuli::delboeuf<double>({.size = 255, .target = 80, .gap = 16, .stroke = 2}).image);
  const GeneralSize p;
  const double ring_term = 2.0 / 57 * std::tanh(2 * std::sqrt(2 * 57 * 2.0) / 80 - 1);
  const double activity = std::exp(-0.2 / p.reach) * (ring_term + p.ground * std::tanh(0.2 - 0.5));
  CHECK(seen.size_ratios[0] == Approx(std::exp(-p.gain * activity)).margin(0.002));
  CHECK((1 - seen.percept.row(127).segment(77, 101)).sum() ==
        Approx(80 * seen.size_ratios[0]).margin(0.5));
  CHECK(effect(ebbinghaus(0, 0), general_size()) == 0);
  CHECK_THROWS_WITH(SizeIllusion({.general = GeneralSize{.reach = 0}}), mentions("reach"));
}

TEST_CASE("the general size model keeps the paper's trends") {
  const auto general = [](const Image<float>& image) { return effect(image, general_size()); };
  CHECK(general(ebbinghaus(-32)) > 2);
  CHECK(std::abs(general(ebbinghaus(0))) < 0.5);
  CHECK(general(ebbinghaus(32)) < -2);
  CHECK(general(ebbinghaus(-32, 2)) * 3 == Approx(general(ebbinghaus(-32))).epsilon(0.05));
  const std::array far{general(spaced(12)), general(spaced(24)), general(spaced(48)),
                       general(spaced(96))};
  CHECK(std::is_sorted(far.rbegin(), far.rend()));
  CHECK((far[0] > 0 && far[3] < 0));
}

TEST_CASE("the general presets come near the measured sizes") {
  const std::vector<GeometricCondition> game = stimuli::illusion_game();
  Vector<double> effects(std::ssize(game));
  for (Index i = 0; const auto& condition : game) effects[i++] = game_effect<float>(condition, {});
  const auto sizes = geometric_score(game, effects, {Of::delboeuf, Of::ebbinghaus});
  CHECK(sizes.rms < 0.03);
  CHECK(sizes.null_rms == Approx(0.2).margin(0.005));
  CHECK(geometric_score(game, effects, {Of::zollner}).rms < 0.3);
  CHECK((effects[14] < 0 && effects[15] < 0 && effects[20] > 0));
  CHECK(effects[21] > 0);
  CHECK(std::is_sorted(effects.begin() + 21, effects.end()));

  for (const std::size_t i : {0U, 7U, 11U}) {
    const Approx same = Approx(effects[Index(i)]).epsilon(0.15);
    CHECK(game_effect<double>(game[i], {.size = 401, .turn = 37}) == same);
    CHECK(game_effect<float>(game[i], {500, 0, {0, 0, 1}, {1, 1, 0}, {0.9, 0.9, 0.9}}) == same);
  }
  for (const std::size_t i : {19U, 25U})
    CHECK(game_effect<double>(game[i], {.turn = 107}) == Approx(effects[Index(i)]).epsilon(0.1));
}

TEST_CASE("a line turns down the slope of the inhibition, summed directly") {
  const GeneralOrientation p{.tuning = 15};
  const Index context = GENERATE(1, 3, 7);
  Volume<double> energy(Shape{16, 41, 203});
  energy.values().setZero();
  energy.plane(context) = 1;
  // A wrapped Gaussian of unit area has the slope -(4 / pi) sum of n exp(-2 n^2 s^2) sin 2nt.
  const auto slope = [&](double t) {
    const double s = p.tuning * degree;
    double sum = 0;
    for (int wrap = -3; wrap <= 3; ++wrap) {
      const double x = t + 180 * degree * wrap;
      sum -= x / (s * s) * std::exp(-x * x / (2 * s * s)) / (s * std::sqrt(360 * degree));
    }
    return sum * std::numbers::pi / 4;
  };
  const double angle = 11.25 * degree * double(context);
  const SeenLine seen = seen_line(line_contexts(energy, {{20, 30, 20, 170}}, 8)[0], p);
  CHECK(seen.tilt ==
        Approx(p.gain * (slope(angle) + p.cross * slope(angle - 90 * degree))).margin(0.005));
  CHECK(seen.support == 0);
}

TEST_CASE("judged lines: Hering and Wundt, either way along, and in the picture") {
  const Segment upper{205.5, 55.5, 205.5, 455.5};
  const Image<float> hering = stimuli::hering<float>().image;
  const auto seen = general_orientation().judge(hering, {upper});
  CHECK((seen.lines[0].bow > 1 && seen.lines[0].support > 0.9));
  CHECK(general_orientation().judge(hering, {{205.5, 455.5, 205.5, 55.5}}).lines[0].bow ==
        Approx(-seen.lines[0].bow).margin(1e-3));
  CHECK(general_orientation().judge(stimuli::wundt<float>().image, {upper}).lines[0].bow < -1);
  const Image<float> bare = stimuli::hering<float>({.context = false}).image;
  CHECK(std::abs(general_orientation().judge(bare, {upper}).lines[0].bow) < 0.01);

  const Eigen::ArrayXf ink = 1 - seen.percept.col(256).segment(199, 12);
  CHECK((ink * Eigen::ArrayXf::LinSpaced(12, 199, 210)).sum() / ink.sum() ==
        Approx(205.5 - seen.lines[0].shifts[100].imag()).margin(0.2));
  const auto paper = OrientationIllusion().judge(hering, {upper});
  CHECK(paper.lines[0].tilt == Approx(displaced_tilt(paper.displacement, upper)).margin(1e-9));
  CHECK_THROWS_WITH(general_orientation().judge(bare, {{0, 0, 0, 600}}), mentions("column"));
  CHECK_THROWS_WITH(general_orientation().judge(bare, {{9, 9, 9, 9}}), mentions("length"));
}

TEST_CASE("the ends of a grating's stripes are not captured") {
  const double tilt =
      general_orientation().judge(tilted_surround(75), {{98, 128, 158, 128}}).lines[0].tilt;
  CHECK((tilt > 0 && tilt < 1));
}

TEST_CASE("a line has the same tilt whichever end is named first") {
  Random random(5);
  for (int i = 0; i < 30; ++i) {
    const auto point = [&] {
      return std::complex<double>(70 * random.uniform() - 35, 70 * random.uniform() - 35);
    };
    const std::complex<double> from = point();
    const std::complex<double> to = from - std::polar(57.0, std::arg(from));
    detail::Canvas<float> canvas(101);
    canvas.line(from, to, 2, 1);
    canvas.line(from + point() / 3.0, point(), 2, 1);
    const Segment line{50 + from.imag(), 50 + from.real(), 50 + to.imag(), 50 + to.real()};
    if (std::abs(to) > 49) continue;
    const auto seen = general_orientation().judge(
        canvas.figure.image, {line, {line.row1, line.col1, line.row0, line.col0}});
    CHECK(seen.lines[0].tilt == Approx(seen.lines[1].tilt).margin(1e-3));
  }
}

TEST_CASE("a geometric fit is least squares, and its folds do not see what they predict") {
  const std::vector<GeometricCondition> conditions{
      {Of::delboeuf, 1, 2}, {Of::delboeuf, 2, 4}, {Of::ebbinghaus, 1, 3}, {Of::ebbinghaus, 3, 9}};
  const auto proportional = [](const std::vector<double>& p) -> Vector<double> {
    return p[0] * Eigen::Vector4d(1, 2, 1, 3);
  };
  const GeometricFit fit = fit_geometric({{"slope", 0.1, 10}}, proportional, conditions);
  CHECK(fit.converged);
  CHECK(fit.values[0] == Approx(40.0 / 15).epsilon(1e-3));
  CHECK(fit.held_out[3] == Approx(3 * 13.0 / 6).epsilon(1e-3));
  CHECK(max_error(fit.transferred, Eigen::Vector4d(3, 6, 2, 6)) < 1e-2);
  CHECK(fit_geometric({{"slope", 0, 1}}, proportional, conditions).values[0] == 1);
  CHECK(misalignment({{5, 0, 5, 10}, {5, 20, 5, 30}}, {{5, 0, 5, 10}, {4, 20, 6, 30}}) ==
        Approx(2));
}

TEST_CASE("the cortical metric makes its fields orthonormal") {
  const CorticalPoint from{0.3, -0.2, 0.7, 0.6};
  const CorticalPoint near = integral_curve(from, {1, -2, 2, 4}, 1e-3);
  CHECK(cortical_distance(from, near) == Approx(5e-3).epsilon(1e-3));
  // X1 + k X2 goes round a circle of radius 1 / k.
  const CorticalPoint half = integral_curve({0, 0, 0, 0.5}, {1, 2, 0, 0}, std::numbers::pi);
  CHECK(std::hypot(half.x, half.y - 1) < 1e-6);
  CHECK_THROWS_WITH(integral_curve(from, {0, 0, 0, -1}, 2), mentions("scale"));
}

TEMPLATE_TEST_CASE("the cortical kernel is exp(-c d), and Eq. 4 is solved", "", float, double) {
  const CorticalOptions options{4, {0.4, 0.6}, 5, 2};
  const CorticalKernel kernel(options);
  Volume<TestType> field(Shape{8, 11, 14});
  field.values().setZero();
  field(1, 5, 6) = 1;
  kernel.smooth(field);
  const double d = cortical_distance({0, 0, 45 * degree, 0.4}, {0.2, 0.4, 90 * degree, 0.6});
  CHECK(field(6, 3, 7) / field(1, 5, 6) == Approx(std::exp(-2 * d)));
  CHECK(field(1, 4, 7) > 3 * field(1, 6, 7));

  Volume<TestType> output(field.shape());
  output.values() = random_image<TestType>(8, 154);
  const auto [activity, stepping] = stationary_activity(output, kernel);
  CHECK(stepping.converged);
  output.values() =
      (TestType(0.9) * (activity.values() + output.values() - TestType(0.1)).max(TestType(0)))
          .tanh();
  kernel.smooth(output);
  CHECK(max_error(output.values(), activity.values()) < 1e-3);
  CHECK_THROWS_WITH(CorticalKernel({.scales = {0}}), mentions("scales"));
}
