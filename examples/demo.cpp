// The page of `./dev demo`: example_demo PAGE [IMAGE]
#include <iostream>
#include <percept/analysis/match.hpp>
#include <percept/io/image.hpp>
#include <percept/io/report.hpp>
#include <percept/models/appearance.hpp>
#include <percept/models/compressive.hpp>
#include <percept/models/edges.hpp>
#include <percept/models/geometry/size.hpp>
#include <percept/models/predictive.hpp>
#include <percept/models/predictive/default_network.hpp>
#include <percept/models/scale_space.hpp>
#include <percept/stimuli/bars.hpp>
#include <percept/stimuli/battery.hpp>
#include <percept/stimuli/bertalmio2020.hpp>
#include <percept/stimuli/experiment.hpp>
#include <percept/stimuli/geometric.hpp>
#include <percept/stimuli/measured.hpp>
#include <percept/transforms/resize.hpp>

#include "papers/support/bertalmio2020_table.hpp"

using namespace percept;

namespace {

io::Series profile(const std::string& label, const Image<float>& image,
                   io::Mark mark = io::Mark::line) {
  return {label, {}, io::to_vector(row_profile(image, image.rows() / 2)), mark};
}

/// `image` with its longer side at most `side`.
Image<float> reduced(const Image<float>& image, Index side) {
  const Index longer = std::max(image.rows(), image.cols());
  if (longer <= side) return image;
  return resize(image, std::max<Index>(image.rows() * side / longer, 1),
                std::max<Index>(image.cols() * side / longer, 1));
}

void show_photograph(io::Report& page, const Image<float>& image) {
  const Image<float> seen = lhe3d({.sigma_omega = 35})(image).percept;
  const Image<float> by_edges = edges()(image).percept;
  page.heading("Neural fields (Bertalmio et al. 2020)")
      .text(
          "Look at the faint details: LHE-3D pushes neighbouring greys apart, so local contrast "
          "grows.")
      .images({{"input", image},
               {"as LHE-3D sees it", seen},
               {"as edges sees it", by_edges, io::full_range(by_edges)}},
              360)
      .plot({"The middle row",
             "column",
             "grey level",
             {profile("input", image, io::Mark::dashed), profile("LHE-3D", seen)}});
}

/// Two equal greys, on a rose and a green ground of their own luminance.
ColourStimulus<float> coloured_grounds() {
  ColourStimulus<float> figure{{96, 192, Colour::Constant(0.3)}, Mask::Zero(96, 192)};
  figure.mask.block(36, 36, 24, 24) = 1;
  figure.mask.block(36, 132, 24, 24) = 2;
  for (Index i = 0; i < figure.mask.size(); ++i) {
    const double side = i % 192 < 96 ? 1 : -1;
    if (figure.mask(i) == 0)
      figure.image.set(i / 192, i % 192, opponent_space().to_rgb({0.3, 0.03 * side, 0.1 * side}));
  }
  return figure;
}

/// Munker's illusion: White's figure, with equal orange targets on blue and on yellow bars.
ColourStimulus<float> munker() {
  ColourStimulus<float> figure{{96, 192, Colour::Zero()}, Mask::Zero(96, 192)};
  for (Index i = 0; i < figure.mask.size(); ++i) {
    const Index row = i / 192;
    const Index col = i % 192;
    const bool blue = row / 4 % 2 == 0;
    const bool target = row >= 24 && row < 72 && std::abs(col - (blue ? 48 : 144)) < 20;
    figure.mask(i) = !target ? 0 : blue ? 1 : 2;
    figure.image.set(row, col,
                     target ? Colour(0.7, 0.2, 0.1)
                     : blue ? Colour(0.1, 0.15, 0.6)
                            : Colour(0.7, 0.65, 0.1));
  }
  return figure;
}

void show_colour(io::Report& page) {
  const Appearance model = appearance({.ppd = 16});
  page.heading("Colour illusions in the appearance model")
      .text(
          "The targets on the left and on the right are the same colour. Each pair of swatches "
          "shows the colours that the model sees on them, away from their surrounds.");
  for (const auto& [image, mask] : {coloured_grounds(), munker()}) {
    const ColourImage<float> seen = model(image).percept;
    ColourImage<float> swatches(1, 2, target_mean(seen, mask, 1));
    swatches.set(0, 1, target_mean(seen, mask, 2));
    page.images(
        {{"stimulus", image}, {"as appearance sees it", seen}, {"its two targets", swatches}}, 360);
  }
}

void show_white(io::Report& page) {
  const auto white = stimuli::white<float>();
  std::vector<io::Panel> panels{{"stimulus", white.image()}};
  io::Plot plot{"The middle row",
                "column",
                "grey level",
                {profile("stimulus", white.image(), io::Mark::dashed)}};
  for (std::size_t m = 0; m < table1::models.size(); ++m) {
    const std::string name(table1::models[m]);
    const auto seen =
        table1::run(m, table1::parameters(0, m, FieldPreset::paper), white.image()).percept;
    const std::string difference = std::to_string(target_difference(seen, white.mask()));
    panels.emplace_back(name + ": right - left = " + difference.substr(0, 5), seen);
    plot.series.push_back(profile(name, seen));
  }
  page.heading("White's illusion in the four neural fields")
      .text(
          "The two grey bars are equal, but people see the right one as brighter. A positive "
          "difference means that the model does too.")
      .images(panels)
      .plot(plot);
}

void show_spikes(io::Report& page, const Image<float>& image) {
  page.heading("Compressive sensing (Barranca & Zhu 2018)")
      .text(
          "Look at how much survives when the image is rebuilt from the spikes of one neuron for "
          "every ten pixels.")
      .images({{"input", image}, {"decoded from the spikes", compressive()(image).percept}}, 265);
}

void show_blind_spot(io::Report& page) {
  const Image<float> bar = stimuli::bar<float>(3, 26);
  const auto seen = PredictiveCoding(default_network<float>(), {.raw = true})(bar);
  page.heading("Predictive coding (Raman 2017)")
      .text(
          "Look at the middle: the eye is blind there, and the network fills in part of the bar "
          "from its two ends.")
      .images({{"what reaches the eye, with the blind spot in white",
                (seen.visibility > 0).select(bar, 0.5F),
                {-1, 0.5}},
               {"what the network predicts", seen.percept, {-1, 0.5}}},
              265);
}

void show_scales(io::Report& page, const Image<float>& image) {
  page.heading("Scale space (Zucker & Hummel)")
      .text(
          "Look at the edges: solving the heat equation backwards restores detail that is finer "
          "than any of the centre-surround fields.")
      .images(
          {{"from the fields alone", ScaleSpace({.tau = 3, .order = std::nullopt})(image).percept},
           {"with the back-solution", ScaleSpace({.tau = 3, .order = 17})(image).percept}},
          360);
}

void show_sizes(io::Report& page) {
  const Image<float> figure = stimuli::ebbinghaus_pair<float>(200).image;
  const auto seen = SizeIllusion()(figure);
  const auto percent = [&](std::size_t i) {
    return std::to_string(std::lround(100 * seen.size_ratios[i])) + "%";
  };
  page.heading("Geometric illusions (Franceschiello et al. 2019)")
      .text(
          "Look at the two central discs: they are drawn equal, and the model enlarges the one "
          "among small neighbours and shrinks the other.")
      .images({{"as drawn", figure},
               {"as seen: " + percent(0) + " and " + percent(1) + " of their size", seen.percept}},
              400);
}

/// A figure and the edges model's view of it, side by side.
void add_figure(std::vector<io::Panel>& panels, const Trial<float>& trial) {
  const Image<float> seen = edges()(trial.image).percept;
  const double effect = target_difference(seen, trial.mask);
  panels.emplace_back(trial.name + ". " + trial.source, trial.image);
  panels.emplace_back((effect > 0 ? "edges agrees: " : "edges gets it wrong: ") +
                          std::to_string(effect).substr(0, 5),
                      seen, io::full_range(seen));
}

void show_edges(io::Report& page) {
  std::vector<io::Panel> measured;
  for (const MeasuredRecipe& recipe : stimuli::measured_recipes()) {
    if (recipe.name == "domijan-white" || recipe.name == "murray-snake")
      add_figure(measured, recipe.draw<float>());
  }
  std::vector<io::Panel> hard;
  for (const BatteryRecipe& recipe : stimuli::battery_recipes()) {
    if (recipe.name == "grid-crossing" || recipe.name == "lines-on-grey")
      add_figure(hard, recipe.draw<float>());
  }
  page.heading("The edges model against people")
      .text(
          "The two targets of each figure are equal. A positive number means that the model "
          "sees the same one as brighter as people do. It was fitted to these figures.")
      .images(measured, 265)
      .heading("What the edges model gets wrong")
      .text(
          "It misses the spots of the Hermann grid, and the spreading of thin lines into their "
          "ground. docs/edges.md lists the rest.")
      .images(hard, 265);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    io::Report page("percept: what the models see");
    const io::Path source = argc > 2 ? argv[2] : PERCEPT_DATA_DIR "/camera.png";
    const Image<float> photograph = reduced(io::read_image(source), 360);
    page.text("The photograph is " + source.filename().string() +
              (argc > 2 ? "" : ", by Lav Varshney (CC0)") +
              ". It is reduced to fit this page; percept run keeps the full size.");
    show_photograph(page, photograph);
    show_colour(page);
    show_white(page);
    show_spikes(page, reduced(photograph, 100));
    show_blind_spot(page);
    show_scales(page, photograph);
    show_sizes(page);
    show_edges(page);
    const io::Path path = argc > 1 ? argv[1] : "demo.html";
    page.save(path);
    std::cout << "Open " << path.string() << '\n';
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "demo: " << error.what() << '\n';
    return 1;
  }
}
