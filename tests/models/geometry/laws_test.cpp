// The geometry model: its laws against closed forms, its invariances, and its record with people.
#include <percept/analysis/geometric.hpp>
#include <percept/core/random.hpp>
#include <percept/models/geometry/model.hpp>
#include <percept/stimuli/geometric.hpp>

#include "support/conformance.hpp"
#include "support/gratings.hpp"

namespace laws_test {

using namespace percept;
using namespace support;
using enum GeometricIllusion;

constexpr double radian = std::numbers::pi / 180;

JudgedLine judged(const Drawing& drawing, const Segment& line, const GeometryOptions& p = {}) {
  return seen_in(setting_of(drawing, line, p), p);
}

double disc_ratio(const Drawing& drawing) {
  return seen_in(setting_of(drawing, drawing.discs[0])).size_ratio;
}

/// From the pixels of a trial, with its lines picked by its mask and not typed in.
double effect_in(const GeometricCondition& condition, const GeometricTrialOptions& drawn,
                 const GeometryOptions& p = {}, bool mirrored = false) {
  auto trial = stimuli::geometric_trial<float>(condition, drawn);
  for (Index k = 0; mirrored && k < 3; ++k) trial.colour.plane(k).rowwise().reverseInPlace();
  if (mirrored) trial.mask.rowwise().reverseInPlace();
  const auto seen = GeometryModel(p).judge(trial.colour, {.mask = trial.mask});
  REQUIRE(seen.discs.size() + seen.lines.size() == std::size_t(trial.mask.maxCoeff()));
  if (is_of_size(condition.illusion))
    return area_effect({seen.discs[0].size_ratio, seen.discs[1].size_ratio});
  std::vector<Segment> lines, ends;
  for (std::size_t i = 0; i < seen.lines.size(); ++i) {
    const auto restored = [&](Segment line) {
      const auto last = double(drawn.size - 1);
      return mirrored ? Segment{line.row0, last - line.col0, line.row1, last - line.col1} : line;
    };
    lines.push_back(restored(seen.lines[i].drawn));
    ends.push_back(restored(seen.lines[i].ends));
    if ((detail::span_of(lines[i]) / detail::span_of(trial.lines[i])).real() > 0) continue;
    for (Segment* const line : {&lines[i], &ends[i]})
      *line = {line->row1, line->col1, line->row0, line->col0};
  }
  return line_effect(condition, lines, ends, drawn.size);
}

TEST_CASE("each law of geometry has its closed form") {
  const GeometryOptions p;
  const double activity = std::exp(-std::pow(2 / p.reach, 2)) * std::log(3 / p.neutral);
  CHECK(disc_ratio({{{0, 0, 10}, {0, 0, 30, 1}}}) == Approx(std::exp(-p.contrast * activity)));
  CHECK(disc_ratio({{{0, 0, 10}, {1, 1, 2}}}) == 1);

  // The mean of a half Gaussian is its sigma times the root of 2 / pi.
  const Segment shaft{0, 0, 0, 100};
  const Drawing finned{{}, {{shaft, 1}, {{0, 100, 120, 260}, 1}, {{0, 100, -120, 260}, 1}}};
  CHECK(judged(finned, shaft, {.contrast = 0}).ends.col1 - 100 ==
        Approx(p.pull * 0.8 * 50 * std::sqrt(2 / std::numbers::pi)).epsilon(0.005));

  const Segment oblique{-60, -80, 0, 0};
  const Drawing parallels{{}, {{oblique, 1}, {{-900, 0, 900, 0}, 1}, {{-900, 40, 900, 40}, 1}}};
  CHECK(setting_of(parallels, oblique).aside == Approx(p.hollow * 20 * 0.6).epsilon(0.005));
  const Drawing bar{{}, {{oblique, 1}, {{-900, 20, 900, 20}, 40}}};
  CHECK(setting_of(bar, oblique).aside == Approx(20 * 0.6).epsilon(0.005));

  const JudgedLine lone = judged({}, oblique);
  CHECK(lone.length_ratio == Approx(1 + 0.6 * p.vertical));
  CHECK((std::abs(lone.tilt) < 1e-9 && lone.support == 0));
}

TEST_CASE("a line turns by the repulsion of a contour, summed directly") {
  const GeometryOptions p;
  const double angle = GENERATE(10, 40, 75);
  const std::complex<double> way = std::polar(1.0, angle * radian);
  const std::complex<double> from(30, 20);
  double share = 0;
  for (int x = 0; x < 100; ++x) {
    double weight = 0;
    for (int t = 0; t < 50; ++t)
      weight += 1 / (std::norm(from + (t + 0.5) * way - (x + 0.5)) + std::pow(100 * p.join, 2));
    share += 0.5 * weight / (weight + 0.01) / 100;
  }
  const auto f = [&](double t) {
    return t / p.tuning * std::exp((1 - std::pow(t / p.tuning, 2)) / 2);
  };
  const Drawing drawing{{}, {{detail::segment(from, from + 50.0 * way), 1}}};
  CHECK(judged(drawing, {0, 0, 0, 100}).tilt ==
        Approx(-p.repulsion * share * (f(angle) + p.cross * f(angle - 90))).epsilon(0.002));
}

TEST_CASE("the laws of geometry know no size, place, handedness, direction or order") {
  Random random(GENERATE(1U, 2U, 3U, 4U));
  using detail::Place;
  const auto point = [&] { return Place(200 * random.uniform(), 200 * random.uniform()); };
  std::vector<std::array<Place, 2>> strokes{{Place(0, 0), Place(150, 40)}};
  for (int i = 0; i < 6; ++i)
    strokes.push_back({i < 2 ? strokes[0][std::size_t(i)] : point(), point()});
  const Place centre = point();
  const auto seen = [&](Place factor, bool mirrored, bool reversed) {
    const auto moved = [&](Place z) {
      return factor * ((mirrored ? std::conj(z) : z) + Place(7, 3));
    };
    Drawing drawing{{{-moved(centre).imag(), moved(centre).real(), 30 * std::abs(factor)}}};
    for (const auto& ends : strokes)
      drawing.lines.push_back(
          {detail::segment(moved(ends[reversed]), moved(ends[!reversed])), std::abs(factor)});
    const JudgedLine line = judged(drawing, drawing.lines[0].ends, {.vertical = 0});
    return Eigen::Array4d(line.length_ratio - 1, mirrored ? -line.tilt : line.tilt,
                          (mirrored != reversed ? -line.bow : line.bow) / std::abs(factor),
                          disc_ratio(drawing) - 1);
  };
  const Eigen::Array4d plain = seen(1, false, false);
  CHECK((plain.abs() > 1e-4).all());
  for (const Eigen::Array4d& other :
       {seen(7, false, false), seen(std::polar(1.0, 2.0), false, false), seen(1, true, false),
        seen(1, false, true)})
    CHECK((other - plain).abs().maxCoeff() < 2e-3);
}

TEST_CASE("the geometry model gives the measured sizes") {
  const std::vector<GeometricCondition> game = stimuli::whole_illusion_game();
  REQUIRE(game.size() == 48);
  Vector<double> effects(48);
  for (Index i = 0; const GeometricCondition& condition : game)
    effects[i++] = effect_in(condition, {.size = 600});
  for (const auto illusion : {delboeuf, ebbinghaus, zollner, poggendorff, muller_lyer,
                              rod_and_frame, vertical_horizontal}) {
    CAPTURE(to_string(illusion));
    CHECK(geometric_score(game, effects, {illusion}).explained() > 0.75);
  }
}

TEST_CASE("each illusion holds to a tenth when resized, mirrored, recoloured or turned") {
  const GeometricCondition condition =
      GENERATE(values<GeometricCondition>({{delboeuf, 1.24},
                                           {ebbinghaus, 1.45},
                                           {zollner, 22},
                                           {zollner, 77},
                                           {poggendorff, 32},
                                           {muller_lyer, 28},
                                           {rod_and_frame, 8},
                                           {vertical_horizontal, 38},
                                           {ponzo, 18}}));
  CAPTURE(to_string(condition.illusion), condition.strength);
  const Approx same = Approx(effect_in(condition, {})).epsilon(0.1);
  CHECK(effect_in(condition, {.size = 400}) == same);
  CHECK(effect_in(condition, {.size = 1600}) == same);
  CHECK(effect_in(condition, {.size = 601}, {}, true) == same);
  CHECK(effect_in(condition, {600, 0, {1, 1, 0}, {0.2, 0.9, 1}, {0, 0.1, 0.3}}) == same);
  if (condition.illusion == vertical_horizontal) return;
  CHECK(effect_in(condition, {.size = 600, .turn = 101}, {.vertical = 0}) == same);
}

TEST_CASE("the illusions vary smoothly with angle and position") {
  const auto roughness = [](const Eigen::ArrayXd& y) {
    const Index n = y.size() - 2;
    return (y.head(n) - 2 * y.segment(1, n) + y.tail(n)).abs().maxCoeff() / y.abs().maxCoeff();
  };
  const auto illusion = GENERATE(muller_lyer, zollner, poggendorff);
  Eigen::ArrayXd by_angle(14);
  for (Index i = 0; i < by_angle.size(); ++i)
    by_angle[i] =
        effect_in({illusion, (illusion == poggendorff ? 6 : 36) + 3 * double(i)}, {.size = 400});
  CAPTURE(to_string(illusion), by_angle.transpose());
  CHECK(roughness(by_angle) < 0.08);

  // A fin slides off the end of a shaft.
  Eigen::ArrayXd by_gap(80);
  for (Index i = 0; i < by_gap.size(); ++i) {
    const double col = 180 + double(i) / 2;
    by_gap[i] = judged({{}, {{{0, col, 40, col + 40}, 2}}}, {0, 0, 0, 200}).length_ratio - 1;
  }
  CHECK(roughness(by_gap) < 0.08);
}

TEST_CASE("Hering, Wundt and the tilt illusion go the right way") {
  const GeometryChoice upper{{{205.5, 55.5, 205.5, 455.5}}};
  CHECK(GeometryModel().judge(stimuli::hering<double>().image, upper).lines[0].bow > 1);
  CHECK(GeometryModel().judge(stimuli::wundt<double>().image, upper).lines[0].bow < -1);
  const auto tilt = [](double surround) {
    return GeometryModel().judge(tilted_surround(surround), {{{98, 128, 158, 128}}}).lines[0].tilt;
  };
  CHECK(tilt(15) < -1);
  CHECK((tilt(75) > 0 && tilt(75) < 1));
}

TEST_CASE("the geometry model keeps the paper's trends with inducers") {
  const auto effect = [](double inducer, Index count, double gap) {
    const auto figure = stimuli::ebbinghaus<float>({400, 58.4, inducer, count, gap});
    return GeometryModel().judge(figure.image, {.targets = {{200, 200}}}).discs.at(0).size_ratio -
           1;
  };
  const std::array sizes{effect(26.4, 6, 24), effect(42.4, 6, 24), effect(58.4, 6, 24),
                         effect(74.4, 6, 24), effect(90.4, 6, 24)};
  CHECK(std::is_sorted(sizes.rbegin(), sizes.rend()));
  CHECK((sizes[0] > 0.02 && std::abs(sizes[2]) < 0.01 && sizes[4] < -0.02));
  CHECK(3 * effect(26.4, 2, 24) == Approx(sizes[0]).epsilon(0.05));
  const std::array gaps{effect(22, 6, 12), effect(22, 6, 24), effect(22, 6, 48), effect(22, 6, 96)};
  CHECK(std::is_sorted(gaps.rbegin(), gaps.rend()));
  CHECK((gaps[0] > 0.05 && std::abs(gaps[3]) < 0.01));
}

TEST_CASE("the geometry model conforms, and draws what it reports", "[threads]") {
  const Picture figure = stimuli::poggendorff_line<float>({.size = 128}).image.topRows(121);
  conform_model({"geometry", {}, -1, "looks for", figure}, [] { return GeometryModel(); });

  const auto seen =
      GeometryModel()(stimuli::delboeuf<double>({.size = 255, .target = 80, .gap = 16}).image);
  const Eigen::ArrayXd row = seen.percept.row(127).segment(127, 52);
  Index darkest = 0;
  CHECK(row.minCoeff(&darkest) < 0.5);
  CHECK(double(darkest) == Approx(40 * seen.discs[0].size_ratio).margin(0.6));
  CHECK(seen.discs[0].size_ratio > 1.05);

  const Drawing drawing{
      {}, {{{-900, 0, 900, 0}, 1}, {{-900, 40, 900, 40}, 1}, {{-90, -70, -70, -30}, 1}}};
  const OptionSuite<GeometryOptions> suite{
      {}, [&](const GeometryOptions& p) {
        const Segment ends = GeometryModel(p).see(drawing, {{}, {{-60, -80, 0, 0}}}).lines[0].ends;
        return Picture(Eigen::Array4d(ends.row0, ends.col0, ends.row1, ends.col1).cast<float>());
      }};
  OPTION(suite, contrast, 0.5, -1);
  OPTION(suite, neutral, 3, 0);
  OPTION(suite, reach, 1, 0);
  OPTION(suite, pull, 0.1, 2);
  OPTION(suite, join, 0.2, 0);
  OPTION(suite, hollow, 1, 2);
  OPTION(suite, repulsion, 1, -1);
  OPTION(suite, tuning, 25, 0);
  OPTION(suite, cross, 0, NAN);
  OPTION(suite, vertical, 0, -1);
}

TEST_CASE("a fit across illusions weighs each by its own size") {
  const std::vector<GeometricCondition> conditions{
      {zollner, 0, 100}, {zollner, 0, 100}, {muller_lyer, 0, 3}, {muller_lyer, 0, 3}};
  const auto effects = [](const std::vector<double>& p) -> Vector<double> {
    return p[0] * Eigen::Vector4d(100, 100, 1, 1);
  };
  const GeometricFit fit = fit_across_illusions({{"slope", 0, 5}}, effects, conditions);
  CHECK(fit.values[0] == Approx(1.2).epsilon(1e-3));  // The least of (x - 1)^2 + (x / 3 - 1)^2.
  CHECK(max_error(fit.transferred, Eigen::Vector4d(300, 300, 1, 1)) < 0.1);
}

}  // namespace laws_test
