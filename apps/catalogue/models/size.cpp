#include "catalogue/models/deforming.hpp"

namespace catalogue {
namespace {

using percept::GeometricIllusion;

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
    return percept::GeneralSize::fit_ranges();
  }

  bool keeps_reading(const std::string& parameter) const override {
    return parameter == "gain" ||
           (general() && parameter != "threshold" && parameter != "smoothing");
  }

  Reading read(const percept::GeometricTrial<float>& trial) const override {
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

}  // namespace

Models size_models() {
  return {{"size", "Size illusions, as a deformation of space", maker<Size>()}};
}

}  // namespace catalogue
