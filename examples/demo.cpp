// The page of `./dev demo`: example_demo PAGE [IMAGE]
#include <iostream>
#include <percept/io/image.hpp>
#include <percept/io/report.hpp>
#include <percept/models/edges.hpp>
#include <percept/stimuli/battery.hpp>
#include <percept/stimuli/bertalmio2020.hpp>
#include <percept/stimuli/measured.hpp>

#include "papers/support/bertalmio2020_table.hpp"

using namespace percept;

namespace {

io::Series profile(const std::string& label, const Image<float>& image,
                   io::Mark mark = io::Mark::line) {
  return {label, {}, io::to_vector(row_profile(image, image.rows() / 2)), mark};
}

void show_photograph(io::Report& page, const io::Path& path, bool bundled) {
  Image<float> image = io::read_image(path);
  page.heading("LHE-3D and edges on " + path.filename().string());
  if (bundled) page.text("Photograph by Lav Varshney, CC0.");
  // A camera's full resolution would take gigabytes, and the page shows a fraction of it.
  if (const Index step = (std::max(image.rows(), image.cols()) + 1023) / 1024; step > 1) {
    image = Image<float>(gaussian_blur(image, {.sigma = 0.4 * double(step)})(
        Eigen::seq(0, image.rows() - 1, step), Eigen::seq(0, image.cols() - 1, step)));
    page.text("Reduced " + std::to_string(step) +
              " times for this page; percept run keeps the full size.");
  }
  const Image<float> seen = lhe3d({.sigma_omega = 50})(image).percept;
  const Image<float> by_edges = edges()(image).percept;
  page.images({{"input", image},
               {"as LHE-3D sees it", seen},
               {"as edges sees it", by_edges, io::full_range(by_edges)}},
              360)
      .plot({"The middle row",
             "column",
             "grey level",
             {profile("input", image, io::Mark::dashed), profile("LHE-3D", seen)}});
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
  page.heading("White's illusion")
      .text(
          "The two grey bars are equal, but people see the right one as brighter. A positive "
          "difference means that the model does too.")
      .images(panels)
      .plot(plot);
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
    show_photograph(page, argc > 2 ? argv[2] : PERCEPT_DATA_DIR "/camera.png", argc <= 2);
    show_white(page);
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
