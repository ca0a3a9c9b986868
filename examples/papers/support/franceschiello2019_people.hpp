// Both presets against the sizes that people see, and what the fitted one does elsewhere.
#pragma once

#include <percept/analysis/geometric.hpp>

#include "papers/support/franceschiello2019_figures.hpp"
#include "papers/support/paper.hpp"

namespace franceschiello {

using papers::concat;
using papers::fixed;
using papers::Paper;
using Conditions = std::vector<GeometricCondition>;

inline Conditions conditions_of(const std::vector<GeometricIllusion>& illusions) {
  Conditions some = stimuli::illusion_game();
  std::erase_if(some, [&](const GeometricCondition& condition) {
    return std::count(illusions.begin(), illusions.end(), condition.illusion) == 0;
  });
  return some;
}

/// Takes the parameters of both general presets to the effect in one trial.
using Prediction = std::function<double(const GeneralSize&, const GeneralOrientation&)>;

/// Reads the figure once, so that a fit costs nearly nothing.
inline Prediction prediction(const GeometricCondition& condition,
                             const GeometricTrialOptions& options = {}) {
  const auto trial = stimuli::geometric_trial<float>(condition, options);
  if (is_of_size(condition.illusion)) {
    const Units units = read_figure(trial.colour).units;
    const auto around = [&](Pixel at) { return surround_of(units, units.labels(at.row, at.col)); };
    return [first = around(trial.targets[0]), second = around(trial.targets[1])](
               const GeneralSize& p, const GeneralOrientation&) {
      return area_effect({size_ratio(first, p), size_ratio(second, p)});
    };
  }
  const auto contexts = line_contexts(general_orientation().energy(trial.colour), trial.lines,
                                      GeneralOrientation().reach);
  return [condition, contexts, lines = trial.lines, side = options.size](
             const GeneralSize&, const GeneralOrientation& p) {
    return line_effect(condition, lines,
                       {seen_line(contexts[0], p).ends, seen_line(contexts[1], p).ends}, side);
  };
}

/// The general presets on some conditions.
class Predictions {
 public:
  explicit Predictions(const Conditions& conditions, const GeometricTrialOptions& options = {})
      : all_(conditions.size()) {
    parallel_for(std::ssize(all_), [&](Index i) {
      all_[std::size_t(i)] = prediction(conditions[std::size_t(i)], options);
    });
  }

  Vector<double> operator()(const GeneralSize& size = {},
                            const GeneralOrientation& orientation = {}) const {
    Vector<double> effects(std::ssize(all_));
    for (Index i = 0; const Prediction& one : all_) effects[i++] = one(size, orientation);
    return effects;
  }

