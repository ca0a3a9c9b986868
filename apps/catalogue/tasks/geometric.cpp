#include "catalogue/tasks/geometric.hpp"

#include <map>
#include <percept/io/report.hpp>

#include "catalogue/geometric.hpp"

namespace catalogue {
namespace {

namespace io = percept::io;
using percept::GeometricCondition;
using percept::GeometricIllusion;
using percept::InvalidArgument;
using percept::Vector;
using percept::strings::to_text;
using Conditions = std::vector<GeometricCondition>;
using Readings = std::vector<GeometricModel::Reading>;

std::unique_ptr<GeometricModel> make(const std::string& description) {
  std::unique_ptr<GeometricModel> model(
      static_cast<GeometricModel*>(make_model(description).release()));
  model->parameters.check();
  for (const std::string name : {"target", "line", "displacement"}) {
    if (model->parameters.given(name))
      throw InvalidArgument(
          concat(description, ": leave out ", name, ", which is for percept run"));
  }
  return model;
}

/// Whether its defaults were fitted to people.
bool is_general(const GeometricModel& model) {
  const Parameter* const preset = model.parameters.find("preset");
  return preset == nullptr || std::get<std::string>(preset->get()) == "general";
}

bool has_ponzo(const GeometricModel& model) {
  const std::vector<GeometricIllusion> all = model.illusions();
  return std::count(all.begin(), all.end(), GeometricIllusion::ponzo) > 0;
}

const char* unit_of(GeometricIllusion illusion) {
  using enum GeometricIllusion;
  if (is_of_size(illusion)) return "area";
  if (illusion == zollner || illusion == rod_and_frame) return "degrees";
  return illusion == poggendorff ? "halves of the side" : "length";
}

Conditions conditions_of(const std::vector<GeometricIllusion>& illusions) {
  Conditions some = percept::stimuli::whole_illusion_game();
  std::erase_if(some, [&](const GeometricCondition& condition) {
    return std::count(illusions.begin(), illusions.end(), condition.illusion) == 0;
  });
  return some;
}

Vector<double> effects_of(const Readings& readings, const GeometricModel& model) {
  Vector<double> effects(std::ssize(readings));
  for (Index i = 0; const auto& reading : readings) effects[i++] = reading(model);
  return effects;
}

/// The trials, and the tables and plots of those who took them.
class Ledger {
 public:
  explicit Ledger(const Task& task) : task_(task) {
    const Texts taken{"MODEL", "MODELS", "output", "trials", "scale", "vary", "iterations"};
    for (const Parameter& parameter : task.parameters.all()) {
      if (parameter.given() && std::count(taken.begin(), taken.end(), parameter.name) == 0)
        throw InvalidArgument(parameter.flag() + " is for brightness trials, not geometric ones");
    }
    const double scale = as_number(task.parameters.find("scale")->get()).value_or(1);
    percept::detail::require_within("--scale", scale, 0.25, 4);
    drawing_.size = std::lround(double(drawing_.size) * scale);
    task.check_output();
  }

  Readings read(const GeometricModel& model, const Conditions& conditions,
                const percept::Progress& progress) const {
    for (const Notice& warning : model.parameters.check()) task_.host.warn(warning);
    Readings readings;
    for (const GeometricCondition& condition : conditions) {
      percept::report(progress, {"trials", std::ssize(readings), std::ssize(conditions)});
      try {
        readings.push_back(
            model.read(percept::stimuli::geometric_trial<float>(condition, drawing_)));
      } catch (const InvalidArgument& error) {
        if (percept::notice_of(error).code != codes::no_target) throw;
        throw InvalidArgument(concat(model.entry_name, " finds no target in the ",
                                     to_string(condition.illusion), " figure at ", drawing_.size,
                                     " pixels; raise --scale"));
      }
    }
    return readings;
  }

  void record(const std::string& name, const Conditions& conditions,
              const Vector<double>& effects) {
    std::vector<GeometricIllusion> seen;
    for (Index i = 0; const GeometricCondition& condition : conditions) {
      const std::string family(to_string(condition.illusion));
      const double effect = effects[i++];
      effects_.add(name, concat(family, "-", condition.strength), family, condition.strength,
                   condition.expected, condition.error, effect,
                   effect * condition.expected > 0 ? "right" : "wrong");
      auto& series = plot(condition.illusion).series;
      if (seen.empty() || seen.back() != condition.illusion) {
        seen.push_back(condition.illusion);
        series.push_back({name, {}, {}});
      }
      series.back().x.push_back(condition.strength);
      series.back().y.push_back(effect);
    }
    const auto add = [&](const std::string& family, const std::vector<GeometricIllusion>& of) {
      const percept::GeometricScore score = percept::geometric_score(conditions, effects, of);
      const auto& [signs, rms, null_rms, share] = score;
      scores_.add(name, family, signs.right, signs.total, rms, null_rms, share, score.explained());
      shown_.add(family, concat(signs.right, " of ", signs.total), to_text(rms, 3),
                 to_text(null_rms, 3), to_text(share, 2), to_text(score.explained(), 2), name);
      results.emplace_back(concat(name, " rms ", family), rms);
      results.emplace_back(concat(name, " explained ", family), score.explained());
    };
    const auto signs = percept::geometric_score(conditions, effects, seen).signs;
    results.emplace_back(name, std::vector{double(signs.right), double(signs.total)});
    for (const GeometricIllusion illusion : seen) add(std::string(to_string(illusion)), {illusion});
    if (seen.size() > 1 && std::all_of(seen.begin(), seen.end(), percept::is_of_size))
      add("size", seen);
  }

