// The page of `./dev demo`: example_demo PAGE [IMAGE]
#include <iostream>
#include <percept/io/image.hpp>
#include <percept/io/report.hpp>
#include <percept/stimuli/bertalmio2020.hpp>

#include "papers/support/bertalmio2020_table.hpp"

using namespace percept;

namespace {

io::Series profile(const std::string& label, const Image<float>& image,
                   io::Mark mark = io::Mark::line) {
  return {label, {}, io::to_vector(row_profile(image, image.rows() / 2)), mark};
}

void show_photograph(io::Report& page, const io::Path& path, bool bundled) {
  Image<float> image = io::read_image(path);
  page.heading("LHE-3D on " + path.filename().string());
  if (bundled) page.text("Photograph by Lav Varshney, CC0.");
  // A camera's full resolution would take gigabytes, and the page shows a fraction of it.
  if (const Index step = (std::max(image.rows(), image.cols()) + 1023) / 1024; step > 1) {
    image = Image<float>(gaussian_blur(image, {.sigma = 0.4 * double(step)})(
        Eigen::seq(0, image.rows() - 1, step), Eigen::seq(0, image.cols() - 1, step)));
    page.text("Reduced " + std::to_string(step) +
              " times for this page; percept run keeps the full size.");
  }
  const Image<float> seen = lhe3d({.sigma_omega = 50})(image).percept;
  page.images({{"input", image}, {"as the model sees it", seen}}, 500)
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

}  // namespace

int main(int argc, char** argv) {
  try {
    io::Report page("percept: what the models see");
    show_photograph(page, argc > 2 ? argv[2] : PERCEPT_DATA_DIR "/camera.png", argc <= 2);
    show_white(page);
    const io::Path path = argc > 1 ? argv[1] : "demo.html";
    page.save(path);
    std::cout << "Open " << path.string() << '\n';
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "demo: " << error.what() << '\n';
    return 1;
  }
}
