// What percept score and percept fit share.
#pragma once

#include <percept/analysis/score.hpp>
#include <percept/io/detail/records.hpp>
#include <percept/io/table.hpp>
#include <percept/stimuli/battery.hpp>

#include "cli/files.hpp"
#include "cli/terminal.hpp"

namespace cli {

namespace io = percept::io;
using percept::Vector;
using Trials = std::vector<percept::Trial<float>>;

inline std::string fraction(const percept::Tally& tally) {
  return concat(tally.right, " of ", tally.total);
}

inline Outcome see(const Model& model, const Image<float>& image, const Context& context) {
  Outcome outcome = model.run({image}, {context.seed});
  for (const std::string& warning : outcome.warnings) warn(warning);
  return outcome;
}

/// The trials, and a table of records.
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
    masks_.declare(parameters);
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
      find_parameter(*made, "ppd").set(percept::strings::to_text(battery_.ppd));
    return made;
  }

  void record(const std::string& name, const Vector<double>& effects, const Texts& errors = {}) {
    const Vector<double> expected = percept::expected_effects(trials_);
    const percept::Score s = percept::score(effects, expected, kinds_);
    scores_.add(name, s.illusions.right, s.illusions.total, s.contrast.right, s.contrast.total,
                s.assimilation.right, s.assimilation.total, s.controls.right, s.controls.total,
                s.cosine);
    shown_.add(name, fraction(s.illusions), fraction(s.contrast), fraction(s.assimilation),
               fraction(s.controls), percept::strings::to_text(s.cosine, 2));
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
        trials.push_back({{reader_.read<float>(locate(name)),
                           masks_.read(locate(mask), cell("compare", false)).pair()},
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

  ImageReader reader_{warn};
  MaskReader masks_{warn};
  io::Table scores_{{"model", "illusions_right", "illusions", "contrast_right", "contrast",
                     "assimilation_right", "assimilation", "controls_right", "controls", "cosine"}};
};

}  // namespace cli