  /// What the model says of the Ponzo figures, for which we have no sizes.
  void predict_ponzo(const std::string& name, const GeometricModel& model,
                     const percept::Progress& progress) {
    const Conditions conditions = percept::stimuli::ponzo_conditions();
    const Vector<double> effects = effects_of(read(model, conditions, progress), model);
    io::Series series{name, {}, io::to_vector(effects)};
    for (Index i = 0; const GeometricCondition& condition : conditions) {
      const double effect = effects[i++];
      series.x.push_back(condition.strength);
      effects_.add(name, concat("ponzo-", condition.strength), "ponzo", condition.strength, "", "",
                   effect, effect > 0 ? "right" : "wrong");
    }
    shown_.add("ponzo", concat((effects.array() > 0).count(), " of ", effects.size()), "-", "-",
               "-", "-", name);
    results.emplace_back(name + " predicts ponzo", series.y);
    plot(GeometricIllusion::ponzo).series.push_back(std::move(series));
  }

  Findings save(const std::string& note, Tables tables = {}) const {
    io::Report page("Geometric illusions: models against people");
    page.text(
            "The observers are the 250 of Makowski, Te, Kirk, Ngoi & Chen. The sizes are our "
            "reduction of their error rates. The share is the slope of predicted on measured size. "
            "What is explained is 1 less the RMS error over that of predicting no illusion.")
        .text(note)
        .table(shown_);
    for (const auto& [illusion, plot] : plots_)
      page.heading(plot.title).images(stimuli_of(illusion), 144).plot(plot);
    tables.insert(tables.end(), {{"scores", scores_}, {"effects", effects_}});
    task_.save(tables, {{"index.html", page.html()}});
    std::string text;
    const auto line = [&](const Texts& cells) {
      for (std::size_t i = 0; i + 1 < cells.size(); ++i) {
        const std::size_t width = i == 0 ? 21 : 14;
        text += cells[i] + std::string(width - std::min(cells[i].size(), width - 1), ' ');
      }
      text += cells.back() + "\n";
    };
    line(shown_.columns);
    for (const Texts& row : shown_.rows) line(row);
    return {results, tables, text};
  }

  Results results;

 private:
  static std::vector<io::Panel> stimuli_of(GeometricIllusion illusion) {
    std::vector<io::Panel> panels;
    for (const GeometricCondition& condition : illusion == GeometricIllusion::ponzo
                                                   ? percept::stimuli::ponzo_conditions()
                                                   : conditions_of({illusion})) {
      const auto trial = percept::stimuli::geometric_trial<float>(
          condition, {.size = 216, .target = {0.3, 0.3, 0.3}});
      panels.emplace_back(concat("strength ", condition.strength), trial.colour.plane(0));
    }
    return panels;
  }

  io::Plot& plot(GeometricIllusion illusion) {
    if (plots_.contains(illusion)) return plots_[illusion];
    io::Series people{"people", {}, {}, io::Mark::dots};
    for (const GeometricCondition& condition : conditions_of({illusion})) {
      people.x.push_back(condition.strength);
      people.y.push_back(condition.expected);
      people.error.push_back(condition.error);
    }
    plots_[illusion] = {std::string(to_string(illusion)), "strength", unit_of(illusion)};
    if (!people.x.empty()) plots_[illusion].series.push_back(people);
    return plots_[illusion];
  }

