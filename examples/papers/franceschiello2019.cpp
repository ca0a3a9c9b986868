// Franceschiello, Sarti & Citti (2019): Figs 5 and 7 to 16, line illusions, and measured sizes.
#include "papers/support/franceschiello2019_connectivity.hpp"
#include "papers/support/franceschiello2019_figures.hpp"
#include "papers/support/franceschiello2019_people.hpp"
#include "papers/support/paper.hpp"

using namespace franceschiello;
using namespace papers;

namespace {

using Figure = std::function<Image<float>(double)>;

io::Panel arrows(const Image<float>& image, const Displacement<float>& u) {
  io::Panel panel("displacement, x 10", 0.75F + image / 4);
  for (Index row = 16; row < 512; row += 32) {
    for (Index col = 16; col < 512; col += 32) {
      const std::complex<double> step(10 * u.y(row, col), 10 * u.x(row, col));
      const std::complex<double> tip = std::complex(double(row), double(col)) + step;
      const auto point = [&](std::complex<double> back) {
        return std::array{(tip + back * step).real(), (tip + back * step).imag()};
      };
      panel.strokes.push_back(
          {{point(-1), point(0), point({-0.3, 0.2}), point(0), point({-0.3, -0.2})}});
    }
  }
  return panel;
}

io::Panel outlines(const SizeResult<float>& seen) {
  constexpr Index first = 212;
  io::Panel panel("true (red) and seen (black): " + fixed(100 * (seen.size_ratios[0] - 1), 2) + "%",
                  Image<float>::Ones(88, 88));
  const double radius = std::sqrt(
      double(seen.units.area[std::size_t(seen.units.labels(256, 256))]) / std::numbers::pi);
  panel.strokes = {{{}, 1}, {{}, 6}};
  for (int i = 0; i <= 72; ++i) {
    const double row = 255.5 + radius * std::sin(i * std::numbers::pi / 36);
    const double col = 255.5 + radius * std::cos(i * std::numbers::pi / 36);
    panel.strokes[0].points.push_back({row - first, col - first});
    const auto [down, right] = displacement_at(seen.displacement, row, col);
    panel.strokes[1].points.push_back({row - first + down, col - first + right});
  }
  return panel;
}

/// The paper's three rows of pictures. Returns the effects.
std::vector<double> plate(Paper& paper, const std::string& name, const std::string& axis,
                          const std::vector<double>& values, const Figure& figure) {
  std::vector<SizeResult<float>> seen(values.size());
  const auto table =
      paper.sweep(name, {SweepAxis::numbers(axis, values)}, [&](const SweepCell& cell) -> Measures {
        const auto& result = seen[cell.position(axis)] = SizeIllusion()(figure(cell.number(axis)));
        return {{"effect", 100 * (result.size_ratios[0] - 1)}};
      });
  std::array<std::vector<io::Panel>, 3> rows;
  for (std::size_t i = 0; i < values.size(); ++i) {
    rows[0].emplace_back(concat(axis, " ", values[i]), figure(values[i]));
    rows[1].push_back(arrows(figure(values[i]), seen[i].displacement));
    rows[2].push_back(outlines(seen[i]));
  }
  for (const auto& row : rows) paper.page.images(row, values.size() > 5 ? 174 : 210);
  return table.values("effect");
}

void maps(Paper& paper) {
  const Image<float> image = ebbinghaus(32).block(96, 96, 320, 320);
  const Units units = perceptual_units(image);
  const Scales<float> distance = scales_by_distance<float>(units);
  const Scales<float> laplacian = scales_by_laplacian(image, units);
  const Image<float> spread = 2 * advect_maximum(distance.radius, units.labels).values;
  paper.page.text(
      "The printed equations do not give the paper's results, so this is a repaired model with one "
      "set of parameters. Its gain is not fitted to observers: read signs and trends, not sizes. "
      "The general presets, further down, are fitted.");
  paper.page.heading("Scale and size (Figs 7 and 8)")
      .images({{"stimulus", image},
               {"scale by Laplacian of Gaussian", laplacian.radius, {0, 50}},
               {"distance to the boundary", distance.radius, {0, 50}},
               {"size, after advection", spread, {0, 100}}},
              265);
  const int target = units.labels(160, 160);
  paper.claim("advection gives each unit one size", "Fig. 8",
              "target " + fixed(spread(160, 180), 1) + " px, drawn at 58.4",
              std::abs(spread(160, 180) - distance.size[target]) < 0.1);
  paper.claim("the best Laplacian scale is the distance to the boundary", "Fig. 7",
              "sizes " + fixed({laplacian.size[target], distance.size[target]}, 1) + " px",
              std::abs(laplacian.size[target] / distance.size[target] - 1) < 0.05);
}

void ebbinghaus_plates(Paper& paper) {
  const std::vector<double> differences{-32, -16, 0, 16, 32};
  io::Plot by_size{"Against inducer size", "inducer minus target, px", "effect, %"};
  for (const Index count : {2, 4, 6}) {
    paper.page.heading(concat("Ebbinghaus with ", count, " inducers (Fig. ", 8 + count / 2, ")"));
    const auto effects = plate(paper, concat("ebbinghaus-", count), "difference", differences,
                               [=](double d) { return ebbinghaus(d, count); });
    by_size.series.push_back({concat(count, " inducers"), differences, effects});
    paper.built_in(concat("small inducers enlarge and large ones shrink, with ", count),
                   concat("Fig. ", 8 + count / 2), fixed(effects, 2) + " %",
                   falling(effects) && effects[1] > 0 && effects[3] < 0);
  }
  io::Plot by_count{"Against inducer count", "inducers", "effect, %"};
  for (std::size_t i = 0; i < differences.size(); ++i) {
    by_count.series.push_back(
        {concat(differences[i], " px"),
         {2, 4, 6},
         {by_size.series[0].y[i], by_size.series[1].y[i], by_size.series[2].y[i]}});
  }
  paper.page.heading("Size and count (Fig. 12)")
      .text(
          "The sign, the null for equal inducers, the linearity in count and the decay with "
          "distance "
          "are built into the model: they test the code, not the theory.")
      .plot(by_size)
      .plot(by_count);
  const auto& small = by_count.series[0].y;
  paper.built_in(
      "the effect is linear in the number of inducers", "Fig. 12", fixed(small, 2) + " %",
      std::abs(small[2] / small[0] / 3 - 1) < 0.05 && std::abs(small[1] / small[0] / 2 - 1) < 0.05);

  const std::vector<double> gaps{12, 24, 48, 96};
  paper.page.heading("Distance (Figs 13 and 14)");
  const auto effects = plate(paper, "distance", "gap", gaps, spaced);
  paper.page.plot({"Against distance", "gap, px", "effect, %", {{"", gaps, effects}}});
  paper.built_in("the effect decays with distance", "Fig. 14", fixed(effects, 2) + " %",
                 falling(effects));
  paper.claim("small, distant inducers shrink the target", "Fig. 13",
              fixed(effects.back(), 2) + " %", effects.back() < 0);
}

void delboeuf_plates(Paper& paper) {
  const std::vector<double> gaps{6, 12, 24, 48, 96, 144};
  const std::vector<double>& radii = thick_radii;
  paper.page.heading("Delboeuf (Figs 15 and 16)")
      .text("The reversal rests on our reading that the enclosed gap is a unit too.");
  const auto thin = plate(paper, "delboeuf-thin", "gap", gaps,
                          [](double gap) { return stimuli::delboeuf<float>({.gap = gap}).image; });
  const auto thick = plate(paper, "delboeuf-thick", "degrees", radii, thick_ring);
  paper.page.plot({"A thin ring", "gap, px", "effect, %", {{"", gaps, thin}}})
      .plot({"The ring of Roberts et al.", "radius, degrees", "effect, %", {{"", radii, thick}}});
  paper.claim("a close ring enlarges and a distant one shrinks", "Fig. 15", fixed(thin, 2) + " %",
              falling(thin) && thin.front() > 0 && thin.back() < 0);
  paper.claim("the effect of a thick ring decays with distance",
              "4.2.1, Fig. 16: at 1.9 to 8.45 degrees", fixed(thick, 2) + " %", decays(thick));
}

void lines(Paper& paper) {
  paper.page.heading("Orientation illusions (section 2.4)")
      .text(
          "The paper gives no result for any of these, and Zollner and Wundt are not in it. The "
          "claims are what people see.");
  const auto show = [&](const std::string& name, const Image<float>& image) {
    auto seen = OrientationIllusion()(image);
    paper.page.images({{name, image},
                       arrows(image, seen.displacement),
                       {"as perceived, at 5 times the gain",
                        OrientationIllusion(GaborLift(), {.gain = 1})(image).percept}},
                      350);
    return seen;
  };
  const double hering = bow(show("Hering", stimuli::hering<float>().image).displacement);
  const double wundt = bow(show("Wundt", stimuli::wundt<float>().image).displacement);
  paper.claim("Hering's lines bow outwards", "people see it", "bow " + fixed(hering, 2) + " px",
              hering > 1);
  paper.claim("Wundt's lines bow inwards", "people see it", "bow " + fixed(wundt, 2) + " px",
              wundt < -1);
  const auto zollner = show("Zollner", stimuli::zollner<float>().image);
  for (const bool local : {false, true}) {
    std::vector<double> tilts;
    bool alternate = true;
    for (int i = 0; i < 4; ++i) {
      tilts.push_back(local ? local_tilt(zollner.strain, zollner_line(i))
                            : displaced_tilt(zollner.displacement, zollner_line(i)));
      alternate = alternate && tilts.back() * (i % 2 == 0 ? -1 : 1) > 0.1;
    }
    paper.claim(local ? "Zollner's lines tilt alternately, read from the local strain (not the "
                        "paper's read-out)"
                      : "Zollner's lines tilt alternately, read from the displacement",
                "people see it", "tilts " + fixed(tilts, 2) + " degrees", alternate);
  }
}

void people(Paper& paper) {
  paper.page.heading("Against people")
      .text(
          "These observers are not the paper's, whose data it only plots. They are the 250 of "
          "Makowski, Te, Kirk, Ngoi & Chen, online and in a speeded task. The sizes are our "
          "reduction of their error rates, and the standard errors are optimistic. The general "
          "presets are ours, and were fitted to the first three plots.");
  sizes_against_people(paper);
  lines_against_people(paper);
  general_trends(paper);
  unfitted_lines(paper);
}

}  // namespace

int main(int argc, char** argv) {
  return Paper::main(argc, argv, "franceschiello2019",
                     "Franceschiello, Sarti & Citti (2019): size and context illusions",
                     [](Paper& paper) {
                       maps(paper);
                       ebbinghaus_plates(paper);
                       delboeuf_plates(paper);
                       lines(paper);
                       connectivity(paper);
                       people(paper);
                     });
}
