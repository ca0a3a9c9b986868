// Trainings that differ only in their seed, and their pictures.
#pragma once

#include "papers/support/paper.hpp"
#include "papers/support/raman2017_probes.hpp"

namespace raman {

using namespace papers;

/// The least difference in fill that counts: a twentieth of the bar's contrast. "More" must lie
/// above it and "equal" below it.
inline constexpr double least = 0.05;

inline std::string name_of(PredictivePreset preset) {
  return std::array{"working", "stated", "scaled"}.at(std::size_t(preset));
}

struct Recipe {
  PredictivePreset preset;
  Index trainings = 10;
  int chapter = 3;  ///< Chapter 4 has more units.
  double strength = 1;
};

struct Study {
  SweepTable table;
  Net net;  ///< Of the first seed.
  PredictivePreset preset;

  Samples operator()(const std::string& measure) const { return samples(table, measure); }
  /// A row for each seed, and a column for each of `x`.
  Image<double> curves(const std::string& name, const std::vector<double>& x) const {
    Image<double> y(std::ssize(table.rows), std::ssize(x));
    for (Index i = 0; const double at : x) y.col(i++) = (*this)(concat(name, " ", at));
    return y;
  }
  std::vector<double> curve(const std::string& name, const std::vector<double>& x) const {
    return io::to_vector(curves(name, x).colwise().mean());
  }
  Samples advantage() const { return (*this)("H shift 0") - (*this)("V shift 0"); }
  std::string both() const {
    return concat("H ", fixed(table.mean("H shift 0"), 2), ", V ",
                  fixed(table.mean("V shift 0"), 2), ", difference ", spread(advantage(), 2));
  }
};

inline Study study(Paper& paper, const std::string& name, const Patches& images, Recipe recipe) {
  const PatchSource<float> source(images);
  Study result{{}, Net(), recipe.preset};
  const SweepGrid seeds{SweepAxis::counting("seed", paper.quick ? 2 : recipe.trainings)};
  const std::string suffix =
      recipe.preset == PredictivePreset::working ? "" : "-" + name_of(recipe.preset);
  result.table = paper.sweep(name + suffix, seeds, [&](const SweepCell& cell) {
    const std::uint64_t seed = cell.position("seed");
    Net net = recipe.chapter == 4 ? thesis_network(recipe.preset, seed, 130, 256)
                                  : thesis_network(recipe.preset, seed);
    train(net, source,
          {.learning = thesis_learning(recipe.preset),
           .strength = blind_spot<double>(30, 30, {}, 8, recipe.strength),
           .seed = seed});
    if (seed == 0) result.net = net;
    return probe(net, source);
  });
  return result;
}

/// The study for the claims about the printed parameters: `all` itself, unless it changes them.
inline Study as_printed(Paper& paper, const std::string& name, const Patches& images,
                        const Study& all, int chapter) {
  if (all.preset != PredictivePreset::working) return all;
  return study(paper, name, images, {PredictivePreset::stated, 5, chapter});
}

/// What training made of the units, which is no claim of the thesis.
inline void census(Paper& paper, const Study& s) {
  paper.finding(
      concat("share of the ", s.net.level(0).module.units, " and ", s.net.level(1).module.units,
             " units that are alive, preset ", name_of(s.preset)),
      concat("level 1 ", spread(s("alive 1"), 2), ", level 2 ", spread(s("alive 2"), 2)));
}

inline Patches load(const std::vector<std::string>& names) {
  Patches images;
  for (const auto& name : names) images.emplace_back(photograph(name).cast<float>());
  return images;
}

inline io::Panel field_panel(const std::string& caption, const Image<float>& field) {
  return {caption, Image<float>(field / std::max(field.abs().maxCoeff(), 1e-30F)), {-1, 1}};
}

/// The first 64 units. A dead one is blank.
inline io::Panel mosaic(const std::string& caption, const Net& net, Index level) {
  const Index side = level == 0 ? 13 : 31;
  Image<float> sheet = Image<float>::Ones(8 * side - 1, 8 * side - 1);
  for (Index unit = 0; unit < 64; ++unit) {
    const Image<float> field = level == 0 ? tile_field(net, central, unit) : net.field(1, unit);
    sheet.block(unit / 8 * side, unit % 8 * side, side - 1, side - 1) =
        field * float(alive(net.module(level, level == 0 ? central : 0), unit)) /
        std::max(field.abs().maxCoeff(), 1e-30F);
  }
  return {caption, sheet, {-1, 1}};
}

inline void gallery(Paper& paper, const Net& net, const Series& series, std::size_t step = 1) {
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

}  // namespace raman
