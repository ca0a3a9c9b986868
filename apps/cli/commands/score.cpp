// percept score.
#include <percept/analysis/sweep.hpp>
#include <percept/io/report.hpp>
#include <percept/transforms/resize.hpp>

#include "cli/commands/bench.hpp"

namespace cli {
namespace {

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
                 errors[i].empty() ? percept::strings::to_text(effects[Index(i)], 2) : errors[i],
                 ", ", verdict);
      gallery_[i].push_back(std::move(panels[i]));
    }
  }

  Texts models_;
  std::vector<std::vector<io::Panel>> gallery_;
};

}  // namespace

std::unique_ptr<Command> score_command() { return std::make_unique<ScoreCommand>(); }

}  // namespace cli
