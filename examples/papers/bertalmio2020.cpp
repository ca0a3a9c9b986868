// Bertalmio et al. (2020): all of Table 1 and its six controls, under both presets.
#include "papers/support/bertalmio2020_comparisons.hpp"

using namespace percept;
using namespace papers;

namespace {

constexpr std::array<std::string_view, 2> presets{"paper", "published"};

using table1::Row;
using table1::show_to;
using table1::visible;

void show(Paper& paper, const Illusion<float>& illusion, const Row& row, std::string_view preset) {
  for (std::size_t d = 0; d < illusion.displays.size(); ++d) {
    const auto& [image, mask] = illusion.displays[d];
    Index line = 0;
    (mask > 0).cast<int>().rowwise().sum().maxCoeff(&line);
    std::vector<io::Panel> panels{{"stimulus", image}};
    io::Plot plot{concat("Row ", line, ", preset ", preset),
                  "column",
                  "grey level",
                  {{"stimulus", {}, io::to_vector(row_profile(image, line)), io::Mark::dashed}}};
    for (std::size_t m = 0; m < 4; ++m) {
      const std::string name(table1::models[m]);
      panels.emplace_back(concat(name, ", ", preset, ": E = ", fixed(row[m].effect)),
                          row[m].seen[d]);
      plot.series.push_back({name, {}, io::to_vector(row_profile(row[m].seen[d], line))});
    }
    paper.page.images(panels);
    if (d == 0) paper.page.plot(plot);
  }
}

void judge(Paper& paper, const table1::Table& table, std::size_t illusion,
           std::string_view preset) {
  for (std::size_t m = 0; m < 4; ++m) {
    const std::string name = concat(stimuli::bertalmio2020<float>()[illusion].name, ", ",
                                    table1::models[m], ", preset ", preset);
    const double effect = table[illusion][m].effect;
    const std::string measured = "E = " + fixed(effect, 4);
    if (table1::is_control(illusion, m)) {
      paper.claim(name, "Table 1: no illusion", measured, std::abs(effect) < visible);
    } else if (illusion == table1::cancellation) {
      const double scallop = table[table1::chevreul][m].effect;
      paper.claim(name, "Fig. 8: the scallop is cancelled",
                  measured + " against " + fixed(scallop, 4), std::abs(effect) < scallop / 2);
    } else {
      paper.claim(name, "Table 1: the illusion appears", measured, effect > visible);
    }
  }
}

// What Table 1 cannot show, because it changes the parameters along with the stimulus.
void probe(Paper& paper, const table1::Table& published) {
  for (const std::size_t m : {0U, 1U}) {
    const auto p = table1::parameters(table1::cancellation, m, FieldPreset::paper);
    const double with = show_to(table1::chevreul, m, p).effect;
    const double against = show_to(table1::cancellation, m, p).effect;
    paper.claim(concat("the ground cancels the scallop at equal parameters, ", table1::models[m]),
                "2.1: the ground causes the cancellation",
                concat("E = ", fixed(against, 4), " against ", fixed(with, 4)),
                std::abs(against) < with / 2);
  }
  const auto stripes = stimuli::poggendorff_stripes(published[table1::poggendorff][3].seen[0]);
  double turn = 0;
  for (Index row = 87; row < 111; ++row) turn += std::arg(stripes[row + 1] / stripes[row]);
  turn *= 180 / std::numbers::pi;
  paper.claim("LHE-3D joins the Poggendorff stripes that are not collinear",
              "3.2, Fig. 13: the perceived completion",
              concat("the phase gains ", fixed(turn, 0), " degrees; collinear is 720"),
              turn > 0 && turn < 540);

  io::Table blur{{"illusion", "E of LHE-2D", "E with no lateral drive"}};
  for (std::size_t i = 0; i < table1::poggendorff; ++i) {
    auto p = table1::parameters(i, 1, FieldPreset::paper);
    const double full = show_to(i, 1, p).effect;
    p.m = 1e9;
    blur.add(stimuli::bertalmio2020<float>()[i].name, fixed(full), fixed(show_to(i, 1, p).effect));
  }
  paper.page.heading("Which illusions need the lateral drive?")
      .text("Where the effect is already positive without it, the blur mu produces the illusion.")
      .table(blur);
}

void reproduce(Paper& paper) {
  std::array<table1::Table, 2> tables;
  const auto illusions = stimuli::bertalmio2020<float>();
  SweepGrid grid{{"preset", {presets.begin(), presets.end()}},
                 {"illusion", {}},
                 {"model", {table1::models.begin(), table1::models.end()}}};
  for (const auto& illusion : illusions) grid[1].values.emplace_back(illusion.name);
  paper.sweep("table1", grid, [&](const SweepCell& at) -> Measures {
    const std::size_t preset = at.position("preset");
    const std::size_t i = at.position("illusion");
    const std::size_t m = at.position("model");
    table1::Outcome& cell = tables[preset][i][m];
    cell = show_to(
        i, m, table1::parameters(i, m, preset == 0 ? FieldPreset::paper : FieldPreset::published));
    return {{"effect", cell.effect}};
  });
  paper.page.text(
      "E is the effect in grey levels, positive in the direction that people see; under 0.002 "
      "it counts as none. Each cell runs with its own parameters from Table 1.");
  for (std::size_t i = 0; i < illusions.size(); ++i) {
    paper.page.heading(illusions[i].summary);
    for (const std::size_t preset : {0U, 1U}) {
      show(paper, illusions[i].make({}), tables[preset][i], presets[preset]);
      judge(paper, tables[preset], i, presets[preset]);
    }
  }
  for (const std::size_t preset : {0U, 1U}) {
    table1::close_ups(paper, tables[preset], presets[preset]);
    table1::strengths(paper, tables[preset], presets[preset]);
    table1::discussion(paper, preset == 0 ? FieldPreset::paper : FieldPreset::published,
                       presets[preset]);
  }
  probe(paper, tables[1]);
}

}  // namespace

int main(int argc, char** argv) {
  return Paper::main(argc, argv, "bertalmio2020",
                     "Bertalmío et al. (2020): visual illusions via neural dynamics", reproduce);
}
