#include <percept/io/image.hpp>
#include <percept/models/geometry.hpp>

#include "catalogue/geometric.hpp"

namespace catalogue {
namespace {

using percept::Domain;
using percept::GeometricIllusion;
using percept::Segment;
using percept::Volume;
using Trial = percept::GeometricTrial<float>;

Volume<float> colour_or_grey(const Input& input) {
  return input.colour.channels() > 0 ? input.colour : Volume<float>(input.grey);
}

/// What both models take and give.
class Deforming : public GeometricModel {
 public:
  bool sees_colour() const override { return true; }

 protected:
  void declare(double& gain, double general_gain, Domain& domain) {
    parameters.presets(preset_, {{"paper", Preset::paper}, {"general", Preset::general}},
                       "The paper's model, repaired; or ours, fitted to people");
    parameters
        .add("displacement", path_,
             "Also write u in pixels, as .npy of shape (2, rows, cols): down, then right")
        .written = true;
    parameters.add("gain", gain, "Strength of the effect; only general's is fitted to observers")
        .default_for("general", general_gain);
    parameters.choice("domain", domain, {{"open", Domain::open}, {"walls", Domain::walls}},
                      "The open plane, or the paper's Eq. 5");
  }

  bool general() const { return preset_ == Preset::general; }

  void add_general(const std::string& option, double& target, const std::string& help) {
    parameters.add(option, target, "For general: " + help).only_for({"general"});
  }

  void check() const {
    if (path_.empty()) return;
    percept::io::require_writable(path_);
    if (percept::io::format_of(path_) != percept::io::Format::npy)
      throw percept::io::FileError(path_, "a displacement has two components, so it needs .npy");
  }

  Outcome finish(const percept::Deformation<float>& seen, const Context& context) const {
    const auto& [x, y] = seen.displacement;
    Outcome outcome{seen.percept.cast<double>(),
                    {{"max_displacement", double((x.square() + y.square()).sqrt().maxCoeff())}}};
    if (context.arrays) {
      Image<double> values(2 * x.rows(), x.cols());
      values << y.cast<double>(), x.cast<double>();
      outcome.arrays.emplace_back("displacement",
                                  Array{std::move(values), {2, x.rows(), x.cols()}});
    }
    if (path_.empty()) return outcome;
    percept::Volume<float> both(percept::Shape{2, x.rows(), x.cols()});
    both.plane(0) = y;
    both.plane(1) = x;
    outcome.files.push_back({path_, percept::io::encode_volume(both)});
    return outcome;
  }

 private:
  enum class Preset { paper, general };

  Preset preset_ = Preset::paper;
  std::string path_;
};

class Size : public Deforming {
 public:
  Size() {
    parameters.add("target", targets_,
                   "A pixel in the target; repeat for more. By default the central discs",
                   "ROW,COL");
    declare(options_.gain, general_.gain, options_.domain);
    parameters.add("reach", options_.reach, "Of the connectivity, in target sizes")
        .default_for("general", general_.reach);
    add_general("ground", general_.ground, "weight of the gap to an inducer");
    add_general("neutral-gap", general_.neutral_gap, "the gap with no effect, in target sizes");
    parameters
        .choice(
            "method", options_.method,
            {{"distance", percept::SizeMethod::distance}, {"log", percept::SizeMethod::laplacian}},
            "Measure sizes by distance transform, or Laplacian of Gaussian")
        .only_for({"paper"});
    parameters.add("threshold", options_.units.threshold,
                   "Between figure and ground; by default set by the faintest shape");
    parameters.add("smoothing", options_.units.smoothing,
                   "Blur before thresholding; by default set by the noise");
    parameters.add("min-area", options_.units.min_area, "Ignore specks of fewer pixels");
    parameters.add("literal-units", options_.literal_units,
                   "Take the grey regions as they are: fill no outline, and part no shapes");
  }

