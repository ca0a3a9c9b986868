// percept score and percept fit.
#include <percept/analysis/fit.hpp>
#include <percept/analysis/sweep.hpp>
#include <percept/io/report.hpp>
#include <percept/stimuli/battery.hpp>
#include <percept/transforms/resize.hpp>

#include "cli/files.hpp"
#include "cli/terminal.hpp"

namespace cli {
namespace {

namespace io = percept::io;
using percept::Vector;
using percept::detail::concat;
using Trials = std::vector<percept::Trial<float>>;

std::string fraction(const percept::Tally& tally) {
  return concat(tally.right, " of ", tally.total);
}

Outcome see(const Model& model, const Image<float>& image, const Context& context) {
  Outcome outcome = model.run(image, {context.seed});
  for (const std::string& warning : outcome.warnings) warn(warning);
  return outcome;
}

/// What score and fit share: the trials, and a table of records.
class Bench : public Command {
 protected:
  void declare(double ppd) {
    battery_.ppd = ppd;
    parameters.add("output", output_, "Folder for the results", "DIR").required = true;
    parameters.add("folder", folder_,
                   "Your own trials: a folder with trials.csv (image, mask, expected, family)",
                   "DIR");
    parameters.add("ppd", battery_.ppd, "Pixels per degree of the trials");
    parameters.add("scale", battery_.scale, "Factor on the battery's sizes");
    parameters.add("contrast", battery_.contrast, "Factor on its contrast");
    parameters.add("margin", battery_.margin, "Grey around its figures, in degrees");
    reader_.declare(parameters);
  }

  void load() {
    trials_ = folder_.empty() ? percept::stimuli::battery<float>(battery_) : read_folder();
    kinds_ = percept::trial_kinds(trials_, battery_.ppd);
    io::require_writable_folder(output_);
  }

  /// The model, told the trials' resolution unless its description says otherwise.
  std::unique_ptr<Model> model(const std::string& description) const {
    auto made = make_model(description);
    if (made->parameters.find("ppd") != nullptr && !made->parameters.given("ppd"))
      find_parameter(*made, "ppd").set(percept::detail::to_text(battery_.ppd));
    return made;
  }

  void record(const std::string& name, const Vector<double>& effects, const Texts& errors = {}) {
    const Vector<double> expected = percept::expected_effects(trials_);
    const percept::Score s = percept::score(effects, expected, kinds_);
    scores_.add(name, s.illusions.right, s.illusions.total, s.contrast.right, s.contrast.total,
                s.assimilation.right, s.assimilation.total, s.controls.right, s.controls.total,
                s.cosine);
    shown_.add(name, fraction(s.illusions), fraction(s.contrast), fraction(s.assimilation),
               fraction(s.controls), percept::detail::to_text(s.cosine, 2));
    results_.emplace_back(name, std::vector{double(s.illusions.right), double(s.illusions.total)});
    const auto right = percept::agreement(effects, expected);
    for (std::size_t i = 0; i < trials_.size(); ++i) {
      const auto& trial = trials_[i];
      effects_.add(name, trial.name, trial.family, to_string(kinds_[i]), trial.expected,
                   effects[Index(i)], right[Index(i)] ? "right" : "wrong",
                   errors.empty() ? "" : errors[i]);
    }
  }

  void record_trivial_rules() {
    Vector<double> surround(std::ssize(trials_));
    for (Index i = 0; const auto& trial : trials_)
      surround[i++] = percept::surround_difference(trial, battery_.ppd);
    record("always contrast", -surround);
    record("always assimilation", surround);
  }

  void save(std::vector<io::File> files) const {
    files.push_back({"scores.csv", io::encode_csv(scores_)});
    files.push_back({"effects.csv", io::encode_csv(effects_)});
    io::write_folder(output_, std::move(files));
    if (quiet) return;
    std::string text;
    const auto line = [&](const Texts& cells) {
      for (std::size_t i = 1; i < cells.size(); ++i)
        text += cells[i] + std::string(14 - std::min<std::size_t>(cells[i].size(), 13), ' ');
      text += cells[0] + "\n";
    };
    line(shown_.columns);
    for (const Texts& row : shown_.rows) line(row);
    print(text);
  }

  std::string output_;
  std::string folder_;
  percept::BatteryOptions battery_;
  Trials trials_;
  std::vector<percept::TrialKind> kinds_;
  io::Table shown_{{"model", "illusions", "contrast", "assimilation", "controls", "cosine"}};
  io::Table effects_{
      {"model", "trial", "family", "kind", "expected", "effect", "verdict", "error"}};
  Results results_;

 private:
  static double expectation(const std::string& cell) {
    const std::string word = percept::detail::lower_case(std::string(percept::detail::trim(cell)));
    if (word == "brighter" || word == "lighter" || word == "+") return 1;
    if (word == "darker" || word == "-") return -1;
    if (word == "same" || word == "none") return 0;
    const auto number = percept::detail::cell_number(word);
    if (number && std::isfinite(*number)) return *number;
    throw io::FormatError("expected is '" + cell +
                          "'; it must be a number, or brighter, darker or same");
  }

