// Beyond Barranca & Zhu (2018): a decoder that knows only the fields' centres, on the Hermann grid
// and on the stimuli and fields that their Discussion proposes.
#pragma once

#include "papers/support/barranca2018_sweeps.hpp"

namespace barranca {

struct Viewer {
  LocalFieldOptions fields = hermann_fields();
  bool centres = true;
  bool spikes = true;
  Method method = Method::omp;

  Image<float> see(const Image<float>& image, std::uint64_t seed) const {
    LocalFieldOptions options = fields;
    options.seed = seed;
    const LocalFields sampler(options);
    const LocalFields assumed = centres ? sampler.centres() : sampler;
    const Encoding<float> code =
        spikes ? Assuming{SpikingEncoder(sampler, hermann_spiking(seed)), assumed}.encode(image)
               : Assuming{LinearEncoder{sampler}, assumed}.encode(image);
    return Image<float>::Map(decode(code, method).data(), 100, 100);
  }
};

/// A row of pictures, each with its C over the seeds.
inline void compare(Paper& paper, const std::string& name, const std::vector<std::string>& labels,
                    const std::vector<std::pair<Viewer, HermannOptions>>& cases) {
  std::vector<Image<float>> first(cases.size());
  const auto table =
      paper.sweep(name, {{"case", labels}, seeds(paper)}, [&](const SweepCell& cell) -> Measures {
        const auto& [viewer, options] = cases[cell.position("case")];
        const auto grid = stimuli::hermann_grid<float>(options);
        const Image<float> seen = viewer.see(grid.image, cell.position("seed"));
        if (cell.position("seed") == 0) first[cell.position("case")] = seen;
        return {{cell.text("case"), stimuli::crossing_contrast(seen, grid.mask)}};
      });
  std::vector<io::Panel> panels;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const std::string contrast = "C = " + spread(samples(table, labels[i]), 1);
    panels.emplace_back(labels[i] + ": " + contrast, first[i]);
    paper.finding(name + ": " + labels[i], contrast);
  }
  paper.page.images(panels, 174);
}

inline void sign_map(Paper& paper) {
  const Numbers widths = paper.quick ? Numbers{6, 11} : Numbers{3, 4, 6, 8, 11, 14, 17};
  const Numbers sizes = paper.quick ? Numbers{2.5, 5} : Numbers{2.5, 3.75, 5, 6.25, 7.5};
  const auto table = paper.sweep(
      "sign-map",
      {SweepAxis::numbers("width", widths), SweepAxis::numbers("sigma", sizes), seeds(paper)},
      [](const SweepCell& cell) -> Measures {
        const auto width = Index(cell.number("width"));
        const auto grid =
            stimuli::hermann_grid<float>({.period = 3 * width, .width = width, .offset = width});
        Viewer viewer{.spikes = false};
        viewer.fields.sigma = cell.number("sigma");
        viewer.fields.radius = 0.4 * viewer.fields.sigma;
        return {{"C", stimuli::crossing_contrast(viewer.see(grid.image, cell.position("seed")),
                                                 grid.mask)}};
      });
  paper.page.text(
      "The map is static, with a centre of 0.4 sigma and a period of three line widths.");
  draw_map(paper, table, "C over line width and field size", "C", "width", widths, sizes);
}

inline void mach_bands(Paper& paper) {
  const Eigen::ArrayXd columns = Eigen::ArrayXd::LinSpaced(100, 0, 99);
  const Eigen::ArrayXd ramp = 0.2 + 0.6 * ((columns - 40) / 20).max(0).min(1);
  const Image<float> image = ramp.cast<float>().transpose().replicate(100, 1);
  io::Plot plot{"Mach bands: the mean of the middle rows",
                "column",
                "grey level",
                {{"image", io::to_vector(columns), io::to_vector(ramp), io::Mark::dashed}}};
  for (const bool centres : {true, false}) {
    Image<double> profiles(std::ssize(seeds(paper).values), 100);
    parallel_for(profiles.rows(), [&](Index seed) {
      const Image<float> seen = Viewer{.centres = centres}.see(image, std::uint64_t(seed));
      profiles.row(seed) = seen.middleRows(15, 70).cast<double>().colwise().mean();
    });
    const auto band = [&](Index knee, Index plateau) -> Samples {
      return 255 * (profiles.middleCols(knee, 4).rowwise().mean() -
                    profiles.middleCols(plateau, 10).rowwise().mean());
    };
    const std::string name = centres ? "centres" : "whole fields";
    plot.series.push_back({name, io::to_vector(columns), io::to_vector(profiles.colwise().mean())});
    paper.finding("Mach bands, knee minus plateau: " + name,
                  "dark " + spread(band(37, 15), 1) + ", bright " + spread(band(60, 75), 1));
  }
  paper.page.plot(plot);
}

inline void classical_account(Paper& paper) {
  const HermannOptions wide{.period = 33, .width = 11, .offset = 11};
  paper.page.heading("A decoder that knows only the centres")
      .text(
          "This is Baumgartner's account, not the paper's: inhibition that the decoder does not "
          "know of is read as darkness. The fields have sigma 5, r 2 and inhibition 0.06, and "
          "OMP takes the 0.3 atoms a neuron of the ready-made model.");
  compare(
      paper, "decoder",
      {"centres, OMP", "centres, TV", "centres, static", "whole fields, OMP", "whole fields, TV"},
      {{{}, wide},
       {{.method = Method::tv}, wide},
       {{.spikes = false}, wide},
       {{.centres = false}, wide},
       {{.centres = false, .method = Method::tv}, wide}});
  sign_map(paper);

  paper.page.heading("Slanted and wavy grids, Gabor fields and Mach bands")
      .text("People see a weaker illusion at 45 degrees, and none when the lines wave.");
  HermannOptions slanted = wide;
  slanted.angle = 45;
  HermannOptions wavy = wide;
  wavy.wave = 3.3;
  // Gabor fields of the same size, whose central lobe is as wide as a line.
  const Viewer gabor{.fields = {.sigma = 5, .surround = -1, .wavelength = 22}};
  compare(paper, "variants",
          {"slanted", "wavy", "Gabor fields", "Gabor fields, slanted", "Gabor fields, wavy"},
          {{{}, slanted}, {{}, wavy}, {gabor, wide}, {gabor, slanted}, {gabor, wavy}});
  mach_bands(paper);
}

}  // namespace barranca