  std::vector<GeometricIllusion> illusions() const override {
    return {GeometricIllusion::delboeuf, GeometricIllusion::ebbinghaus};
  }

  std::vector<percept::FitRange> fitted() const override {
    return {{"gain", 0, 1}, {"ground", 0, 2}};
  }

  bool keeps_reading(const std::string& parameter) const override {
    return parameter == "gain" ||
           (general() && parameter != "threshold" && parameter != "smoothing");
  }

  Reading read(const Trial& trial) const override {
    percept::SizeOptions chosen = options();
    chosen.targets = trial.targets;
    if (general()) {
      const percept::Units units = percept::SizeIllusion(chosen).read(trial.colour).units;
      const auto around = [&](percept::Pixel at) {
        return percept::surround_of(units, units.labels(at.row, at.col));
      };
      return [a = around(trial.targets[0]),
              b = around(trial.targets[1])](const GeometricModel& model) {
        const percept::GeneralSize p = *static_cast<const Size&>(model).options().general;
        return percept::area_effect({size_ratio(a, p), size_ratio(b, p)});
      };
    }
    chosen.gain = 1;  // The effect on a diameter is in proportion to it.
    return [unit = percept::SizeIllusion(chosen)(trial.colour).size_ratios](
               const GeometricModel& model) {
      const double gain = static_cast<const Size&>(model).options_.gain;
      percept::detail::require_within("gain", gain, 0, 100);
      return percept::area_effect({1 + gain * (unit[0] - 1), 1 + gain * (unit[1] - 1)});
    };
  }

 private:
  percept::SizeOptions options() const {
    percept::SizeOptions chosen = options_;
    for (const std::string& target : targets_)
      chosen.targets.push_back(parse_pixel("--target", target));
    if (general())
      chosen.general = {options_.gain, general_.ground, options_.reach, general_.neutral_gap};
    return chosen;
  }

  Outcome see(const Input& input, const Context& context) const override {
    check();
    const auto seen = percept::SizeIllusion(options())(colour_or_grey(input), context.progress);
    Outcome outcome = finish(seen, context);
    outcome.results.insert(outcome.results.begin(), {{"size_ratio", seen.size_ratios[0]},
                                                     {"size_ratios", seen.size_ratios},
                                                     {"units", seen.units.count()}});
    std::vector<double> targets;
    for (const percept::Pixel at : seen.targets)
      targets.insert(targets.end(), {double(at.row), double(at.col)});
    outcome.results.insert(outcome.results.end(), {{"targets", targets},
                                                   {"border", seen.repairs.border},
                                                   {"filled", seen.repairs.filled},
                                                   {"parted", seen.repairs.parted}});
    outcome.warnings = doubts(seen);
    outcome.headline = {"size_ratios", "targets"};
    outcome.effect = [at = seen.targets, ratios = seen.size_ratios](const percept::Mask& pair) {
      return compare(at, ratios, pair);
    };
    return outcome;
  }

  static std::variant<double, Notice> compare(const std::vector<percept::Pixel>& targets,
                                              const std::vector<double>& ratios,
                                              const percept::Mask& pair) {
    std::array<std::vector<double>, 3> by_label;
    for (std::size_t i = 0; i < targets.size(); ++i)
      by_label[std::size_t(pair(targets[i].row, targets[i].col))].push_back(ratios[i]);
    if (by_label[1].size() == 1 && by_label[2].size() == 1)
      return percept::area_effect({by_label[1][0], by_label[2][0]});
    return Notice{codes::no_brightness,
                  "there is no effect, since size compares the seen areas of two targets; name one "
                  "--target in each of the mask's two regions"};
  }

