// What Bertalmio et al. (2020) say of the models against each other, and Figs 13 to 15.
#pragma once

#include <percept/stimuli/bertalmio2020.hpp>

#include "papers/support/bertalmio2020_table.hpp"
#include "papers/support/paper.hpp"

namespace table1 {

using namespace percept;
using namespace papers;

/// An effect smaller than this, half a grey level in 255, counts as none.
inline constexpr double visible = 0.002;

struct Outcome {
  std::vector<Image<float>> seen;
  double effect = 0;
};
using Row = std::array<Outcome, 4>;
using Table = std::array<Row, 11>;

inline Outcome show_to(std::size_t illusion, std::size_t model, const FieldParameters& parameters) {
  const Illusion<float> stimulus = stimuli::bertalmio2020<float>()[illusion].make({});
  Outcome cell;
  for (const auto& display : stimulus.displays)
    cell.seen.push_back(run(model, parameters, display.image).percept);
  cell.effect = stimulus.measure(cell.seen);
  return cell;
}

inline void strengths(Paper& paper, const Table& table, std::string_view preset) {
  const auto stronger = [&](std::size_t illusion, std::size_t model, std::size_t than,
                            const char* where) {
    const std::vector<double> effects{table[illusion][model].effect, table[illusion][than].effect};
    paper.claim(concat(stimuli::bertalmio2020<float>()[illusion].name, ", ", models[model],
                       " is stronger than ", models[than], ", preset ", preset),
                where, "E = " + fixed(effects, 4), effects[0] > effects[1] + visible);
  };
  for (const std::size_t wc : {0U, 2U}) {
    stronger(brightness, wc + 1, wc, "3.1, Fig. 5");
    stronger(gratings, wc + 1, wc, "3.1, Fig. 10");
    stronger(luminance, wc + 1, wc, "3.1, Fig. 12");
    // The paper gives no measure. Cancellation is left out, since there less is better.
    int wins = 0;
    int losses = 0;
    for (std::size_t i = 0; i < poggendorff; ++i) {
      const double lead = i == cancellation ? 0 : table[i][wc + 1].effect - table[i][wc].effect;
      wins += int(lead > visible);
      losses += int(lead < -visible);
    }
    paper.claim(
        concat(models[wc + 1], " outperforms ", models[wc], ", preset ", preset),
        "5, and the abstract",
        concat("stronger in ", wins, " and weaker in ", losses, " of 8 brightness illusions"),
        wins > 4);
  }
  for (const std::size_t flat : {0U, 1U}) stronger(dungeon, flat + 2, flat, "3.1, Fig. 9");
  stronger(tilt, 3, 2, "3.2, Fig. 15");
}

inline void discussion(Paper& paper, FieldPreset preset, std::string_view name) {
  for (const std::size_t illusion : {poggendorff, tilt}) {
    std::vector<double> effects;
    for (const Index orientations : {12, 18}) {
      FieldParameters p = parameters(illusion, 3, preset);
      p.orientations = orientations;
      effects.push_back(show_to(illusion, 3, p).effect);
    }
    paper.claim(concat(stimuli::bertalmio2020<float>()[illusion].name,
                       " fails with fewer orientations, preset ", name),
                "4: 12 to 18 seem too few", "E = " + fixed(effects, 4) + " at 12, 18",
                std::max(effects[0], effects[1]) < visible);
  }
  FieldParameters p = parameters(chevreul, 2, preset);
  p.sigma_mu = 3;
  p.sigma_omega = 30;
  const double scallop = show_to(chevreul, 2, p).effect;
  const double cancelled = show_to(cancellation, 2, p).effect;
  paper.claim(
      concat("one WC-3D setting gives Chevreul's illusion and its cancellation, preset ", name),
      "4: sigma mu 3, sigma omega 30",
      "E = " + fixed({scallop, cancelled}, 4) + ", with lambda and M of Chevreul's row",
      scallop > visible && std::abs(cancelled) < scallop / 2);
}

inline void close_ups(Paper& paper, const Table& table, std::string_view preset) {
  std::vector<io::Panel> zooms;
  std::vector<io::Panel> composites;
  for (std::size_t m = 0; m < models.size(); ++m) {
    const Image<float> band = table[poggendorff][m].seen[0].block(87, 62, 25, 75);
    const double middle = band.middleRows(8, 9).mean();
    zooms.emplace_back(concat(models[m], ": the band, within 0.05 of its mean"), band,
                       io::Range{middle - 0.05, middle + 0.05});
    const auto& seen = table[tilt][m].seen;
    Image<float> disc = seen[0].block(80, 80, 40, 40);
    disc.rightCols(20) = seen[1].block(80, 100, 40, 20);
    composites.emplace_back(concat(models[m], ": parallel surround, left; orthogonal, right"), disc,
                            io::Range{disc.minCoeff(), disc.maxCoeff()});
  }
  paper.page.heading(concat("Figs 13 to 15, preset ", preset))
      .images(zooms, 220)
      .images(composites, 220);
  for (const std::size_t m : {2U, 3U}) {
    io::Plot plot{concat("Tilt across the disc's stripes, ", models[m]), "column", "grey level"};
    for (const std::size_t display : {0U, 1U}) {
      io::Series series{display == 0 ? "parallel surround" : "orthogonal surround", {}, {}};
      for (Index col = 80; col < 120; ++col) {
        series.x.push_back(double(col));
        series.y.push_back(table[tilt][m].seen[display](199 - col, col));
      }
      plot.series.push_back(series);
    }
    paper.page.plot(plot);
  }
}

}  // namespace table1