  Trials read_folder() const {
    for (const std::string name : {"scale", "contrast", "margin"}) {
      if (parameters.given(name))
        throw percept::InvalidArgument("--" + name + " changes the battery, not a --folder");
    }
    const io::Path folder = folder_;
    return io::decode_file(folder / "trials.csv", [&](std::string_view bytes) {
      const io::Table table = io::decode_table(bytes, "image");
      Trials trials;
      for (const Texts& row : table.rows) {
        const auto cell = [&](const std::string& column, bool needed) -> std::string {
          const auto at = table.find(column);
          const std::string_view text = at ? percept::detail::trim(row[*at]) : "";
          if (needed && text.empty())
            throw io::FormatError(
                concat("trial ", trials.size() + 1, " has nothing under '", column, "'"));
          return std::string(text);
        };
        const std::string name = cell("image", true);
        const std::string mask = cell("mask", true);
        const std::string family = cell("family", false);
        const double expected = expectation(cell("expected", true));
        const auto locate = [&](const std::string& file) {
          return (folder / percept::detail::replace_all(file, "\\", "/")).string();
        };
        trials.push_back({{reader_.read<float>(locate(name)), read_targets(locate(mask))},
                          name,
                          family.empty() ? name : family,
                          expected,
                          cell("source", false)});
        percept::detail::require_same_size(mask, trials.back().mask, trials.back().image);
      }
      if (trials.empty()) throw io::FormatError("it lists no trials");
      return trials;
    });
  }

  ImageReader reader_;
  io::Table scores_{{"model", "illusions_right", "illusions", "contrast_right", "contrast",
                     "assimilation_right", "assimilation", "controls_right", "controls", "cosine"}};
};

class ScoreCommand : public Bench {
 public:
  ScoreCommand() {
    parameters.add("MODELS", models_,
                   "Such as flodog or lhe3d:preset=general; by default the general fields and the "
                   "ODOG family");
    declare(32);
  }

  Results execute(const Context& context) override {
    if (models_.empty())
      models_ = {"lhe3d:preset=general", "lhe2d:preset=general", "flodog", "lodog", "odog"};
    for (const std::string& description : models_) model(description);
    load();
    for (const auto& trial : trials_)
      gallery_.push_back(
          {thumbnail(trial.name, trial.image.cast<double>(), true),
           thumbnail("target 1 grey, target 2 white", trial.mask.cast<double>() / 2, true)});
    for (const std::string& description : models_) run(description, context);
    record_trivial_rules();

    io::Report page("Brightness illusions: models against people");
    page.text(
        "An illusion is right if target 1 minus target 2 has the sign that people report. A "
        "control is right if its effect is under a tenth of the model's usual one. "
        "The two trivial rules look only at each target's immediate surround.");
    if (folder_.empty())
      page.text(
          "The directions are model-labelled: recalled from the literature, not checked against "
          "it. The general presets were fitted to this battery, so their rows flatter them; "
          "percept fit gives the cross-validated figure.");
    page.table(shown_);
    for (std::size_t i = 0; i < trials_.size(); ++i) {
      page.heading(trials_[i].name)
          .text(concat(to_string(kinds_[i]), "; expected ", trials_[i].expected, ". ",
                       trials_[i].source))
          .images(gallery_[i], 148);
    }
    save({{"index.html", page.html()}});
    return results_;
  }

 private:
  static io::Panel thumbnail(const std::string& caption, const Image<double>& image,
                             bool luminance) {
    const Index step = (image.cols() + 295) / 296;
    const Image<double> small =
        percept::resize(image, std::max<Index>(image.rows() / step, 1), image.cols() / step);
    return {caption, small, luminance ? io::Range{} : io::full_range(small)};
  }

  void run(const std::string& description, const Context& context) {
    const auto runner = model(description);
    Vector<double> effects = Vector<double>::Constant(std::ssize(trials_), NAN);
    std::vector<io::Panel> panels(trials_.size(), {"", Image<double>::Ones(1, 8)});
    const percept::SweepTable table = percept::sweep(
        {percept::SweepAxis::counting("trial", effects.size())},
        [&](const percept::SweepCell& cell) {
          const auto& trial = trials_[cell.position("trial")];
          const Outcome seen = see(*runner, trial.image, context);
          effects[cell.index()] = percept::predicted_effect(seen.percept, trial.mask);
          panels[cell.position("trial")] = thumbnail("", seen.percept, seen.luminance);
          return percept::Measures{};
        },
        {},
        [&](const percept::Status& s) {
          return !context.progress || context.progress({description, s.done, s.total});
        });
    Texts errors;
    for (const auto& [cell, row] : table.rows) errors.push_back(row.error);
    if (const Index failed = effects.array().isNaN().count(); failed > 0) {
      const std::string& example = *std::max_element(errors.begin(), errors.end());
      if (failed == effects.size()) throw std::runtime_error(description + ": " + example);
      warn(concat(description, " failed on ", failed, " trials, which count as wrong: ", example));
    }
    record(description, effects, errors);
    for (std::size_t i = 0; i < trials_.size(); ++i) {
      const std::string& verdict = effects_.rows[effects_.rows.size() - trials_.size() + i][6];
      panels[i].caption =
          concat(description, ": ",
                 errors[i].empty() ? percept::detail::to_text(effects[Index(i)], 2) : errors[i],
                 ", ", verdict);
      gallery_[i].push_back(std::move(panels[i]));
    }
  }

