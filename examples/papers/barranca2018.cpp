// Barranca & Zhu (2018): error maps, galleries, spectra and spikes, and other decoders beside OMP.
// "Near 1" is read as within a quarter of 1, and "similar" as within a tenth of E.
#include "papers/support/barranca2018_classical.hpp"
#include "papers/support/barranca2018_grid.hpp"

using namespace barranca;

namespace {

void natural_scene(Paper& paper, const Image<float>& camera) {
  paper.page.heading("Error maps for a photograph (Fig. 3)")
      .text("E is the relative error of the reconstruction, averaged over seeds.");
  const SweepTable local = error_map(paper, "photograph", camera, 5, "rho");
  const SweepTable surround = error_map(paper, "photograph", camera, 5, "r");
  draw_map(paper, surround, "Inhibitory over excitatory connections", "inhibitory ratio", "r",
           map_rows(paper, "r"));
  const auto error = [&](double rho) {
    return samples(local, "E", {{"rho", rho}, {"sigma", 2.3}});
  };
  paper.claim("localized fields recover a photograph from a tenth of the samples",
              "Fig. 3A: E = 0.208", "E = " + spread(error(0.9)) + ", on another photograph",
              below(error(0.9), 0.208));
  claim_best_size(paper, local, "a moderate field size is best", "Fig. 3A: sigma = 2.3", 2.3);
  paper.claim("sampling with rho near 0 fails", "3.1: E near 1",
              "E = " + spread(error(0.01)) + " at rho 0.01", within(error(0.01), 0.75, 1.25));
  paper.claim("sampling with rho near 1 fails", "3.1: E near 1", "E = " + spread(error(1)),
              within(error(1), 0.75, 1.25));
  const Samples thin = samples(surround, "E", {{"r", 8}, {"sigma", 2.3}});
  paper.claim("a thin surround gives a similar error", "Fig. 3B: at r = 8",
              spread(thin) + " against " + spread(error(0.9)), within(thin / error(0.9), 0.9, 1.1));
  Numbers ratios;
  for (const double r : map_rows(paper, "r"))
    ratios.push_back(surround.mean("inhibitory ratio", {{"r", r}, {"sigma", 2.3}}));
  paper.built_in("a wider centre leaves less inhibition", "Fig. 3C", fixed(ratios),
                 falling(ratios));
  const double times = double(LocalFields().matrix<float>(100, 100).nonZeros()) / 1e4;
  paper.claim("each pixel is sampled about once", "3.1: density 0.001",
              "density " + fixed(times / 1000, 4), std::round(times) == 1);
}

void variations(Paper& paper, const Image<float>& camera) {
  const std::vector<std::string> names{"usual",
                                       "no recurrence",
                                       "2000 neurons",
                                       "Fourier",
                                       "Haar",
                                       "thick surround",
                                       "thick surround, silence as 0"};
  const std::array<Setup, 7> setups{{{},
                                     {.strength = 0},
                                     {.neurons = 2000},
                                     {.method = Method::fourier},
                                     {.method = Method::haar},
                                     {.radius = 1},
                                     {.radius = 1, .readout = Readout::rectified}}};
  const auto table = paper.sweep(
      "variations", {{"setup", names}, seeds(paper)}, [&](const SweepCell& cell) -> Measures {
        return {{cell.text("setup"), run(camera, setups[cell.position("setup")], cell).error}};
      });
  const auto error = [&](std::size_t i) { return samples(table, names[i]); };
  std::vector<io::Panel> panels;
  panels.reserve(names.size());
  for (std::size_t i = 0; i < names.size(); ++i)
    panels.emplace_back(names[i] + ": " + fixed(error(i).mean()),
                        reconstruct(camera, setups[i], 0).image);
  paper.page.heading("Variations").images(panels, 126);
  const auto against = [&](std::size_t i) {
    return "E = " + spread(error(i)) + " against " + spread(error(0));
  };
  paper.claim("recurrent connections hardly matter", "2.1", against(1),
              within(error(1) / error(0), 0.9, 1.1));
  paper.claim("more neurons do better", "3.1", against(2) + ", with an atom for four neurons",
              below(error(2) - error(0), 0));
  paper.claim("the Fourier basis gives a similar error", "2.2", against(3),
              within(error(3) / error(0), 0.9, 1.1));
  paper.claim("a wavelet basis gives a similar error", "2.2", against(4) + ", with Haar's",
              within(error(4) / error(0), 0.9, 1.1));
  paper.claim("too much surround leaves a black image", "Fig. 3B: E near 1",
              concat("E = ", spread(error(6)), " with a silent neuron read as 0; ",
                     spread(error(5)), " by Eq. 2, which reads it as 1/2"),
              within(error(6), 0.75, 1.25));
}

void decoders(Paper& paper) {
  const std::vector<std::string> photos{"camera", "dogs", "pagoda", "peaks"};
  const std::vector<std::string> names{"uniform, OMP",           "uniform, TV",
                                       "localized, OMP",         "localized, L1",
                                       "localized, weighted L1", "localized, TV"};
  const std::array<Setup, 6> trials{{{.uniform = true},
                                     {.uniform = true, .method = Method::tv},
                                     {},
                                     {.method = Method::l1},
                                     {.method = Method::weighted_l1},
                                     {.method = Method::tv}}};
  std::vector<Image<float>> images;
  images.reserve(photos.size());
  for (const auto& name : photos) images.push_back(thumbnail(photograph(name)));
  const auto table = paper.sweep(
      "decoders", {{"photograph", photos}, {"method", names}, seeds(paper)},
      [&](const SweepCell& cell) -> Measures {
        return {{cell.text("photograph") + ", " + cell.text("method"),
                 run(images[cell.position("photograph")], trials[cell.position("method")], cell)
                     .error}};
      });
  paper.page.heading("Reconstructions, and other decoders beside OMP")
      .text(
          "The pictures are of the first seed; E is the mean over seeds. Credits are in "
          "examples/data/CREDITS.md.");
  Numbers ratios;
  Verdict worse = Verdict::reproduced;
  for (std::size_t i = 0; i < photos.size(); ++i) {
    const auto error = [&](std::size_t m) { return table.mean(photos[i] + ", " + names[m]); };
    std::vector<io::Panel> panels{{photos[i], images[i]}};
    for (std::size_t m = 0; m < names.size(); ++m)
      panels.emplace_back(names[m] + ": " + fixed(error(m)),
                          reconstruct(images[i], trials[m], 0).image);
    paper.page.images(panels, 148);
    const auto ratio = [&](std::size_t m) -> Samples {
      return samples(table, photos[i] + ", " + names[m]) /
             samples(table, photos[i] + ", " + names[2]);
    };
    ratios.push_back(ratio(0).mean());
    worse = std::min(worse, above(ratio(0), 1));
    paper.finding("E against that of localized fields and OMP, " + photos[i],
                  concat("weighted L1 ", spread(ratio(4), 2), "; TV ", spread(ratio(5), 2),
                         "; uniform fields and TV ", spread(ratio(1), 2)));
  }
  paper.claim("uniform fields are worse than localized ones", "3.1",
              "ratios of E " + fixed(ratios, 2), worse);
}

void spectra_and_spikes(Paper& paper, const Image<float>& camera) {
  const auto spectrum = [](const Image<float>& image) -> Image<float> {
    return (Dct().analyze(image).abs() + 1e-3F).log10();
  };
  paper.page.heading("DCT spectra (Fig. 8)")
      .images({{"photograph, log10 of the magnitude", spectrum(camera), {-3, 1}},
               {"Hermann grid", spectrum(stimuli::hermann_grid<float>().image), {-3, 1}}},
              300);
  const auto code = compressive().encoder.encode(camera);
  io::Series raster{"", {}, {}, io::Mark::dots};
  for (const auto& [time, neuron] : code.activity.spikes) {
    if (neuron % 20 != 0) continue;
    raster.x.push_back(time);
    raster.y.push_back(double(neuron));
  }
  const Vector<float> drive = code.fields * flatten(camera);
  paper.page.heading("Spikes")
      .plot({"Every twentieth neuron", "time, ms", "neuron", {raster}})
      .plot({"The rate map (Eq. 2)",
             "F p",
             "its estimate from the rates",
             {{"", io::to_vector(drive), io::to_vector(code.measurements), io::Mark::dots}}});
  const double error = relative_error(code.measurements, drive);
  paper.claim("firing rates are linear in the drive", "2.2, Eq. 2",
              "relative error " + fixed(error), error < 0.05);
}

}  // namespace

int main(int argc, char** argv) {
  return Paper::main(argc, argv, "barranca2018",
                     "Barranca & Zhu (2018): compressive sensing through a spiking network",
                     [](Paper& paper) {
                       const Image<float> camera = thumbnail(photograph("camera"));
                       natural_scene(paper, camera);
                       variations(paper, camera);
                       decoders(paper);
                       const auto grid = stimuli::hermann_grid<float>();
                       grid_maps(paper, grid);
                       grid_galleries(paper, grid);
                       spectra_and_spikes(paper, camera);
                       classical_account(paper);
                     });
}
