// percept fit.
#include <percept/analysis/fit.hpp>
#include <percept/stimuli/jitter.hpp>
#include <percept/stimuli/plain.hpp>

#include "catalogue/tasks/bench.hpp"
#include "catalogue/tasks/choice_fit.hpp"
#include "catalogue/tasks/geometric.hpp"
#include "catalogue/tasks/series_plots.hpp"

namespace catalogue {
namespace {

class Fitting : public Bench {
 public:
  explicit Fitting(Host lender) : Bench(std::move(lender)) {
    parameters
        .add("MODEL", description_,
             "appearance, edges or geometry; lhe2d, lhe3d, size or orientation, which then take "
             "the general preset; or any model, with --vary")
        .required = true;
    parameters.add("vary", vary_, "A parameter to fit; repeat for more", "NAME=LOW:HIGH");
    parameters.choice(
        "by", options_.target,
        {{"signs", percept::FitTarget::signs}, {"magnitudes", percept::FitTarget::magnitudes}},
        "Match the directions, or the measured sizes in a --folder");
    parameters.add("iterations", options_.iterations,
                   "Runs over the trials for each family left out");
    parameters.add("samples", options_.samples, "Random starts to try as well");
    parameters.add("resamples", options_.resamples, "Of the families, for intervals; 0 for none");
    parameters.add("jitter", jitter_,
                   "Fit to smaller, larger and fainter copies of the figures too");
    choices_.declare(parameters);
    declare(16, "all for appearance, measured for edges, and labelled for the others");
  }

  Findings perform(const Context& context) override {
    for (const Notice& warning : parameters.check()) host.warn(warning);
    if (!choices_.wanted() && is_geometric(*this, {description_}))
      return fit_geometric(*this, description_, varied(), context);
    const std::string name = description_.substr(0, description_.find(':'));
    const bool field = name == "lhe2d" || name == "lhe3d";
    if (field && !make(description_)->parameters.given("preset"))
      description_ = extended(description_, "preset=general");
    fitted_ = description_;
    const auto probe = make(description_);
    std::vector<percept::FitRange> ranges = unfixed(*probe, candidates(*probe));
    const auto later =
        unfixed(*probe, vary_.empty() ? probe->fitted_in_colour() : decltype(ranges)());

    if (choices_.wanted()) return fit_chosen(ranges, describer(ranges), context);

    const bool everything = probe->fitted_to_sizes();
    load(everything        ? Choice::all
         : name == "edges" ? Choice::measured
                           : Choice::labelled,
         everything ? Extent::brief : Extent::none, context.seed);
    warn_of_errors();
    if (jitter_ && trials_.empty())
      host.warn({codes::no_effect, "--jitter has no effect on matches and scales"});
    Trials trials = jitter_ ? variants() : trials_;
    if (everything && folder_.empty()) {
      for (Trial& law : percept::stimuli::plain_displays<float>(32, context.seed))
        trials.push_back(std::move(law));
    }
    // No grey image depends on the parameters of colour, so they have a cheaper fit of their own.
    Experiments first;
    Experiments second;
    const bool staged = !later.empty() && folder_.empty();
    for (const Experiment& experiment : sizes_.experiments)
      (staged && experiment.in_colour() ? second : first).push_back(experiment);
    if (!staged && std::ranges::any_of(first, &Experiment::in_colour))
      ranges.insert(ranges.end(), later.begin(), later.end());
    options_.seed = context.seed;
    percept::FitResult fit = search(ranges, trials, first, context);
    if (!second.empty()) {
      const percept::FitResult colour = search(later, {}, second, context);
      ranges.insert(ranges.end(), later.begin(), later.end());
      fit.values.insert(fit.values.end(), colour.values.begin(), colour.values.end());
      fit.intervals.insert(fit.intervals.end(), colour.intervals.begin(), colour.intervals.end());
      fit.runs += colour.runs;
    }

    record("cross-validated", fit.held_out.head(std::ssize(trials_)), {}, fit.judgements);
    record("fitted", fit.factor * fit.effects.head(std::ssize(trials_)));
    record_trivial_rules();
    io::Table values{{"parameter", "value", "low", "high", "interval_low", "interval_high"}};
    std::string summary;
    for (std::size_t i = 0; i < ranges.size(); ++i) {
      const auto text = [](double x) { return percept::strings::to_text(x, 4); };
      const bool known = !fit.intervals.empty();
      const std::string low = known ? text(fit.intervals[i].low) : "";
      const std::string high = known ? text(fit.intervals[i].high) : "";
      values.add(ranges[i].name, text(fit.values[i]), ranges[i].low, ranges[i].high, low, high);
      if (known) summary += concat("  ", ranges[i].name, ": ", low, " to ", high, "\n");
    }
    summary += share(fit.judgements);
    Findings found = findings();
    found.tables.emplace_back("parameters", values);
    io::Report page("A fit: " + fitted_);
    SeriesPlots plots;
    plots.add("fitted", fit.effects.head(std::ssize(trials_)), trials_);
    plots.add("cross-validated", fit.held_out.head(std::ssize(trials_)), trials_);
    for (const io::Table* const shown : {&shown_people_, &shown_}) {
      if (!shown->rows.empty()) page.table(*shown);
    }
    plots.show(page);
    sizes_.show(page);
    save(found.tables, {{"index.html", page.heading("Parameters").table(values).html()}});
    if (!trials_.empty())
      found.text +=
          concat("\nEffects are in the units of the expected ones: the fitted model's own, times ",
                 percept::strings::to_text(fit.factor, 4), "\n");
    if (!summary.empty())
      found.text += "\n90% intervals, by a bootstrap of the families\n" + summary;
    found.text += "\n" + fitted_ + "\n";
    found.results.insert(
        found.results.end(),
        {{"model", fitted_}, {"values", fit.values}, {"runs", fit.runs}, {"factor", fit.factor}});
    return found;
  }

