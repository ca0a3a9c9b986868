#include <percept/models/geometry/model.hpp>

#include "catalogue/aligned.hpp"
#include "catalogue/geometric.hpp"

namespace catalogue {
namespace {

/// To so many decimal places. Adding 0 drops the sign of a zero.
std::string rounded(double x, int places) {
  const double scale = std::pow(10, places);
  return percept::strings::to_text(std::round(x * scale) / scale + 0.0, 10);
}

class Geometry : public GeometricModel {
 public:
  Geometry() {
    parameters.add(
        "line", lines_,
        "A line, or part of one, to report; repeat for more. By default all that are found",
        "R0,C0,R1,C1");
    parameters.add("target", targets_, "A pixel of a disc or line to report; repeat for more",
                   "ROW,COL");
    parameters.add("contrast", options_.contrast, "Size: the exponent of relative size");
    parameters.add("neutral", options_.neutral,
                   "Size: the space around a target that does nothing, in its own sizes");
    parameters.add("reach", options_.reach, "Size: how far contours act, in the target's sizes");
    parameters.add("pull", options_.pull,
                   "Ends: how far each moves to the centroid of what joins it");
    parameters.add("join", options_.join,
                   "Ends: the gap that a contour joins across, in the line's lengths");
    parameters.add("hollow", options_.hollow,
                   "Ends: the weight of enclosed ground beside that of a filled shape");
    parameters.add("repulsion", options_.repulsion, "Tilt: the largest turn, in degrees");
    parameters.add("tuning", options_.tuning, "Tilt: the angle that repels most, in degrees");
    parameters.add("cross", options_.cross, "Tilt: the strength of attraction near a right angle");
    parameters.add(
        "vertical", options_.vertical,
        "How much longer an upright line looks; with 0, turning a figure changes nothing");
  }

  bool sees_colour() const override { return true; }

  std::vector<percept::GeometricIllusion> illusions() const override {
    using enum percept::GeometricIllusion;
    return {delboeuf,      ebbinghaus,          zollner, poggendorff, muller_lyer,
            rod_and_frame, vertical_horizontal, ponzo};
  }

  std::vector<percept::FitRange> fitted() const override {
    return percept::GeometryOptions::fit_ranges();
  }

  bool keeps_reading(const std::string& parameter) const override {
    const std::vector<percept::FitRange> ranges = fitted();
    return std::any_of(ranges.begin(), ranges.end(),
                       [&](const auto& range) { return range.name == parameter; });
  }

  Reading read(const percept::GeometricTrial<float>& trial) const override {
    const percept::Drawing drawing = percept::read_drawing(trial.colour);
    std::vector<percept::DiscSetting> discs;
    for (const percept::Pixel at : trial.targets) {
      for (const percept::DrawnDisc& disc : pick(drawing, at).discs)
        discs.push_back(setting_of(drawing, disc, options_));
    }
    std::vector<percept::LineSetting> lines;
    lines.reserve(trial.lines.size());
    for (const percept::Segment& line : trial.lines)
      lines.push_back(setting_of(drawing, line, options_));
    return [discs, lines, condition = trial.condition, drawn = trial.lines,
            side = trial.colour.rows()](const GeometricModel& model) {
      const percept::GeometryOptions& p = static_cast<const Geometry&>(model).options_;
      if (lines.empty())
        return percept::area_effect(
            {seen_in(discs.at(0), p).size_ratio, seen_in(discs.at(1), p).size_ratio});
      std::vector<percept::Segment> seen;
      seen.reserve(lines.size());
      for (const percept::LineSetting& line : lines) seen.push_back(seen_in(line, p).ends);
      return percept::line_effect(condition, drawn, seen, side);
    };
  }

 private:
  using Numbers = std::vector<double>;

  Outcome see(const Input& input, const Context& context) const override {
    percept::GeometryChoice choice{parse_lines(lines_), {}, input.mask};
    for (const std::string& target : targets_)
      choice.targets.push_back(parse_pixel("--target", target));
    const percept::GeometryModel model(options_);
    const auto seen = model.judge(colour_or_grey(input), choice, context.progress);
    Outcome outcome{seen.percept.cast<double>()};
    report(seen.discs, outcome);
    report(seen.lines, outcome);
    outcome.results.emplace_back("unread", seen.drawing.unread);
    for (std::size_t i = 0; i < lines_.size(); ++i)
      doubt_line(lines_[i], seen.lines[i].support, outcome);
    if (seen.drawing.unread > 0.1)
      outcome.warnings.push_back(
          {"unread-contours", concat(Index(100 * seen.drawing.unread),
                                     "% of the edges are neither circles nor straight, and are "
                                     "left out; this model is meant for drawn figures")});
    outcome.effect = [model, drawing = seen.drawing](const percept::Mask& pair) {
      return compare(model.see(drawing, pick(drawing, pair, 1)),
                     model.see(drawing, pick(drawing, pair, 2)));
    };
    return outcome;
  }

