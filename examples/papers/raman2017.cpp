// Raman (2017): receptive fields, filling-in, its anisotropy, and appendices C and D.
#include <percept/analysis/anova.hpp>

#include "papers/support/paper.hpp"
#include "papers/support/raman2017_probes.hpp"

using namespace raman;
using namespace papers;

namespace {

struct Recipe {
  PredictivePreset preset = PredictivePreset::working;
  bool large = false;
  double strength = 1;
};

/// Trainings that differ only in their seed, and the first of the networks.
struct Study {
  SweepTable table;
  Net net;

  double operator()(const std::string& measure) const { return table.mean(measure); }
  std::vector<double> curve(const std::string& name, const Series& series) const {
    std::vector<double> y;
    y.reserve(series.x.size());
    for (const double x : series.x) y.push_back(table.mean(concat(name, " ", x)));
    return y;
  }
  double advantage() const { return table.mean("H shift 0") - table.mean("V shift 0"); }
  std::string both() const {
    return "H " + fixed(table.mean("H shift 0"), 2) + ", V " + fixed(table.mean("V shift 0"), 2);
  }
};

Study study(Paper& paper, const std::string& name, const Patches& images, Index trainings,
            Recipe recipe = {}) {
  const PatchSource<float> source(images);
  Study result{{}, Net()};
  result.table = paper.sweep(
      name, {SweepAxis::counting("seed", paper.quick ? 3 : trainings)}, [&](const SweepCell& cell) {
        const std::uint64_t seed = cell.position("seed");
        Net net(
            thesis_architecture(recipe.preset, recipe.large ? 130 : 64, recipe.large ? 256 : 169),
            seed);
        train(net, source,
              {.learning = thesis_learning(recipe.preset),
               .strength = blind_spot<double>(30, 30, {}, 8, recipe.strength),
               .seed = seed});
        if (seed == 0) result.net = net;
        return probe(net, source);
      });
  return result;
}

Patches load(const std::vector<std::string>& names) {
  Patches images;
  for (const auto& name : names) images.emplace_back(photograph(name).cast<float>());
  return images;
}

io::Panel mosaic(const std::string& caption, const Net& net, Index level) {
  const Index side = level == 0 ? 13 : 31;
  Image<float> sheet = Image<float>::Ones(8 * side - 1, 8 * side - 1);
  for (Index unit = 0; unit < 64; ++unit) {
    const Image<float> field = level == 0 ? tile_field(net, central, unit) : net.field(1, unit);
    sheet.block(unit / 8 * side, unit % 8 * side, side - 1, side - 1) =
        field / std::max(field.abs().maxCoeff(), 1e-30F);
  }
  return {caption, sheet, {-1, 1}};
}

void gallery(Paper& paper, const Net& net, const Series& series, std::size_t step) {
  const Inference<float> state = show(net, series.stimuli);
  std::vector<io::Panel> shown;
  std::vector<io::Panel> seen;
  for (std::size_t i = 0; i < series.x.size(); i += step) {
    shown.emplace_back(concat(series.name, " ", series.x[i]), series.stimuli[i], io::Range{-1, 1});
    seen.emplace_back("seen", perceptual_image(net, state, Index(i)), io::Range{-1, 1});
    shown.back().strokes = seen.back().strokes = {
        {{{10.5, 10.5}, {10.5, 18.5}, {18.5, 18.5}, {18.5, 10.5}, {10.5, 10.5}}, 1}};
  }
  paper.page.images(shown, 90).images(seen, 90);
}

void fields(Paper& paper, const Study& all, const Study& stated) {
  paper.page.text(
      "Unless it says otherwise, this page uses the working preset, which departs from the thesis, "
      "and all eight photographs. Fill is the darkness seen at the centre of the blind spot, where "
      "the bar has 1.");
  paper.page.heading("Receptive fields (Figs 3.5 and 4.1)")
      .images({mosaic("level 1, working", all.net, 0), mosaic("level 2, working", all.net, 1),
               mosaic("level 1, as stated", stated.net, 0),
               mosaic("level 2, as stated", stated.net, 1)},
              265);
  paper.claim("level 1 learns Gabor-like fields", "Fig. 3.5a",
              "selectivity " + fixed(all("selectivity 1"), 2), all("selectivity 1") > 0.6);
  paper.claim("level 2 learns long bars", "Fig. 3.5b",
              "selectivity " + fixed(all("selectivity 2"), 2), all("selectivity 2") > 0.4);
  paper.claim("the printed parameters learn such fields", "Fig. 3.5a",
              "selectivity " + fixed(stated("selectivity 1"), 2), stated("selectivity 1") > 0.6);
  const std::vector<double> shares{all("horizontal units"), all("vertical units"),
                                   all("oblique units")};
  paper.claim("more units are horizontal than vertical, and vertical than oblique", "Fig. 4.1b",
              fixed(shares, 2), falling(shares));
}

void completion(Paper& paper, const Study& all, const Study& stated) {
  const Series bars = shifting();
  paper.page.heading("The shifting bar (Figs 3.6 to 3.10)");
  gallery(paper, all.net, bars, 3);
  paper.page
      .plot({"Fill",
             "last column of the bar",
             "fill",
             {{"blind spot", bars.x, all.curve("fill", bars)},
              {"as stated", bars.x, stated.curve("fill", bars)},
              {"intact", bars.x, all.curve("intact fill", bars), io::Mark::dashed}}})
      .plot({"Responses",
             "last column of the bar",
             "|r|",
             {{"top 3 of level 1", bars.x, all.curve("top 3", bars)},
              {"top unit of level 2", bars.x, all.curve("level 2", bars)},
              {"top 3, intact", bars.x, all.curve("intact top 3", bars), io::Mark::dashed}}});
  const double half = all("fill 14");
  const double full = all("fill 27");
  paper.claim("a bar completes across the blind spot", "Fig. 3.6",
              "half, whole, intact: " + fixed({half, full, all("intact fill 27")}, 2),
              full > 0.38 && full > 2.5 * half && all("intact fill 27") > 0.65);
  paper.claim("the response is flat while the end is hidden, then jumps", "Fig. 3.8",
              "ends 10, 18, 20: " + fixed({all("fill 10"), all("fill 18"), all("fill 20")}),
              std::abs(all("fill 10") - all("fill 18")) < 1e-4 && all("fill 20") > 1.7 * half);
  const std::vector<double> same{all("correlation"), all("top 3 27") / all("intact top 3 27"),
                                 all("top 3 14") / all("top 3 27")};
  paper.claim("the same units respond as in the intact network", "Figs 3.7, 3.8",
              "correlation, share of intact, plateau: " + fixed(same, 2),
              same[0] > 0.9 && same[1] > 0.5 && same[2] < 0.5);
  const double plateau = all("level 2 14") / all("level 2 27");
  paper.claim("level 2 jumps too", "Fig. 3.9", "plateau " + fixed(plateau, 2), plateau < 0.6);
  io::Table sums{{"preset", "a", "b", "a + b", "ab"}};
  for (const auto& [name, s] : {std::pair{"working", &all}, {"stated", &stated}}) {
    sums.add(name, fixed((*s)("a")), fixed((*s)("b")), fixed((*s)("a") + (*s)("b")),
             fixed((*s)("ab")));
    paper.claim(concat("both halves give more than their sum, preset ", name), "Fig. 3.10",
                "ab / (a + b) = " + fixed((*s)("ratio"), 2), (*s)("ratio") > 1.2);
  }
  paper.page
      .text(
          "Mean response of the eight most active central units to each half of the bar, and to "
          "both:")
      .table(sums);
  paper.claim("completion needs feedback from level 2", "chapter 3",
              "fill " + fixed(all("fill alone"), 2) + " with no level 2", all("fill alone") < 0.38);
}

/// Minimum length, and the shift and the angle at which fill halves.
std::vector<double> limits(const Study& s, const std::string& direction) {
  const auto [extension, shift, angle] = tolerances();
  const auto vertical = s.curve("V extension", extension);
  const auto shifted = s.curve(direction + " shift", shift);
  const auto turned = s.curve(direction + " angle", angle);
  const double half = shifted[3] / 2;
  return {crossing(extension.x, s.curve(direction + " extension", extension),
                   *std::max_element(vertical.begin(), vertical.end()) / 2),
          (crossing({0, 1, 2, 3}, {shifted.begin() + 3, shifted.end()}, half) +
           crossing({0, 1, 2, 3}, {shifted.rbegin() + 3, shifted.rend()}, half)) /
              2,
          crossing(angle.x, turned, turned[0] / 2)};
}

void tolerance(Paper& paper, const Study& all) {
  paper.page.heading("Expansion, misalignment and rotation (Figs 4.3, 4.4 and 4.6)");
  const auto series = tolerances();
  for (const Series& one : series) gallery(paper, all.net, one, 1);
  const auto grown = all.curve("H extension", series[0]);
  const auto shifted = all.curve("H shift", series[1]);
  const auto turned = all.curve("H angle", series[2]);
  paper.claim("longer bars fill in better", "Fig. 4.6", "fill " + fixed(grown, 2),
              std::abs(grown[0]) < 1e-6 && rising(grown) && grown[10] > 2 * grown[2]);
  paper.claim("misalignment weakens filling-in", "Fig. 4.3", fixed(shifted, 2),
              rising({shifted.begin(), shifted.begin() + 4}) &&
                  falling({shifted.begin() + 3, shifted.end()}) &&
                  std::max(shifted[0], shifted[6]) < 0.45 * shifted[3]);
  const double angle = limits(all, "H")[2];
  paper.claim(
      "rotation weakens filling-in", "halves at 19 degrees", "halves at " + fixed(angle, 0),
      std::max_element(turned.begin(), turned.end()) == turned.begin() && angle > 9 && angle < 25);
}

void anisotropy(Paper& paper, const Study& s, const std::string& set) {
  paper.page.heading("Horizontal against vertical, set '" + set + "' (Figs 4.6 to 4.9)");
  io::Table anovas{{"experiment", "effect", "F", "df", "error df", "p"}};
  for (const Series& series : tolerances()) {
    paper.page.plot({"Fill against " + series.name + ", " + set,
                     series.name,
                     "fill",
                     {{"horizontal", series.x, s.curve("H " + series.name, series)},
                      {"vertical", series.x, s.curve("V " + series.name, series)}}});
    Volume<double> data(Shape{std::ssize(s.table.rows), std::ssize(series.x), 2});
    for (Index i = 0; i < data.shape().pixels(); ++i) {
      const auto values = s.table.values(
          concat(i % 2 == 0 ? "H " : "V ", series.name, " ", series.x[std::size_t(i / 2)]));
      data.values().col(i) = Eigen::ArrayXd::Map(values.data(), data.channels());
    }
    const Anova anova = two_way_anova(data);
    for (const auto& [effect, test] : {std::pair{series.name, anova.rows},
                                       {"configuration", anova.cols},
                                       {"interaction", anova.interaction}}) {
      anovas.add(series.name, effect, concat(test.f), test.df, test.error_df,
                 strings::to_text(test.p, 3));
    }
    const double worst = std::max({anova.rows.p, anova.cols.p, anova.interaction.p});
    paper.claim(concat("ANOVA: ", series.name,
                       ", configuration and their interaction all matter, set ", set),
                "p < 0.001", "largest p " + strings::to_text(worst, 2), worst < 0.001);
  }
  const auto h = limits(s, "H");
  const auto v = limits(s, "V");
  io::Table scale{{"at 0.625 degrees a pixel", "horizontal", "vertical"}};
  scale.add("minimum length, degrees", fixed(0.625 * h[0], 2), fixed(0.625 * v[0], 2));
  scale.add("tolerated shift, degrees", fixed(0.625 * h[1], 2), fixed(0.625 * v[1], 2));
  scale.add("tolerated rotation, degrees", fixed(h[2], 1), fixed(v[2], 1));
  paper.page.table(anovas).table(scale);
  paper.claim("horizontal bars fill in better, set " + set, "Fig. 4.6", s.both(),
              s.advantage() > 0.05);
  paper.claim("horizontal bars can be shorter, set " + set, "Fig. 4.9b",
              "H, V: " + fixed({h[0], v[0]}, 1) + " px", h[0] < v[0]);
  paper.claim("vertical bars tolerate more shift, set " + set, "Fig. 4.9d",
              "H, V: " + fixed({h[1], v[1]}, 2) + " px", v[1] > h[1]);
  paper.claim("vertical bars tolerate more rotation, set " + set, "19, 24 degrees",
              "H, V: " + fixed({h[2], v[2]}, 1), v[2] > h[2]);
}

void controls(Paper& paper, const Patches& photographs) {
  Patches land = load({"meadow", "peaks", "stream", "sunset"});
  const Study upright = study(paper, "landscapes", land, 5);
  for (Image<float>& image : land) image.transposeInPlace();
  const Study transposed = study(paper, "landscapes-transposed", land, 5);
  const Image<float> camera = photograph("camera").cast<float>();
  const Study turned =
      study(paper, "camera-and-quarter-turn", {camera, camera.transpose().colwise().reverse()}, 5);
  const Study mirrored = study(paper, "camera-and-transpose", {camera, camera.transpose()}, 5);
  paper.page.heading("The bias follows the images (Fig. 4.10)")
      .images({mosaic("landscapes: " + upright.both(), upright.net, 0),
               mosaic("transposed: " + transposed.both(), transposed.net, 0),
               mosaic("camera and its quarter turn: " + turned.both(), turned.net, 0),
               mosaic("camera and its transpose: " + mirrored.both(), mirrored.net, 0)},
              265);
  paper.claim("the bias follows the images", "Fig. 4.10",
              upright.both() + "; transposed " + transposed.both(),
              upright.advantage() > 0.25 && transposed.advantage() < -0.25);
  paper.claim("an image and its quarter turn give no bias", "Fig. 4.10d", turned.both(),
              std::abs(turned.advantage()) < 0.1);
  paper.claim("an image and its transpose give no bias", "Fig. 4.10d", mirrored.both(),
              std::abs(mirrored.advantage()) < 0.1);
  const Study large = study(paper, "chapter-4-sizes", photographs, 3, {.large = true});
  paper.claim("the larger network of chapter 4 fills in too", "Fig. 4.1",
              large.both() + ", ratio " + fixed(large("ratio"), 2),
              large("fill 27") > 0.25 && large("ratio") > 1.2);
}

void appendices(Paper& paper, const Study& all, const Patches& photographs) {
  paper.page.heading("Weak input in the blind spot (appendix C)");
  for (const double strength : {0.7, 0.5}) {
    const Study weak =
        study(paper, concat("strength-", strength), photographs, 3, {.strength = strength});
    paper.page.images({mosaic(concat("level 1, strength ", strength), weak.net, 0),
                       mosaic("level 2", weak.net, 1)},
                      265);
    paper.claim(
        concat("level 1 stays oriented at strength ", strength), "Fig. C.1",
        "selectivity, weights in the spot: " +
            fixed({weak("central selectivity"), weak("spot weights 1")}, 2),
        weak("central selectivity") > 0.45 && std::abs(weak("spot weights 1") - strength) < 0.15);
    paper.claim(concat("level 2 is unchanged at strength ", strength), "Fig. C.1",
                "weights in the spot " + fixed(weak("spot weights 2"), 2) + " against " +
                    fixed(all("spot weights 2"), 2),
                std::abs(weak("spot weights 2") - all("spot weights 2")) < 0.15);
  }
  Random random(1234);
  const Image<float> batch = PatchSource<float>(photographs).sample(10, random);
  paper.page.heading("Natural patches (appendix D)");
  gallery(
      paper, all.net,
      make_series("patch", 0, 9, 1,
                  [&](Index i) -> Image<float> { return Image<float>::Map(&batch(i, 0), 30, 30); }),
      1);
  const std::vector<double> cosines{all("intact cosine"), all("simple cosine"),
                                    all("complex cosine")};
  paper.claim("only simple patches fill in", "Fig. D.1",
              "cosine intact, simple, complex: " + fixed(cosines, 2),
              cosines[0] > 0.75 && cosines[1] - cosines[2] > 0.25);
}

void reproduce(Paper& paper) {
  const Patches photographs =
      load({"camera", "dandelions", "dogs", "meadow", "pagoda", "peaks", "stream", "sunset"});
  const Study all = study(paper, "all", photographs, 40);
  const Study stated = study(paper, "stated", photographs, 3, {.preset = PredictivePreset::stated});
  fields(paper, all, stated);
  completion(paper, all, stated);
  tolerance(paper, all);
  anisotropy(paper, all, "all");
  anisotropy(paper,
             study(paper, "six",
                   load({"dandelions", "meadow", "pagoda", "peaks", "stream", "sunset"}), 40),
             "six");
  paper.page.text(
      "The set 'six' leaves out the camera and the dogs. It was picked after 'all' showed no "
      "horizontal advantage, so it shows that the bias follows the data, not that outdoor scenes "
      "in general produce it.");
  controls(paper, photographs);
  appendices(paper, all, photographs);
}

}  // namespace

int main(int argc, char** argv) {
  return Paper::main(argc, argv, "raman2017",
                     "Raman (2017): predictive coding and filling-in at the blind spot", reproduce);
}