  Texts models_;
  std::vector<std::vector<io::Panel>> gallery_;
};

class FitCommand : public Bench {
 public:
  FitCommand() {
    parameters
        .add("MODEL", description_,
             "lhe2d or lhe3d, which then take the general preset; or any model, with --vary")
        .required = true;
    parameters.add("vary", vary_, "A parameter to fit; repeat for more", "NAME=LOW:HIGH");
    parameters.choice(
        "by", options_.target,
        {{"signs", percept::FitTarget::signs}, {"magnitudes", percept::FitTarget::magnitudes}},
        "Match the directions, or the measured sizes in a --folder");
    parameters.add("iterations", options_.iterations,
                   "Runs over the trials for each family left out");
    parameters.add("samples", options_.samples, "Random starts to try as well");
    declare(16);
  }

  Results execute(const Context& context) override {
    const std::string name = description_.substr(0, description_.find(':'));
    const bool field = name == "lhe2d" || name == "lhe3d";
    if (field && !make_model(description_)->parameters.given("preset"))
      description_ = extended(description_, "preset=general");
    std::vector<percept::FitRange> ranges;
    const auto probe = make_model(description_);
    for (const percept::FitRange& range : candidates(field)) {
      Parameter& parameter = find_parameter(*probe, range.name);
      if (parameter.given && vary_.empty()) continue;  // The user has fixed it.
      if (parameter.given)
        throw percept::InvalidArgument(range.name + " is given twice; fix it or vary it, once");
      if (parameter.type != "X")
        throw percept::InvalidArgument(
            range.name +
            " is not a real number, so it cannot be fitted; try its values with percept score");
      parameter.given = true;
      ranges.push_back(range);
    }
    const auto describe = [&](const std::vector<double>& values) {
      std::string text = description_;
      for (std::size_t i = 0; i < values.size(); ++i)
        text = extended(text, ranges[i].name + "=" + percept::detail::to_text(values[i], 4));
      return text;
    };

    load();
    options_.seed = context.seed;
    const percept::FitResult fit = percept::fit(
        ranges,
        [&](const std::vector<double>& values) {
          const auto runner = model(describe(values));
          return percept::predicted_effects(
              [&](const Image<float>& image) { return see(*runner, image, context); }, trials_);
        },
        trials_, battery_.ppd, options_, context.progress);

    record("cross-validated", fit.held_out);
    record("fitted", fit.effects);
    record_trivial_rules();
    io::Table values{{"parameter", "value", "low", "high"}};
    for (std::size_t i = 0; i < ranges.size(); ++i)
      values.add(ranges[i].name, percept::detail::to_text(fit.values[i], 4), ranges[i].low,
                 ranges[i].high);
    save({{"parameters.csv", io::encode_csv(values)}});
    if (!quiet) print("\n" + describe(fit.values) + "\n");
    results_.insert(results_.end(),
                    {{"model", describe(fit.values)}, {"values", fit.values}, {"runs", fit.runs}});
    return results_;
  }

 private:
  static std::string extended(const std::string& description, const std::string& setting) {
    return description + (description.find(':') == std::string::npos ? ":" : ",") + setting;
  }

  std::vector<percept::FitRange> candidates(bool field) const {
    // These starts are round numbers, not the shipped fit, which has seen every family.
    if (vary_.empty() && field)
      return {{"mean-width", 0.03125, 2, 0.25},
              {"weight1", -2, 4, 1},
              {"weight2", -2, 4, 1},
              {"weight3", -2, 4, 1}};
    if (vary_.empty())
      throw percept::InvalidArgument(
          "say which parameters of this model to fit, with --vary NAME=LOW:HIGH");
    std::vector<percept::FitRange> list;
    for (const std::string& text : vary_) {
      const Texts parts = split(text, '=');
      if (parts.size() != 2 || split(parts[1], ':').size() != 2)
        throw percept::InvalidArgument("--vary is '" + text +
                                       "'; it must be of the form NAME=LOW:HIGH");
      const std::vector<double> ends =
          parse_numbers("--vary", join(split(parts[1], ':'), ","), "LOW,HIGH");
      list.push_back({parts[0], ends[0], ends[1]});
    }
    return list;
  }

  std::string description_;
  Texts vary_;
  percept::FitOptions options_;
};

}  // namespace

std::unique_ptr<Command> score_command() { return std::make_unique<ScoreCommand>(); }
std::unique_ptr<Command> fit_command() { return std::make_unique<FitCommand>(); }

}  // namespace cli
