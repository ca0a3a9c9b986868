// percept score.
#include <percept/analysis/sweep.hpp>
#include <percept/io/report.hpp>
#include <percept/transforms/resize.hpp>

#include "catalogue/tasks/bench.hpp"
#include "catalogue/tasks/geometric.hpp"
#include "catalogue/tasks/series_plots.hpp"

namespace catalogue {
namespace {

class Scoring : public Bench {
 public:
  explicit Scoring(Host lender) : Bench(std::move(lender)) {
    parameters.add(
        "MODELS", models_,
        "Such as flodog or lhe3d:preset=general; by default appearance, edges, the general fields "
        "and the ODOG family. geometry, size and orientation take the geometric trials");
    declare(32, "all");
  }

  Findings perform(const Context& context) override {
    if (is_geometric(*this, models_)) return score_geometric(*this, models_, context);
    if (models_.empty())
      models_ = {"appearance", "edges", "lhe3d:preset=general", "lhe2d:preset=general", "flodog",
                 "lodog",      "odog"};
    for (const std::string& description : models_) model(description, battery_.ppd);
    load(Choice::all, Extent::whole, context.seed);
    for (const auto& trial : trials_)
      gallery_.push_back(
          {thumbnail(trial.name, trial.image.cast<double>(), true),
           thumbnail("target 1 grey, target 2 white", trial.mask.cast<double>() / 2, true)});
    for (const std::string& description : models_) {
      if (!trials_.empty()) run(description, context);
      measure(description, context);
    }
    record_trivial_rules();

    Findings found = findings();
    if (folder_.empty()) own_up(found);
    if (!output.empty()) save(found.tables, {{"index.html", page().html()}});
    return found;
  }

 private:
  void own_up(Findings& found) const {
    for (const bool on_people : {true, false}) {
      const auto of_kind = [&](const Trial& trial) { return trial.measured == on_people; };
      if (std::none_of(trials_.begin(), trials_.end(), of_kind)) continue;
      Texts flattered = models_;
      std::erase_if(flattered,
                    [&](const std::string& name) { return !make(name)->fitted_to(on_people); });
      note_fitted(found, on_people ? "measured" : "model-labelled", flattered);
    }
    Texts flattered = sizes_.experiments.empty() ? Texts() : models_;
    std::erase_if(flattered,
                  [&](const std::string& name) { return !make(name)->fitted_to_sizes(); });
    note_fitted(found, "sizes", flattered);
  }

  io::Report page() const {
    io::Report page("Brightness illusions: models against people");
    if (!shown_people_.rows.empty()) {
      page.heading("Measured on people")
          .text(
              "A direction is right if target 1 minus target 2 has the sign that people report, "
              "and a comparison if the model too sees more in the one figure than in the other. "
              "Each r is the correlation with the measured sizes of a series. The trivial rules "
              "look only at each target's immediate surround.");
      if (folder_.empty())
        page.text(
            "appearance and edges were fitted to these trials, so their rows flatter them; "
            "percept fit gives the cross-validated figures.");
      page.table(shown_people_);
      plots_.show(page);
    }
    sizes_.show(page);
    if (!shown_.rows.empty()) {
      page.heading(labelled_title())
          .text(
              "An illusion is right if the effect has the expected sign. A control is right if "
              "its effect is under a tenth of the model's usual one.");
      if (folder_.empty() && !trials_.back().measured)
        page.text(
            "These directions were recalled from the literature by a language model, and "
            "not checked against it. The general presets, edges and appearance were fitted to "
            "them.");
      page.table(shown_);
    }
    for (std::size_t i = 0; i < trials_.size(); ++i) {
      const Trial& trial = trials_[i];
      std::string text = concat(trial.measured ? "Measured: " : "Model-labelled: ",
                                trial.series.empty() ? to_string(kinds_[i]) : "a size",
                                "; expected ", trial.expected);
      if (!trial.exceeds.empty()) text += ", and more than in " + join(trial.exceeds, " or ");
      if (!trial.repeats.empty())
        text += concat("; the first of ", trial.repeats.size() + 1, " showings");
      page.heading(trial.name).text(text + ". " + trial.source).images(gallery_[i], 128);
    }
    return page;
  }

  static io::Panel thumbnail(const std::string& caption, const Image<double>& image,
                             bool luminance) {
    const Index step = (image.cols() + 255) / 256;
    const Image<double> shrunk =
        percept::resize(image, std::max<Index>(image.rows() / step, 1), image.cols() / step);
    return {caption, shrunk, luminance ? io::Range{} : io::full_range(shrunk)};
  }

  void run(const std::string& description, const Context& context) {
    Vector<double> effects = Vector<double>::Constant(std::ssize(trials_), NAN);
    std::vector<io::Panel> panels(trials_.size(), {"", Image<double>::Ones(1, 8)});
    const percept::SweepTable table = percept::sweep(
        {percept::SweepAxis::counting("trial", effects.size())},
        [&](const percept::SweepCell& cell) {
          const auto& trial = trials_[cell.position("trial")];
          const auto runner = model(description, trial.ppd_or(battery_.ppd));
          effects[cell.index()] = percept::predicted_effect(
              [&](const Image<float>& image) {
                Outcome seen = see(*runner, image, context);
                if (&image == &trial.image)
                  panels[cell.position("trial")] = thumbnail("", seen.percept, seen.luminance);
                return seen;
              },
              trial);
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
      host.warn({codes::failed_runs, concat(description, " failed on ", failed,
                                            " trials, which count as wrong: ", example)});
    }
    const Texts verdicts = record(description, effects, errors);
    plots_.add(description, effects, trials_);
    for (std::size_t i = 0; i < trials_.size(); ++i) {
      panels[i].caption =
          concat(description, ": ",
                 errors[i].empty() ? percept::strings::to_text(effects[Index(i)], 2) : errors[i],
                 verdicts[i].empty() ? "" : ", ", verdicts[i]);
      gallery_[i].push_back(std::move(panels[i]));
    }
  }

  void measure(const std::string& description, const Context& context) {
    std::size_t failed = 0;
    for (Index done = 0; const Experiment& experiment : sizes_.experiments) {
      percept::report(context.progress, {description, done++, std::ssize(sizes_.experiments)});
      try {
        sizes_.record(description, experiment, take_part(description, experiment, context));
      } catch (const percept::Cancelled&) {
        throw;
      } catch (const std::exception& error) {
        if (trials_.empty() && ++failed == sizes_.experiments.size()) throw;
        host.warn({codes::failed_runs, concat(description, " failed in the experiment '",
                                              experiment.name, "': ", error.what())});
      }
    }
  }

  Texts models_;
  SeriesPlots plots_;
  std::vector<std::vector<io::Panel>> gallery_;
};

}  // namespace

std::unique_ptr<Task> score_task(Host host) { return std::make_unique<Scoring>(std::move(host)); }

}  // namespace catalogue