  static Notices doubts(const percept::SizeResult<float>& seen) {
    const percept::Units& units = seen.units;
    Notices warnings;
    if (units.cut > 0)
      warnings.push_back(
          {"cut-shapes", concat("the frame cuts ", units.cut,
                                " of the shapes, which are left out; add a margin")});
    if (units.count() <= std::ssize(seen.targets))
      warnings.push_back(
          {"no-context", concat("found only the target", units.count() > 1 ? "s" : "",
                                "; if there are faint shapes around, set --threshold")});
    if (seen.repairs.filled > 0)
      warnings.push_back(
          {"filled-holes", concat("filled ", seen.repairs.filled,
                                  " of the holes, as outlined shapes or fixation marks; "
                                  "--literal-units keeps them")});
    if (std::any_of(seen.targets.begin(), seen.targets.end(), [&](percept::Pixel at) {
          return units.hole[std::size_t(units.labels(at.row, at.col))] != 0;
        })) {
      warnings.push_back(
          {"target-is-hole",
           "the target is a hole in another shape, which can reverse the result; name a pixel of "
           "the shape itself, and remove any large fixation mark"});
    }
    if (const Index found = units.count() + units.cut + seen.repairs.filled; found > 100)
      warnings.push_back(
          {"many-shapes",
           concat("found ", found,
                  " shapes; this model is meant for simple figures, not photographs")});
    return warnings;
  }

  percept::SizeOptions options_;
  percept::GeneralSize general_;
  Texts targets_;
};

class Orientation : public Deforming {
 public:
  Orientation() {
    parameters.add("target", target_, "A pixel at which to report the displacement", "ROW,COL");
    parameters.add("line", lines_, "A line to report as seen; repeat for more", "R0,C0,R1,C1");
    declare(options_.gain, general_.gain, options_.domain);
    parameters.find("domain")->only_for({"paper"});
    add_general("tuning", general_.tuning, "width of the inhibition, in degrees of orientation");
    add_general("cross", general_.cross, "its strength at right angles");
    add_general("reach", general_.reach, "its width in space, in pixels");
    add_general("capture", general_.capture, "how far ends are drawn into acute angles, in pixels");
    parameters.choice("lift", lift_, {{"gabor", Lift::gabor}, {"cake", Lift::cake}},
                      "What measures the contours");
    parameters.add("orientations", gabor_.orientations, "Number of channels");
    parameters.add("wavelength", gabor_.wavelength, "Of the Gabor filters, in pixels")
        .idle_unless([this] { return lift_ == Lift::gabor; }, "with --lift cake");
    parameters.add("sigma", gabor_.sigma, "Their envelope, or the pooling of the cake's energy");
  }

  std::vector<GeometricIllusion> illusions() const override {
    return {GeometricIllusion::zollner, GeometricIllusion::poggendorff};
  }

  std::vector<percept::FitRange> fitted() const override {
    return {{"gain", 0, 3}, {"tuning", 0, 30}, {"cross", 0, 1}};
  }

  bool keeps_reading(const std::string& parameter) const override {
    return general() && parameter != "reach" && parameter != "wavelength" && parameter != "sigma";
  }

  Reading read(const Trial& trial) const override {
    const auto effect = [condition = trial.condition, lines = trial.lines,
                         side = trial.colour.rows()](const percept::SeenLine& first,
                                                     const percept::SeenLine& second) {
      return percept::line_effect(condition, lines, {first.ends, second.ends}, side);
    };
    if (!general()) {
      const auto seen = with_model(
          [&](const auto& model) { return model.judge(trial.colour, trial.lines).lines; });
      return [size = effect(seen[0], seen[1])](const GeometricModel&) { return size; };
    }
    const Volume<float> energy =
        with_model([&](const auto& model) { return model.energy(trial.colour); });
    return [effect, contexts = percept::line_contexts(energy, trial.lines, general_.reach)](
               const GeometricModel& model) {
      const auto p = *static_cast<const Orientation&>(model).options().general;
      return effect(seen_line(contexts[0], p), seen_line(contexts[1], p));
    };
  }

 private:
  enum class Lift { gabor, cake };

