// Section 3.2 of Barranca & Zhu (2018): the Hermann grid through the paper's own pipeline.
#pragma once

#include "papers/support/barranca2018_sweeps.hpp"

namespace barranca {

inline const Numbers grid_sigmas{0.5, 1.5, 2.5, 3.5};

/// A gallery of Figs 5 to 7. An infinite r stands for localized fields.
class Gallery {
 public:
  Gallery(Paper& paper, const std::string& name, const Stimulus<float>& stimulus, double drive,
          const Numbers& radii) {
    const auto setup = [=](double r, double sigma) {
      return Setup{.sigma = sigma, .radius = std::min(r, 1e3), .drive = drive};
    };
    table_ = paper.sweep(
        name,
        {SweepAxis::numbers("r", radii), SweepAxis::numbers("sigma", grid_sigmas), seeds(paper)},
        [&](const SweepCell& cell) -> Measures {
          const Reconstruction seen =
              run(stimulus.image, setup(cell.number("r"), cell.number("sigma")), cell);
          return {{"E", seen.error},
                  {"C", stimuli::crossing_contrast(seen.image, stimulus.mask)},
                  {"E on crossings", crossing_error(seen.image, stimulus)}};
        });
    std::vector<std::vector<io::Panel>> rows(grid_sigmas.size());
    parallel_for(std::ssize(rows), [&](Index i) {
      const double sigma = grid_sigmas[std::size_t(i)];
      for (const double r : radii) {
        rows[std::size_t(i)].emplace_back(
            concat("sigma ", sigma, std::isinf(r) ? ", localized" : concat(", r ", r), ": C ",
                   fixed(at("C", sigma, r).mean(), 1)),
            reconstruct(stimulus.image, setup(r, sigma), 0).image);
      }
    });
    for (const auto& panels : rows) paper.page.images(panels, 148);
  }

  /// The captions' figures are for r = 7.
  Samples at(const std::string& measure, double sigma, double r = 7) const {
    return samples(table_, measure, {{"r", r}, {"sigma", sigma}});
  }

  Numbers means(const std::string& measure, double r = 7) const {
    Numbers values;
    for (const double sigma : grid_sigmas) values.push_back(at(measure, sigma, r).mean());
    return values;
  }

  /// Whether `measure` is smaller in magnitude than in `other`, at every size from `first` on.
  Verdict under(const Gallery& other, const std::string& measure, double first = 0) const {
    Verdict verdict = Verdict::reproduced;
    for (const double sigma : grid_sigmas) {
      if (sigma >= first)
        verdict =
            std::min(verdict, below(at(measure, sigma).abs() - other.at(measure, sigma).abs(), 0));
    }
    return verdict;
  }