 private:
  Findings fit_chosen(const std::vector<percept::FitRange>& ranges,
                      const std::function<std::string(const std::vector<double>&)>& describe,
                      const Context& context) {
    for (const std::string name : {"folder", "trials", "by", "jitter", "resamples", "noise-samples",
                                   "scale", "contrast", "margin"}) {
      if (parameters.given(name))
        throw percept::InvalidArgument("--" + name + " cannot go with --choices");
    }
    const auto probe = make(description_);
    if (!probe->judges_brightness())
      throw percept::InvalidArgument(description_ + " judges no brightness");
    check_output();
    const auto effect = [&](const std::string& description, const Chosen& shown) {
      const auto runner = model(description, shown.ppd > 0 ? shown.ppd : battery_.ppd);
      return percept::target_difference(see_input(*runner, shown.image, context).percept,
                                        shown.mask);
    };
    const ChoiceJob job{
        choices_.read(reader_, masks_, probe->colours(), host.warn),
        choices_.axis_label(),
        ranges,
        {.iterations = options_.iterations, .samples = options_.samples, .seed = context.seed},
        describe,
        effect};
    const Parameter* const ppd = probe->parameters.find("ppd");
    if (ppd != nullptr && !ppd->given() && (!ppd->has_effect || ppd->has_effect()) &&
        !parameters.given("ppd") &&
        std::any_of(job.stimuli.begin(), job.stimuli.end(),
                    [](const Chosen& shown) { return shown.ppd == 0; })) {
      host.warn({"assumed-ppd", concat("the images were taken to have ", battery_.ppd,
                                       " pixels a degree; give --ppd, or a column ppd")});
    }
    return fit_to_choices(*this, job, context);
  }

  /// From values for `ranges` to the model that has them.
  std::function<std::string(const std::vector<double>&)> describer(
      const std::vector<percept::FitRange>& ranges) const {
    return [ranges, fixed = fitted_](const std::vector<double>& values) {
      std::string text = fixed;
      for (std::size_t i = 0; i < values.size(); ++i)
        text = extended(text, ranges[i].name + "=" + percept::strings::to_text(values[i], 4));
      return text;
    };
  }

  /// Those of `wanted` that the user has not fixed.
  std::vector<percept::FitRange> unfixed(Model& probe,
                                         const std::vector<percept::FitRange>& wanted) const {
    std::vector<percept::FitRange> ranges;
    for (const percept::FitRange& range : wanted) {
      Parameter& parameter = find_parameter(probe, range.name);
      if (parameter.given() && vary_.empty()) continue;
      if (parameter.given())
        throw percept::InvalidArgument(range.name + " is given twice; fix it or vary it, once");
      if (parameter.type != "X")
        throw percept::InvalidArgument(
            range.name +
            " is not a real number, so it cannot be fitted; try its values with percept score");
      parameter.assigned = {"varied"};
      ranges.push_back(range);
    }
    return ranges;
  }