  percept::OrientationOptions options() const {
    percept::OrientationOptions chosen = options_;
    chosen.pooling = gabor_.sigma;
    if (!general()) return chosen;
    chosen.general = general_;
    chosen.general->gain = std::exchange(chosen.gain, percept::OrientationOptions().gain);
    return chosen;
  }

  template <std::invocable<const percept::OrientationIllusion<>&> Use>
  std::invoke_result_t<Use, const percept::OrientationIllusion<>&> with_model(Use use) const {
    const percept::OrientationOptions chosen = options();
    const percept::GaborLift gabor(gabor_);
    if (lift_ == Lift::gabor) return use(percept::OrientationIllusion(gabor, chosen));
    return use(percept::OrientationIllusion(
        percept::CakeLift({.orientations = gabor_.orientations}), chosen));
  }

  Outcome see(const Input& input, const Context& context) const override {
    check();
    const percept::Pixel at = target_.empty() ? percept::Pixel{} : parse_pixel("--target", target_);
    percept::detail::require_within("the target's row", at.row, 0, input.grey.rows() - 1);
    percept::detail::require_within("the target's column", at.col, 0, input.grey.cols() - 1);
    std::vector<Segment> lines;
    for (const std::string& line : lines_) {
      const std::vector<double> ends = parse_numbers("--line", line, "R0,C0,R1,C1");
      lines.push_back({ends[0], ends[1], ends[2], ends[3]});
    }
    const auto seen = with_model([&](const auto& model) -> percept::JudgedLines<float> {
      if (lines.empty()) return {model(input.grey, context.progress), {}};
      return model.judge(colour_or_grey(input), lines, context.progress);
    });
    Outcome outcome = finish(seen, context);
    outcome.headline = {"target_displacement", "seen_lines", "line_tilts", "line_bows"};
    outcome.effect = [](const percept::Mask& /*pair*/) {
      return Notice{codes::no_brightness,
                    "there is no effect, since orientation moves contours and judges no "
                    "brightness; --line measures one"};
    };
    if (!target_.empty()) {
      outcome.results.emplace_back("target_displacement",
                                   std::vector<double>{seen.displacement.y(at.row, at.col),
                                                       seen.displacement.x(at.row, at.col)});
    }
    if (!lines.empty()) report_lines(seen.lines, outcome);
    if (general() && lines.empty())
      outcome.warnings.push_back(
          {codes::no_effect,
           "--preset general and its options have no effect without --line; this is the paper's "
           "displacement"});
    if (general() &&
        (lift_ != Lift::gabor || parameters.given("wavelength") || parameters.given("sigma")))
      outcome.warnings.push_back(
          {"other-filters",
           "--preset general was fitted with the default filters; percept fit refits it"});
    return outcome;
  }

  void report_lines(const std::vector<percept::SeenLine>& lines, Outcome& outcome) const {
    std::vector<double> ends, tilts, bows;
    for (const percept::SeenLine& line : lines) {
      if (line.support < 0.5)
        outcome.warnings.push_back(
            {"weak-line", concat("--line ", lines_[tilts.size()], " follows a contour for only ",
                                 Index(100 * line.support),
                                 "% of its length; each end is a row, then a column")});
      ends.insert(ends.end(), {line.ends.row0, line.ends.col0, line.ends.row1, line.ends.col1});
      tilts.push_back(line.tilt);
      bows.push_back(line.bow);
    }
    outcome.results.insert(outcome.results.end(),
                           {{"seen_lines", ends}, {"line_tilts", tilts}, {"line_bows", bows}});
  }

  percept::OrientationOptions options_;
  percept::GeneralOrientation general_;
  percept::GaborOptions gabor_;
  Lift lift_ = Lift::gabor;
  std::string target_;
  Texts lines_;
};

}  // namespace

Models geometry_models() {
  return {
      {"size", "Size illusions, as a deformation of space", maker<Size>()},
      {"orientation", "Orientation illusions, as a deformation of space", maker<Orientation>()}};
}

}  // namespace catalogue