  static void report(const std::vector<percept::JudgedDisc>& discs, Outcome& outcome) {
    Numbers centres, diameters, seen, ratios;
    percept::io::Table shown{{"row,col", "diameter", "seen", "ratio"}};
    for (const auto& [disc, ratio] : discs) {
      centres.insert(centres.end(), {disc.row, disc.col});
      diameters.push_back(disc.diameter);
      seen.push_back(ratio * disc.diameter);
      ratios.push_back(ratio);
      shown.add(join({rounded(disc.row, 0), rounded(disc.col, 0)}, ","), rounded(disc.diameter, 1),
                rounded(seen.back(), 1), rounded(ratio, 3));
    }
    outcome.results.insert(outcome.results.end(), {{"targets", centres},
                                                   {"diameters", diameters},
                                                   {"seen_diameters", seen},
                                                   {"size_ratios", ratios}});
    if (discs.empty()) return;
    outcome.results.emplace_back("size_ratio", ratios[0]);
    outcome.text = aligned("Discs, in pixels", shown);
  }

  static void report(const std::vector<percept::JudgedLine>& lines, Outcome& outcome) {
    Numbers drawn, seen, lengths, seen_lengths, ratios, angles, seen_angles, tilts, bows;
    percept::io::Table shown{{"r0,c0,r1,c1", "length", "seen", "ratio", "angle", "seen angle"}};
    for (const percept::JudgedLine& line : lines) {
      const auto [row0, col0, row1, col1] = line.drawn;
      drawn.insert(drawn.end(), {row0, col0, row1, col1});
      seen.insert(seen.end(), {line.ends.row0, line.ends.col0, line.ends.row1, line.ends.col1});
      lengths.push_back(std::hypot(row1 - row0, col1 - col0));
      seen_lengths.push_back(line.length_ratio * lengths.back());
      ratios.push_back(line.length_ratio);
      angles.push_back(std::atan2(row0 - row1, col1 - col0) * 180 / std::numbers::pi);
      seen_angles.push_back(angles.back() + line.tilt);
      tilts.push_back(line.tilt);
      bows.push_back(line.bow);
      shown.add(join({rounded(row0, 1), rounded(col0, 1), rounded(row1, 1), rounded(col1, 1)}, ","),
                rounded(lengths.back(), 1), rounded(seen_lengths.back(), 1),
                rounded(ratios.back(), 3), rounded(angles.back(), 2),
                rounded(seen_angles.back(), 2));
    }
    outcome.results.insert(outcome.results.end(), {{"lines", drawn},
                                                   {"seen_lines", seen},
                                                   {"line_lengths", lengths},
                                                   {"seen_lengths", seen_lengths},
                                                   {"length_ratios", ratios},
                                                   {"line_angles", angles},
                                                   {"seen_angles", seen_angles},
                                                   {"line_tilts", tilts},
                                                   {"line_bows", bows}});
    if (lines.empty()) return;
    outcome.text += (outcome.text.empty() ? "" : "\n") +
                    aligned("Lines, in pixels and in degrees counter-clockwise", shown);
  }

  static std::variant<double, Notice> compare(const percept::SeenFigure& a,
                                              const percept::SeenFigure& b) {
    if (a.discs.size() == 1 && b.discs.size() == 1)
      return percept::area_effect({a.discs[0].size_ratio, b.discs[0].size_ratio});
    if (a.lines.size() == 1 && b.lines.size() == 1)
      return a.lines[0].length_ratio / b.lines[0].length_ratio - 1;
    return Notice{codes::no_brightness,
                  "there is no effect, since geometry compares the areas of two discs or the "
                  "lengths of two lines; "
                  "put just one under each of the mask's two labels"};
  }

  percept::GeometryOptions options_;
  Texts lines_;
  Texts targets_;
};

}  // namespace

Models geometry_models() {
  return {{"geometry", "Seen size, length and tilt of the discs and lines in a figure",
           maker<Geometry>()}};
}

}  // namespace catalogue