  /// Fits `ranges`, records the sizes, and adds the values to `fitted_`.
  percept::FitResult search(const std::vector<percept::FitRange>& ranges, const Trials& trials,
                            const Experiments& experiments, const Context& context) {
    const auto describe = describer(ranges);
    const auto effects = [&](const std::vector<double>& values) {
      const auto at = [&](double ppd) {
        return [&, runner = model(describe(values), ppd)](const Image<float>& image) {
          return see(*runner, image, context);
        };
      };
      Vector<double> all = percept::predicted_effects(at, trials, battery_.ppd);
      for (const Experiment& experiment : experiments) {
        const Vector<double> set = take_part(describe(values), experiment, context).values;
        all.conservativeResize(all.size() + set.size());
        all.tail(set.size()) = set;
      }
      return all;
    };
    percept::FitResult fit = percept::fit_experiments(ranges, effects, trials, experiments,
                                                      battery_.ppd, options_, context.progress);
    fitted_ = describe(fit.values);
    for (Index next = std::ssize(trials); const Experiment& experiment : experiments) {
      // The folds do not say which of their matches were found, so the whole fit's stand for them.
      const percept::Prediction set = take_part(fitted_, experiment, context);
      sizes_.record("cross-validated", experiment,
                    {fit.held_out.segment(next, set.values.size()), set.found});
      sizes_.record("fitted", experiment, set);
      next += set.values.size();
    }
    return fit;
  }

  void warn_of_errors() const {
    const auto given = std::count_if(trials_.begin(), trials_.end(),
                                     [](const Trial& trial) { return trial.sem > 0; });
    if (given == 0) return;
    if (options_.target != percept::FitTarget::magnitudes) {
      host.warn({codes::no_effect, "the column sem has no effect without --by magnitudes"});
    } else if (given < std::ssize(trials_)) {
      host.warn({"missing-sem", concat(std::ssize(trials_) - given, " of ", trials_.size(),
                                       " trials have no positive sem, and get the mean weight")});
    }
  }

  /// The trials, and after them their variants.
  Trials variants() const {
    Trials all = trials_;
    for (const auto& [scale, contrast] : {std::pair{0.7, 1.0}, {1.4, 1.0}, {1.0, 0.6}}) {
      for (Trial& trial : percept::stimuli::jittered(trials_, battery_.ppd, scale, contrast))
        all.push_back(std::move(trial));
    }
    return all;
  }

  /// Records the interval of the cross-validated share, and returns its line of the summary.
  std::string share(Judgements judgements) {
    const bool people = !measured(judgements).empty();
    std::erase_if(judgements, [&](const percept::Judgement& judgement) {
      return judgement.trial >= trials_.size() || trials_[judgement.trial].measured != people ||
             (!people && trials_[judgement.trial].expected == 0);
    });
    if (options_.resamples == 0 || judgements.empty()) return "";
    const auto [low, high] =
        percept::share_interval(judgements, trials_, options_.resamples, options_.seed);
    results_.emplace_back("share_interval", std::vector{low, high});
    return concat("  cross-validated share of the ", people ? "measured" : "model-labelled",
                  " judgements: ", std::round(100 * low), "% to ", std::round(100 * high), "%\n");
  }

  std::vector<percept::FitRange> candidates(const Model& subject) const {
    std::vector<percept::FitRange> ranges = vary_.empty() ? subject.fitted() : varied();
    if (ranges.empty() && !choices_.wanted())
      throw percept::InvalidArgument(
          "say which parameters of this model to fit, with --vary NAME=LOW:HIGH");
    return ranges;
  }

  std::vector<percept::FitRange> varied() const {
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
  std::string fitted_;  // That, with the values that have been fitted so far.
  Texts vary_;
  percept::FitOptions options_{.resamples = 200};
  bool jitter_ = false;
  ChoiceFiles choices_;
};

}  // namespace

std::unique_ptr<Task> fit_task(Host host) { return std::make_unique<Fitting>(std::move(host)); }

}  // namespace catalogue
