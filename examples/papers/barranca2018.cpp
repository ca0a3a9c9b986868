// Barranca & Zhu (2018): error maps, galleries, spectra and spikes, and other decoders beside OMP.
#include "papers/support/barranca2018_trials.hpp"
#include "papers/support/paper.hpp"

using namespace barranca;
using namespace papers;

namespace {

const std::vector<double> sigmas{0.5, 0.8, 1.5, 2.3, 3.5, 5};
const std::vector<double> grid_sigmas{0.5, 1.5, 2.5, 3.5};

SweepAxis seeds(const Paper& paper) { return SweepAxis::counting("seed", paper.quick ? 2 : 5); }

Reconstruction run(const Image<float>& image, const Setup& setup, const SweepCell& cell) {
  return reconstruct(image, setup, cell.position("seed"));
}

/// Sweeps sigma against rho or against r, and draws the errors.
SweepTable error_map(Paper& paper, const std::string& name, const Image<float>& image, double drive,
                     const std::string& axis) {
  const std::vector<double> values = axis == "rho" ? std::vector{0.1, 0.3, 0.5, 0.7, 0.9, 1.0}
                                                   : std::vector<double>{1, 2.5, 4, 5.5, 7, 8};
  auto table = paper.sweep(
      name + "-" + axis,
      {SweepAxis::numbers(axis, values), SweepAxis::numbers("sigma", sigmas), seeds(paper)},
      [&](const SweepCell& cell) -> Measures {
        Setup setup{.sigma = cell.number("sigma"), .drive = drive};
        if (axis == "rho") setup.rho = cell.number(axis);
        if (axis == "r") setup.radius = cell.number(axis);
        const Reconstruction seen = run(image, setup, cell);
        return {{"E", seen.error}, {"inhibitory ratio", seen.inhibitory_ratio}};
      });
  const auto draw = [&](const std::string& measure) {
    paper.page.heatmap({measure + ", " + name, "sigma", axis, sigmas, values,
                        Image<double>::NullaryExpr(6, 6, [&](Index i, Index j) {
                          return table.mean(measure, {{axis, values[std::size_t(i)]},
                                                      {"sigma", sigmas[std::size_t(j)]}});
                        })});
  };
  draw("E");
  if (axis == "r" && name == "photograph") draw("inhibitory ratio");
  return table;
}

std::vector<double> along_sigma(const SweepTable& table, const std::string& measure,
                                const std::vector<double>& at, Measures where = {}) {
  std::vector<double> means;
  where.emplace_back("sigma", 0);
  for (const double sigma : at) {
    where.back().second = sigma;
    means.push_back(table.mean(measure, where));
  }
  return means;
}

double best_sigma(const std::vector<double>& errors) {
  return sigmas[std::size_t(std::min_element(errors.begin(), errors.end()) - errors.begin())];
}

void natural_scene(Paper& paper, const Image<float>& camera) {
  paper.page.heading("Error maps for a photograph (Fig. 3)")
      .text("E is the relative error of the reconstruction, averaged over seeds.");
  const SweepTable local = error_map(paper, "photograph", camera, 5, "rho");
  const SweepTable surround = error_map(paper, "photograph", camera, 5, "r");
  const std::vector<double> errors = along_sigma(local, "E", sigmas, {{"rho", 0.9}});
  paper.claim("localized fields recover a photograph from a tenth of the samples", "E = 0.208",
              "E = " + fixed(errors[3]), errors[3] <= 0.208);
  paper.claim("a moderate field size is best", "sigma = 2.3",
              concat("sigma = ", best_sigma(errors)),
              1.25 * errors[3] < std::min(errors.front(), errors.back()));
  const double full = local.mean("E", {{"rho", 1}, {"sigma", 2.3}});
  paper.claim("sampling with rho near 1 fails", "E near 1", "E = " + fixed(full), full > 0.8);
  const double wide = surround.mean("E", {{"r", 8}, {"sigma", 2.3}});
  paper.claim("a thin surround adds nothing", "0.21 against 0.208",
              fixed(wide) + " against " + fixed(errors[3]), std::abs(wide - errors[3]) < 0.02);
  const double narrow = surround.mean("E", {{"r", 1}, {"sigma", 2.3}});
  paper.claim("too much surround fails", "E near 1", "E = " + fixed(narrow), narrow > 0.8);
  const double density = double(LocalFields().matrix<float>(100, 100).nonZeros()) / 1e7;
  paper.claim("each pixel is sampled about once", "density 0.001", "density " + fixed(density, 4),
              density < 0.002);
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
  std::vector<double> ratios;
  for (std::size_t i = 0; i < photos.size(); ++i) {
    const auto error = [&](std::size_t m) { return table.mean(photos[i] + ", " + names[m]); };
    std::vector<io::Panel> panels{{photos[i], images[i]}};
    for (std::size_t m = 0; m < names.size(); ++m)
      panels.emplace_back(names[m] + ": " + fixed(error(m)),
                          reconstruct(images[i], trials[m], 0).image);
    paper.page.images(panels, 148);
    ratios.push_back(error(0) / error(2));
  }
  paper.claim("uniform fields are worse than localized ones under OMP", "markedly",
              "ratios of E " + fixed(ratios, 2),
              *std::min_element(ratios.begin(), ratios.end()) > 1.5);
}

SweepTable crossings(Paper& paper, const std::string& name, const Stimulus<float>& stimulus,
                     double drive) {
  const std::vector<double> radii{1, 2.5, 4, 5.5, 7, HUGE_VAL};
  const auto setup = [=](double r, double sigma) {
    return Setup{.sigma = sigma, .radius = std::min(r, 1e3), .drive = drive};
  };
  auto table = paper.sweep(
      name,
      {SweepAxis::numbers("r", radii), SweepAxis::numbers("sigma", grid_sigmas), seeds(paper)},
      [&](const SweepCell& cell) -> Measures {
        const Reconstruction seen =
            run(stimulus.image, setup(cell.number("r"), cell.number("sigma")), cell);
        return {{"E", seen.error},
                {"C", stimuli::crossing_contrast(seen.image, stimulus.mask)},
                {"E on crossings", crossing_error(seen.image, stimulus)}};
      });
  for (const double sigma : grid_sigmas) {
    std::vector<io::Panel> panels;
    for (const double r : radii) {
      const std::string contrast = fixed(table.mean("C", {{"r", r}, {"sigma", sigma}}), 1);
      panels.emplace_back(concat("sigma ", sigma, std::isinf(r) ? ", localized" : concat(", r ", r),
                                 ": C ", contrast),
                          reconstruct(stimulus.image, setup(r, sigma), 0).image);
    }
    paper.page.images(panels, 174);
  }
  return table;
}

void hermann(Paper& paper) {
  const auto grid = stimuli::hermann_grid<float>();
  paper.page.heading("Error maps for the Hermann grid (Fig. 4)")
      .text(
          "The mean drive is 2 here. It and the grid's geometry were fitted to the paper's errors, "
          "so agreement in E is not independent evidence.");
  const auto map =
      along_sigma(error_map(paper, "grid", grid.image, 2, "rho"), "E", sigmas, {{"rho", 0.9}});
  error_map(paper, "grid", grid.image, 2, "r");
  paper.claim("the grid is recovered best at sigma 0.8", "E = 0.207",
              concat("E = ", fixed(map[1]), "; best at sigma ", best_sigma(map)),
              best_sigma(map) == 0.8);

  paper.page.heading("The grid, reconstructed (Figs 5 and 6)")
      .text(
          "C is crossings minus lines, in grey levels out of 255. The illusion would be a negative "
          "C.");
  const SweepTable spiking = crossings(paper, "grid-spiking", grid, 2);
  paper.page.heading("A single crossing (Fig. 6)");
  const SweepTable single =
      crossings(paper, "crossing-spiking", stimuli::single_crossing<float>(), 2);
  paper.page.heading("Static sampling (Fig. 7)");
  const SweepTable still = crossings(paper, "grid-static", grid, 0);

  const auto localized = [](const SweepTable& table, const std::string& measure) {
    return along_sigma(table, measure, grid_sigmas, {{"r", HUGE_VAL}});
  };
  const auto below = [](const std::vector<double>& a, const std::vector<double>& b) {
    return std::equal(a.begin(), a.end(), b.begin(), std::less<>());
  };
  const auto errors = localized(spiking, "E");
  paper.page.plot(
      {"Static against spiking",
       "sigma",
       "E",
       {{"spiking", grid_sigmas, errors},
        {"static", grid_sigmas, localized(still, "E")},
        {"paper, spiking", grid_sigmas, {0.216, 0.243, 0.27, 0.387}, io::Mark::dashed}}});
  paper.page.plot(
      {"Crossing contrast",
       "sigma",
       "C",
       {{"spiking", grid_sigmas, localized(spiking, "C")},
        {"static", grid_sigmas, localized(still, "C")},
        {"single crossing", grid_sigmas, localized(single, "C")},
        {"paper, spiking", grid_sigmas, {-12.1, -16.2, -17.5, -22}, io::Mark::dashed}}});
  paper.claim("the grid's error grows with field size", "0.216, 0.243, 0.27, 0.387", fixed(errors),
              errors.back() > errors.front() + 0.08);
  paper.claim("static sampling recovers the grid better", "E from 0.13",
              fixed(localized(still, "E")), below(localized(still, "E"), errors));
  const auto contrast = along_sigma(spiking, "C", grid_sigmas, {{"r", 7}});
  paper.claim("crossings come out darker (the Hermann illusion)", "C = -12.1, -16.2, -17.5, -22.0",
              "C = " + fixed(contrast, 1), below(contrast, {0, 0, 0, 0}));
  const auto residue = localized(still, "C");
  paper.claim("the crossings' contrast needs spiking", "none when static",
              "static C = " + fixed(residue, 1),
              below(residue, {2, 2, 2, 2}) && below({-2, -2, -2, -2}, residue));
  paper.claim("a single crossing has less contrast than the grid", "9.5, 9.6, 9.1, 9.2",
              fixed(localized(single, "C"), 1),
              below(localized(single, "C"), localized(spiking, "C")));
  paper.claim("a single crossing is recovered better than the grid's", "0.100, 0.090, 0.094, 0.140",
              fixed(localized(single, "E on crossings")),
              below(localized(single, "E on crossings"), localized(spiking, "E on crossings")));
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
  paper.claim("firing rates are linear in the drive", "Eq. 2", "relative error " + fixed(error),
              error < 0.05);
}

}  // namespace

int main(int argc, char** argv) {
  return Paper::main(argc, argv, "barranca2018",
                     "Barranca & Zhu (2018): compressive sensing through a spiking network",
                     [](Paper& paper) {
                       const Image<float> camera = thumbnail(photograph("camera"));
                       natural_scene(paper, camera);
                       decoders(paper);
                       hermann(paper);
                       spectra_and_spikes(paper, camera);
                     });
}
