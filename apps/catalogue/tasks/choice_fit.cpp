#include "catalogue/tasks/choice_fit.hpp"

#include <map>
#include <percept/io/report.hpp>

namespace catalogue {
namespace {

double trials_of(const percept::Choices& made) { return double(made.first + made.second); }
double share_of(const percept::Choices& made) { return double(made.first) / trials_of(made); }

/// People's shares with their standard errors, and the model's; a plot for each family.
std::vector<percept::io::Plot> choice_plots(const ChoiceJob& job, const percept::ChoiceFit& fit) {
  std::map<std::string, std::multimap<double, Index>> families;
  for (Index s = 0; const Chosen& stimulus : job.stimuli)
    families[stimulus.family].emplace(stimulus.x, s++);
  std::vector<percept::io::Plot> plots;
  for (const auto& [family, members] : families) {
    percept::io::Series people{
        "people, with their standard errors", {}, {}, percept::io::Mark::dots};
    percept::io::Series fitted{"fitted", {}, {}};
    percept::io::Series held_out{"cross-validated", {}, {}, percept::io::Mark::dashed};
    for (const auto& [x, s] : members) {
      const percept::Choices& made = job.stimuli[std::size_t(s)].choices;
      // With half a choice added to each side, so that a unanimous share has an error too.
      const double share = (double(made.first) + 0.5) / (trials_of(made) + 1);
      people.x.push_back(x);
      people.y.push_back(share_of(made));
      people.error.push_back(std::sqrt(share * (1 - share) / trials_of(made)));
      fitted.y.push_back(fit.fitted[s]);
      if (fit.held_out.size() > 0) held_out.y.push_back(fit.held_out[s]);
    }
    fitted.x = held_out.x = people.x;
    plots.push_back({family.empty() ? "Choices" : family,
                     job.axis_label,
                     "share choosing target 1",
                     {people, fitted}});
    if (!held_out.y.empty()) plots.back().series.push_back(held_out);
  }
  return plots;
}

}  // namespace

Findings fit_to_choices(const Task& task, const ChoiceJob& job, const Context& context) {
  const auto short_text = [](double x) { return percept::strings::to_text(x, 4); };
  std::vector<percept::Choices> choices;
  percept::Vector<double> shares(std::ssize(job.stimuli));
  Index trials = 0;
  for (const Chosen& stimulus : job.stimuli) {
    shares[std::ssize(choices)] = share_of(stimulus.choices);
    choices.push_back(stimulus.choices);
    trials += stimulus.choices.first + stimulus.choices.second;
  }
  const auto effects = [&](const std::vector<double>& values) {
    percept::Vector<double> found(shares.size());
    const std::string description = job.describe(values);
    percept::parallel_for(found.size(), [&](Index s) {
      found[s] = job.effect(description, job.stimuli[std::size_t(s)]);
    });
    return found;
  };
  const percept::ChoiceFit fit =
      percept::fit_choices(job.ranges, effects, choices, job.options, context.progress);

  Findings found{.text = concat(trials, " choices on ", choices.size(),
                                " stimuli. The log likelihood, where higher is better:\n")};
  percept::io::Table scores{{"model", "log_likelihood", "trials"}};
  const auto score = [&](const std::string& name, const percept::Vector<double>& chances) {
    const double value = percept::log_likelihood(chances, choices);
    scores.add(name, value, trials);
    found.results.emplace_back("log_likelihood: " + name, value);
    found.text += concat("  ", percept::strings::to_text(value, 6), "  ", name, "\n");
    return value;
  };
  if (fit.held_out.size() > 0) score("cross-validated", fit.held_out);
  const double fitted = score("fitted", fit.fitted);
  const double guessing = score("guessing", percept::Vector<double>::Constant(shares.size(), 0.5));
  score("each stimulus's own share", shares);
  if (fitted < guessing + 2) {
    task.host.warn({"no-better-than-guessing",
                    "the model predicts these choices no better than guessing; if observers chose "
                    "the darker target, swap --keys"});
  }

  percept::io::Table values{
      {"parameter", "value", "low", "high", "interval_low", "interval_high", "standard_error"}};
  found.text +=
      concat("\nThe noise is ", short_text(fit.observer.noise),
             " in the model's units, and the lapse rate ", short_text(fit.observer.lapse), "\n");
  if (!job.ranges.empty()) found.text += "\n90% intervals, from the Fisher information\n";
  for (std::size_t i = 0; const percept::FitRange& range : job.ranges) {
    const std::string low = short_text(std::max(fit.values[i] - 1.645 * fit.errors[i], range.low));
    const std::string high =
        short_text(std::min(fit.values[i] + 1.645 * fit.errors[i], range.high));
    values.add(range.name, short_text(fit.values[i]), range.low, range.high, low, high,
               fit.errors[i]);
    found.text += concat("  ", range.name, ": ", low, " to ", high, "\n");
    ++i;
  }
  percept::io::Table each{
      {"trial", "family", "x", "chose_1", "chose_2", "effect", "fitted", "cross_validated"}};
  for (Index s = 0; const Chosen& stimulus : job.stimuli) {
    each.add(stimulus.name, stimulus.family, stimulus.x, stimulus.choices.first,
             stimulus.choices.second, fit.effects[s], fit.fitted[s],
             fit.held_out.size() > 0 ? percept::strings::to_text(fit.held_out[s]) : "");
    ++s;
  }
  const std::string model = job.describe(fit.values);
  found.text += "\n" + model + "\n";
  found.tables = {{"scores", scores}, {"effects", each}, {"parameters", values}};
  found.results.insert(found.results.end(), {{"model", model},
                                             {"values", fit.values},
                                             {"standard_errors", fit.errors},
                                             {"noise", fit.observer.noise},
                                             {"lapse", fit.observer.lapse},
                                             {"trials", trials},
                                             {"runs", fit.runs}});
  percept::io::Report page("A fit to choices: " + model);
  for (const percept::io::Plot& plot : choice_plots(job, fit)) page.plot(plot);
  task.save(found.tables, {{"index.html", page.table(scores).table(values).html()}});
  return found;
}

}  // namespace catalogue