 private:
  SweepTable table_;
};

inline void grid_maps(Paper& paper, const Stimulus<float>& grid) {
  paper.page.heading("Error maps for the Hermann grid (Figs 4 and 7B)")
      .text(
          "The mean drive is 2 here. It and the grid's geometry were fitted to the paper's errors, "
          "so agreement in E is not independent evidence.");
  const SweepTable local = error_map(paper, "grid", grid.image, 2, "rho");
  const SweepTable surround = error_map(paper, "grid", grid.image, 2, "r");
  const SweepTable still = error_map(paper, "static", grid.image, 0, "r");
  const auto error = [](const SweepTable& table, double r, double sigma) {
    return samples(table, "E", {{"r", r}, {"sigma", sigma}});
  };
  const Samples small = samples(local, "E", {{"rho", 0.9}, {"sigma", 0.8}});
  const Samples moderate = samples(local, "E", {{"rho", 0.9}, {"sigma", 2.3}});
  paper.claim("the grid needs smaller fields than a photograph", "Fig. 4A: sigma 0.8 against 2.3",
              "E = " + spread(small) + " against " + spread(moderate), below(small - moderate, 0));
  claim_best_size(paper, local, "the grid is recovered best at sigma 0.8", "Fig. 4A: E = 0.207",
                  0.8);

  const Samples best = error(surround, 4.2, 0.8);
  paper.claim("with a surround, small fields and a wide centre suit the grid",
              "Fig. 4B: E = 0.2 at r 4.2, sigma 0.8",
              concat("E = ", spread(best), "; ", spread(error(surround, 4.2, 2.3)),
                     " at sigma 2.3, ", spread(error(surround, 1, 0.8)), " at r 1"),
              std::min(below(best - error(surround, 4.2, 2.3), 0),
                       below(best - error(surround, 1, 0.8), 0)));

  Samples least = error(still, 1, 0.5);
  Samples most = least;
  Samples spiking = best;
  for (const double r : map_rows(paper, "r")) {
    for (const double sigma : sigmas) {
      if (error(still, r, sigma).mean() < least.mean()) least = error(still, r, sigma);
      if (error(still, r, sigma).mean() > most.mean()) most = error(still, r, sigma);
      if (error(surround, r, sigma).mean() < spiking.mean()) spiking = error(surround, r, sigma);
    }
  }
  paper.claim("static sampling recovers the grid better", "Fig. 7B: least E = 0.13, against 0.2",
              "least E = " + spread(least) + ", against " + spread(spiking),
              below(least - spiking, 0));
  paper.claim("static sampling has no degenerate regime", "Fig. 7: no E near 1",
              "greatest E = " + spread(most), below(most, 0.75));
}

inline void grid_galleries(Paper& paper, const Stimulus<float>& grid) {
  const Numbers radii = paper.quick ? Numbers{7, HUGE_VAL} : Numbers{1, 2.5, 4, 5.5, 7, HUGE_VAL};
  paper.page.heading("The grid, reconstructed (Figs 5 and 6A to D)")
      .text(
          "C is crossings minus lines, in grey levels out of 255, so the illusion is a negative C. "
          "The caption of Fig. 5 prints positive differences; the text calls the crossings "
          "darker.");
  const Gallery spiking(paper, "grid-spiking", grid, 2, radii);
  paper.page.heading("The same at the photographs' drive of 5");
  const Gallery strong(paper, "grid-drive-5", grid, 5, {HUGE_VAL});
  paper.page.heading("A single crossing (Fig. 6E)");
  const Gallery single(paper, "crossing-spiking", stimuli::single_crossing<float>(), 2, radii);
  paper.page.heading("Static sampling (Fig. 7A)");
  const Gallery still(paper, "grid-static", grid, 0, radii);

  paper.page
      .plot({"Error of localized fields",
             "sigma",
             "E",
             {{"drive 2", grid_sigmas, spiking.means("E", HUGE_VAL)},
              {"drive 5", grid_sigmas, strong.means("E", HUGE_VAL)},
              {"static", grid_sigmas, still.means("E", HUGE_VAL)},
              {"paper", grid_sigmas, {0.216, 0.243, 0.27, 0.387}, io::Mark::dashed}}})
      .plot({"Crossings minus lines, r = 7",
             "sigma",
             "C",
             {{"spiking", grid_sigmas, spiking.means("C")},
              {"static", grid_sigmas, still.means("C")},
              {"single crossing", grid_sigmas, single.means("C")},
              {"paper, as printed", grid_sigmas, {12.1, 16.2, 17.5, 22}, io::Mark::dashed}}});
  for (const auto& [name, gallery] : {std::pair{"the fitted drive of 2", &spiking},
                                      std::pair{"the photographs' drive of 5", &strong}}) {
    Verdict grows = Verdict::reproduced;
    for (const double sigma : {1.5, 2.5, 3.5})
      grows = std::min(
          grows,
          above(gallery->at("E", sigma, HUGE_VAL) - gallery->at("E", sigma - 1, HUGE_VAL), 0));
    paper.claim(concat("the grid's error grows with field size, at ", name),
                "Fig. 6A to D: 0.216, 0.243, 0.27, 0.387", fixed(gallery->means("E", HUGE_VAL)),
                grows);
  }
  const std::string contrast = "C = " + fixed(spiking.means("C"), 1);
  paper.claim("crossings come out darker (the Hermann illusion)",
              "3.2, the text: at sigma 1.5 to 2.5", contrast,
              std::min(below(spiking.at("C", 1.5), 0), below(spiking.at("C", 2.5), 0)));
  paper.claim("crossings differ more from lines as fields grow",
              "Fig. 5, the caption: 12.1, 16.2, 17.5, 22.0", contrast,
              above(spiking.at("C", 3.5).abs() - spiking.at("C", 0.5).abs(), 0));
  paper.claim("the difference is reduced without spikes", "3.2, Fig. 7A: at sigma 1.5 and up",
              "static C = " + fixed(still.means("C"), 1), still.under(spiking, "C", 1.5));
  const auto both = [&](const Gallery& gallery, const std::string& measure, int decimals) {
    return fixed(gallery.means(measure), decimals) + " against " +
           fixed(spiking.means(measure), decimals);
  };
  paper.claim("crossings are recovered better without spikes",
              "Fig. 7A: 0.119, 0.134, 0.134, 0.114 against 0.137, 0.138, 0.148, 0.200",
              both(still, "E on crossings", 3), still.under(spiking, "E on crossings"));
  paper.claim("a single crossing differs less from its lines than the grid's",
              "Fig. 6E: 9.5, 9.6, 9.1, 9.2", both(single, "C", 1), single.under(spiking, "C"));
  paper.claim("a single crossing is recovered better than the grid's",
              "Fig. 6E: 0.100, 0.090, 0.094, 0.140", both(single, "E on crossings", 3),
              single.under(spiking, "E on crossings"));
}

}  // namespace barranca