  const Task& task_;
  percept::GeometricTrialOptions drawing_;
  std::map<GeometricIllusion, io::Plot> plots_;
  io::Table shown_{
      {"illusion", "signs", "RMS error", "if none seen", "share", "explained", "model"}};
  io::Table scores_{
      {"model", "family", "right", "trials", "rms", "null_rms", "share", "explained"}};
  io::Table effects_{
      {"model", "trial", "family", "strength", "expected", "se", "effect", "verdict"}};
};

/// `asked`, or else those of the preset that the description leaves free.
std::vector<percept::FitRange> ranges_for(const std::string& description,
                                          std::vector<percept::FitRange> asked) {
  const auto probe = make(description);
  if (asked.empty()) {
    if (!is_general(*probe))
      throw InvalidArgument(
          "say which parameters of this preset to fit, with --vary NAME=LOW:HIGH");
    asked = probe->fitted();
    std::erase_if(asked, [&](const auto& range) { return probe->parameters.given(range.name); });
  }
  for (const percept::FitRange& range : asked) {
    Parameter& parameter = find_parameter(*probe, range.name);
    if (parameter.given())
      throw InvalidArgument(range.name + " is given twice; fix it or vary it, once");
    if (parameter.type != "X")
      throw InvalidArgument(range.name + " is not a real number, so it cannot be fitted");
    parameter.assigned = {"varied"};
  }
  return asked;
}

}  // namespace

bool is_geometric(const Task& task, const Texts& models) {
  const bool labelled = task.parameters.given("trials") &&
                        std::get<std::string>(task.parameters.find("trials")->get()) != "measured";
  return !models.empty() && !task.parameters.given("folder") && !labelled &&
         std::all_of(models.begin(), models.end(), [&](const std::string& description) {
           return dynamic_cast<GeometricModel*>(task.make(description).get()) != nullptr;
         });
}

Findings score_geometric(const Task& task, const Texts& models, const Context& context) {
  Ledger ledger(task);
  for (const std::string& description : models) make(description);
  Texts flattered;
  for (const std::string& description : models) {
    const auto model = make(description);
    if (is_general(*model)) flattered.push_back(description);
    const Conditions conditions = conditions_of(model->illusions());
    ledger.record(description, conditions,
                  effects_of(ledger.read(*model, conditions, context.progress), *model));
    if (has_ponzo(*model)) ledger.predict_ponzo(description, *model, context.progress);
  }
  Findings found = ledger.save(
      "The geometry model was fitted to all but the Ponzo trials, and the general presets to all "
      "but the Poggendorff trials, so their rows flatter them; percept fit gives the "
      "cross-validated figure.");
  note_fitted(found, "geometric", flattered);
  return found;
}

Findings fit_geometric(const Task& task, std::string model,
                       const std::vector<percept::FitRange>& asked, const Context& context) {
  Ledger ledger(task);
  const auto named = make_model(model);
  const bool has_presets = named->parameters.find("preset") != nullptr;
  if (has_presets && !named->parameters.given("preset")) model = extended(model, "preset=general");
  const std::vector<percept::FitRange> ranges = ranges_for(model, asked);
  const auto describe = [&](const std::vector<double>& values, int digits) {
    std::string text = model;
    for (std::size_t i = 0; i < values.size(); ++i)
      text = extended(text, ranges[i].name + "=" + to_text(values[i], digits));
    return text;
  };

  // A preset is fitted in one unit. Poggendorff's sizes have another, so they stay out and test it.
  const auto reader = make(model);
  std::vector<GeometricIllusion> illusions = reader->illusions();
  const bool spare = has_presets && std::erase(illusions, GeometricIllusion::poggendorff) > 0;
  const Conditions conditions = conditions_of(illusions);
  const bool once = std::all_of(ranges.begin(), ranges.end(), [&](const auto& range) {
    return reader->keeps_reading(range.name);
  });
  const Readings kept = once ? ledger.read(*reader, conditions, context.progress) : Readings();
  const Index iterations = task.parameters.given("iterations")
                               ? Index(*as_number(task.parameters.find("iterations")->get()))
                               : 50;
  const auto search = has_presets ? percept::fit_geometric : percept::fit_across_illusions;
  const percept::GeometricFit fit = search(
      ranges,
      [&](const std::vector<double>& values) {
        const auto tried = make(describe(values, 17));
        return effects_of(once ? kept : ledger.read(*tried, conditions, {}), *tried);
      },
      conditions, iterations, context.progress);
  if (!fit.converged)
    task.host.warn({"not-converged", "the search had not settled; raise --iterations"});

  ledger.record("cross-validated", conditions, fit.held_out);
  if (fit.transferred.size() > 0)
    ledger.record(has_presets ? "fitted to the other" : "fitted to the others", conditions,
                  fit.transferred);
  ledger.record("fitted", conditions, fit.effects);
  const std::string found = describe(fit.values, 4);
  if (spare) {
    const Conditions others = conditions_of({GeometricIllusion::poggendorff});
    const auto best = make(found);
    ledger.record("unfitted", others,
                  effects_of(ledger.read(*best, others, context.progress), *best));
  }
  if (has_ponzo(*reader)) ledger.predict_ponzo("unfitted", *make(found), context.progress);
  io::Table values{{"parameter", "value", "low", "high"}};
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    values.add(ranges[i].name, to_text(fit.values[i], 4), ranges[i].low, ranges[i].high);
    if (fit.values[i] <= ranges[i].low || fit.values[i] >= ranges[i].high)
      task.host.warn({"end-of-range", ranges[i].name + " ended at an end of its range"});
  }
  ledger.results.insert(
      ledger.results.end(),
      {{"model", found}, {"values", fit.values}, {"runs", fit.runs}, {"converged", fit.converged}});
  Findings findings =
      ledger.save("Cross-validation leaves out one condition at a time. The fit is " + found,
                  {{"parameters", values}});
  findings.text += "\n" + found + "\n";
  return findings;
}

}  // namespace catalogue