 private:
  std::vector<Prediction> all_;
};

inline double unfitted_effect(const GeometricCondition& condition) {
  const auto trial = stimuli::geometric_trial<float>(condition);
  if (is_of_size(condition.illusion))
    return area_effect(SizeIllusion({.targets = trial.targets})(trial.colour).size_ratios);
  const auto seen = OrientationIllusion().judge(trial.colour, trial.lines).lines;
  return line_effect(condition, trial.lines, {seen[0].ends, seen[1].ends}, trial.colour.rows());
}

/// The strongest figure, and seven conditions of people, with bars of two standard errors.
inline void plot_against_people(Paper& paper, const Conditions& seven, const std::string& unit,
                                const Vector<double>& general) {
  io::Series people{"people, 2 standard errors", {}, {}};
  io::Series fitted{"general", {}, io::to_vector(general)};
  io::Series unfitted{"default", {}, {}};
  const double cap = seven.back().strength / 80;
  for (const GeometricCondition& condition : seven) {
    const double x = condition.strength;
    const double y = condition.expected;
    const double bar = 2 * condition.error;
    // Two caps, a stem and a tick at the mean. NaN lifts the pen.
    people.x.insert(people.x.end(),
                    {x - cap, x + cap, x, x, x - cap, x + cap, x, x - cap, x + cap, x});
    people.y.insert(people.y.end(),
                    {y + bar, y + bar, y + bar, y - bar, y - bar, y - bar, NAN, y, y, NAN});
    fitted.x.push_back(x);
    if (paper.quick) continue;
    unfitted.x.push_back(x);
    unfitted.y.push_back(unfitted_effect(condition));
  }
  io::Plot plot{std::string(to_string(seven[0].illusion)), "strength", unit, {people, fitted}};
  if (!paper.quick) plot.series.push_back(unfitted);
  paper.page.plot(plot);
}

inline void sizes_against_people(Paper& paper) {
  using enum GeometricIllusion;
  const Conditions conditions = conditions_of({delboeuf, ebbinghaus});
  const Predictions predict(conditions);
  const Vector<double> effects = predict();
  const auto rms = [&](const Vector<double>& values, std::vector<GeometricIllusion> of = {}) {
    if (of.empty()) of = {delboeuf, ebbinghaus};
    return geometric_score(conditions, values, of).rms;
  };
  plot_against_people(paper, conditions_of({delboeuf}), "area", effects.head(7));
  plot_against_people(paper, conditions_of({ebbinghaus}), "area", effects.tail(7));

  const auto both = fit_geometric(
      {{"gain", 0, 1}, {"ground", 0, 2}},
      [&](const std::vector<double>& p) {
        return predict({p[0], p[1]});
      },
      conditions);
  const auto tied = fit_geometric(
      {{"gain", 0, 1}},
      [&](const std::vector<double>& p) {
        return predict({p[0], 1});
      },
      conditions);
  paper.claim("general: Ebbinghaus and Delboeuf within 0.03 in area", "not its observers",
              concat("RMS ", fixed(rms(effects)), "; leaving out each condition ",
                     fixed(rms(both.held_out))),
              rms(effects) < 0.03 && rms(both.held_out) < 0.03);
  for (const GeometricFit* fit : {&both, &tied}) {
    const std::vector<double> errors{rms(fit->transferred, {delboeuf}),
                                     rms(fit->transferred, {ebbinghaus})};
    paper.claim(concat("general: a fit of ", fit == &both ? "gain and ground" : "the gain alone",
                       " to one of them gives the other within 0.03"),
                "not its observers", "RMS on Delboeuf, Ebbinghaus " + fixed(errors),
                std::max(errors[0], errors[1]) < 0.03);
  }
  if (paper.quick) return;
  std::vector<double> changes;
  for (const GeometricTrialOptions& options : {GeometricTrialOptions{.size = 400},
                                               {.size = 1600},
                                               {.turn = 37},
                                               {800, 0, {0, 0, 1}, {1, 1, 0}, {0.9, 0.9, 0.9}}}) {
    const Vector<double> other = Predictions(conditions, options)();
    changes.push_back(100 * (other.array() / effects.array() - 1).abs().maxCoeff());
  }
  paper.claim("general: the same within 15% at half and twice the size, turned, and recoloured",
              "not in it", "at most " + fixed(changes, 1) + " %",
              *std::max_element(changes.begin(), changes.end()) < 15);
}

inline void lines_against_people(Paper& paper) {
  using enum GeometricIllusion;
  const Conditions hatched = conditions_of({zollner});
  const Predictions predict(hatched);
  const auto rms = [&](const Vector<double>& values) {
    return geometric_score(hatched, values, {zollner}).rms;
  };
  plot_against_people(paper, hatched, "degrees", predict());
  for (const bool cross : {true, false}) {
    std::vector<FitRange> ranges{{"gain", 0, 3}, {"tuning", 0, 30}};
    if (cross) ranges.push_back({"cross", 0, 1});
    const auto fit = fit_geometric(
        ranges,
        [&](const std::vector<double>& p) {
          return predict({}, {p[0], p[1], cross ? p[2] : 0});
        },
        hatched);
    const Vector<double> effects = cross ? predict() : fit.effects;
    paper.claim(
        concat("general: Zollner within 0.3 degrees, with its reversal",
               cross ? "" : ", if only like orientations inhibit"),
        "not in it",
        concat("RMS ", fixed(rms(effects)), "; leaving out each condition ",
               fixed(rms(fit.held_out)), "; weakest two ", fixed({effects[0], effects[1]}, 2)),
        rms(fit.held_out) < 0.3 && effects[0] < 0 && effects[1] < 0);
  }
  if (!paper.quick) {
    const std::vector<double> errors{rms(Predictions(hatched, {.size = 400})()),
                                     rms(Predictions(hatched, {.size = 1600})()),
                                     rms(Predictions(hatched, {.turn = 37})())};
    paper.claim("general: Zollner within 0.3 degrees at half and twice the size, and turned",
                "not in it", "RMS " + fixed(errors),
                *std::max_element(errors.begin(), errors.end()) < 0.3);
  }

  const Conditions barred = conditions_of({poggendorff});
  const Predictions shift(barred);
  plot_against_people(paper, barred, "halves of the side", shift());
  for (const bool capture : {true, false}) {
    const Vector<double> effects = capture ? shift() : shift({}, {.capture = 0});
    paper.claim(concat("general: Poggendorff the right way, and growing with the angle",
                       capture ? "" : ", by inhibition alone"),
                "not in it",
                concat(fixed(io::to_vector(400 * effects), 1), " px; ",
                       fixed(100 * geometric_score(barred, effects, {poggendorff}).share, 0),
                       "% of what people see"),
                effects[0] > 0 && papers::rising(io::to_vector(effects)));
  }
}

/// The paper's own figures, to which the preset was not fitted.
inline void general_trends(Paper& paper) {
  const auto effects = [](const std::vector<double>& values, const auto& figure) {
    std::vector<double> all;
    all.reserve(values.size());
    for (const double value : values) all.push_back(effect(figure(value), general_size()));
    return all;
  };
  const auto sizes = effects({-32, -16, 0, 16, 32}, [](double d) { return ebbinghaus(d); });
  paper.claim("general: small inducers enlarge and large ones shrink", "Fig. 11",
              fixed(sizes, 2) + " %", papers::falling(sizes) && sizes[1] > 0 && sizes[3] < 0);
  const auto counts = effects({2, 4, 6}, [](double n) { return ebbinghaus(-32.0, Index(n)); });
  paper.claim("general: the effect is linear in the number of inducers", "Fig. 12",
              fixed(counts, 2) + " %",
              std::abs(counts[2] / counts[0] / 3 - 1) < 0.05 &&
                  std::abs(counts[1] / counts[0] / 2 - 1) < 0.05);
  const auto gaps = effects({12, 24, 48, 96}, spaced);
  paper.claim("general: the effect falls with distance, and small, distant inducers shrink",
              "Figs 13 and 14", fixed(gaps, 2) + " %",
              papers::falling(gaps) && gaps.front() > 0 && gaps.back() < 0);
  const auto thin = effects({6, 12, 24, 48, 96, 144}, [](double gap) {
    return stimuli::delboeuf<float>({.gap = gap}).image;
  });
  paper.claim("general: a close ring enlarges and a distant one shrinks", "Fig. 15",
              fixed(thin, 2) + " %", thin.front() > 0 && thin.back() < 0);
  const auto thick = effects(thick_radii, thick_ring);
  paper.claim("general: the effect of a thick ring decays with distance", "Fig. 16",
              "effects " + fixed(thick, 2) + " %", decays(thick));
}

/// Line figures that no parameter was fitted to, under both presets.
inline void unfitted_lines(Paper& paper) {
  using Seen = std::vector<SeenLine>;
  const auto level = [](double y, double half) {
    return Segment{255.5 + y, 255.5 - half, 255.5 + y, 255.5 + half};
  };
  const auto slant = [](double from, double to) {
    const double slope = std::tan(40 * std::numbers::pi / 180);
    return Segment{255.5 + slope * from, 255.5 + from, 255.5 + slope * to, 255.5 + to};
  };
  const auto longer = [](const Seen& seen) {
    return 100 *
           ((seen[0].ends.col1 - seen[0].ends.col0) / (seen[1].ends.col1 - seen[1].ends.col0) - 1);
  };
  const std::vector<Segment> parallels{level(-50, 200), level(50, 200)};
  const std::vector<Segment> halves{slant(-168, -64), slant(64, 168)};
  struct Figure {
    std::string claim, unit;
    Image<float> image;
    std::vector<Segment> lines;
    std::function<double(const Seen&)> measure;
    double least;  // What counts as an effect.
  };
  const std::vector<Figure> figures{
      {"Hering's lines bow outwards", "px", stimuli::hering<float>().image, parallels,
       [](const Seen& seen) { return seen[0].bow; }, 1},
      {"Wundt's lines bow inwards", "px", stimuli::wundt<float>().image, parallels,
       [](const Seen& seen) { return -seen[0].bow; }, 1},
      {"Zollner's lines turn from hatches at 45 degrees",
       "degrees",
       stimuli::zollner<float>().image,
       {zollner_line(0), zollner_line(1)},
       [](const Seen& seen) { return (seen[1].tilt - seen[0].tilt) / 2; },
       0.1},
      {"Poggendorff's right half seems too low", "px", stimuli::poggendorff_line<float>().image,
       halves,
       [&](const Seen& seen) {
         return -misalignment(halves, {seen[0].ends, seen[1].ends});
       },
       1},
      {"Muller-Lyer's upper shaft seems longer",
       "%",
       stimuli::muller_lyer<float>().image,
       {level(-100, 140), level(100, 140)},
       longer,
       1},
      {"Ponzo's upper bar seems longer",
       "%",
       stimuli::ponzo<float>().image,
       {level(-100, 60), level(100, 60)},
       longer,
       1}};
  std::vector<io::Panel> panels;
  for (const Figure& figure : figures) {
    const Seen seen = general_orientation().judge(figure.image, figure.lines).lines;
    const double general = figure.measure(seen);
    const double unfitted =
        figure.measure(OrientationIllusion().judge(figure.image, figure.lines).lines);
    paper.claim("general: " + figure.claim, "not in it",
                concat(fixed(general, 2), " ", figure.unit, "; default ", fixed(unfitted, 2)),
                general > figure.least);
    io::Panel& panel = panels.emplace_back(figure.claim, 0.5F + figure.image / 2);
    for (std::size_t i = 0; i < seen.size(); ++i) {
      const Segment& line = figure.lines[i];
      io::Stroke& stroke = panel.strokes.emplace_back(io::Stroke{{}, 1});
      for (double n = 0; const std::complex<double> shift : seen[i].shifts) {
        const double share = n++ / double(seen[i].shifts.size() - 1);
        stroke.points.push_back({std::lerp(line.row0, line.row1, share) - shift.imag(),
                                 std::lerp(line.col0, line.col1, share) + shift.real()});
      }
    }
  }
  paper.page.heading("Other figures, unfitted")
      .text("In red, the lines as the general preset sees them.")
      .images(panels, 350);
}

}  // namespace franceschiello
