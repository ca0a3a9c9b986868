#include "catalogue/models/deforming.hpp"

namespace catalogue {
namespace {

using percept::GeometricIllusion;
using percept::Segment;
using percept::Volume;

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
    return percept::GeneralOrientation::fit_ranges();
  }

  bool keeps_reading(const std::string& parameter) const override {
    return general() && parameter != "reach" && parameter != "wavelength" && parameter != "sigma";
  }

  Reading read(const percept::GeometricTrial<float>& trial) const override {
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
    const std::vector<Segment> lines = parse_lines(lines_);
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
      doubt_line(lines_[tilts.size()], line.support, outcome);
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

Models orientation_models() {
  return {
      {"orientation", "Orientation illusions, as a deformation of space", maker<Orientation>()}};
}

}  // namespace catalogue
