#include "catalogue/tasks/bench.hpp"

#include <percept/stimuli/experiments.hpp>
#include <percept/stimuli/measured.hpp>
#include <percept/transforms/colour.hpp>

#include "catalogue/aligned.hpp"

namespace catalogue {
namespace {

using percept::strings::to_text;

std::string fraction(const percept::Tally& tally) {
  return concat(tally.right, " of ", tally.total);
}

}  // namespace

Outcome Bench::see(const Model& model, const Image<float>& image, const Context& context) const {
  if (!coloured_.empty() && model.colours() == Colours::light) {
    host.warn(
        {"colour-dropped",
         concat(
             coloured_,
             " is in colour, but a trial with an expected direction is grey; its luma is used")});
  }
  return see_input(model, {image}, context);
}

percept::Prediction Bench::take_part(const std::string& description, const Experiment& experiment,
                                     const Context& context) const {
  const auto grey = [&](const Image<float>& image, double ppd) {
    return see(*model(description, ppd), image, context).percept;
  };
  const auto colour = [&](const percept::ColourImage<float>& image, double ppd) {
    Input input{percept::luminance_of(image)};
    input.light = image;
    return see_input(*model(description, ppd), input, context).colour;
  };
  return percept::predict<float>({grey, colour}, experiment);
}

Outcome Bench::see_input(const Model& model, const Input& input, const Context& context) const {
  Outcome outcome = explaining([&] { return model.run(input, {context.seed}); });
  for (const Notice& warning : outcome.warnings) {
    // The ODOG family is published with a mid-grey surround, so on our figures that is no slip.
    if (!folder_.empty() || warning.code != codes::far_padding) host.warn(warning);
  }
  if (outcome.effect) {
    host.warn({codes::no_brightness, concat(model.entry_name,
                                            " judges no brightness, so its record on these trials "
                                            "means little; alone, it takes the geometric ones")});
  }
  return outcome;
}

void Bench::declare(double ppd, const std::string& default_choice) {
  battery_.ppd = ppd;
  parameters.add("output", output, "Folder for the results", "DIR").required = true;
  parameters.add("folder", folder_,
                 "Your own trials: a folder with trials.csv (image, mask, expected, family, ppd)",
                 "DIR");
  parameters.choice("trials", choice_,
                    {{"auto", Choice::usual},
                     {"all", Choice::all},
                     {"measured", Choice::measured},
                     {"labelled", Choice::labelled},
                     {"sizes", Choice::sizes}},
                    "The directions measured on people, the model-labelled ones, or the matches "
                    "and scales in people's units; auto is " +
                        default_choice);
  parameters.add("ppd", battery_.ppd, "Pixels per degree of the trials that do not give their own");
  parameters.add("noise-samples", noise_samples_, "Patterns of each noise over White's illusion");
  parameters.add("scale", battery_.scale, "Factor on the model-labelled battery's sizes");
  parameters.add("contrast", battery_.contrast, "Factor on its contrast");
  parameters.add("margin", battery_.margin, "Grey around its figures, in degrees");
  reader_.declare(parameters);
  masks_.declare(parameters);
}

Trials Bench::draw(Choice choice, std::uint64_t seed) {
  const auto refuse = [&](const std::string& name, const std::string& why) {
    if (parameters.given(name)) throw percept::InvalidArgument("--" + name + " changes the " + why);
  };
  for (const std::string name : {"scale", "contrast", "margin"}) {
    if (!folder_.empty()) refuse(name, "battery, not a --folder");
    if (choice == Choice::measured || choice == Choice::sizes)
      refuse(name, "model-labelled battery, not the measured one");
  }
  if (!folder_.empty() || choice == Choice::labelled || choice == Choice::sizes)
    refuse("noise-samples", "measured battery, which is not in use");
  Trials trials;
  if (!folder_.empty()) {
    FolderTrials read =
        read_trials(folder_, reader_, masks_, parameters.given("range"), battery_.ppd, host.warn);
    if (choice != Choice::sizes) {
      trials = std::move(read.trials);
      coloured_ = read.coloured;
    }
    if (choice == Choice::sizes || choice == Choice::all)
      sizes_.experiments = std::move(read.experiments);
    if (choice != Choice::all)
      std::erase_if(trials,
                    [&](const Trial& t) { return t.measured != (choice == Choice::measured); });
    if (trials.empty() && sizes_.experiments.empty())
      throw percept::InvalidArgument("--trials leaves none of the folder's trials");
    const auto has_ppd = [](const Trial& trial) { return trial.ppd > 0; };
    if (parameters.given("ppd") && sizes_.experiments.empty() &&
        std::all_of(trials.begin(), trials.end(), has_ppd))
      host.warn({codes::no_effect, "--ppd has no effect, since every trial gives its own"});
    return trials;
  }
  if (choice == Choice::sizes) return trials;
  if (choice != Choice::labelled)
    trials = percept::stimuli::measured_battery<float>({battery_.ppd, noise_samples_, seed});
  if (choice == Choice::measured) return trials;
  for (Trial& trial : percept::stimuli::battery<float>(battery_))
    trials.push_back(std::move(trial));
  return trials;
}

void Bench::load(Choice usual, Extent extent, std::uint64_t seed) {
  Choice choice = choice_;
  if (choice == Choice::usual) {
    // People saw the measured figures at one size and contrast only.
    const bool varied =
        parameters.given("scale") || parameters.given("contrast") || parameters.given("margin");
    choice = !folder_.empty() ? Choice::all : varied ? Choice::labelled : usual;
  }
  trials_ = draw(choice, seed);
  if (folder_.empty() &&
      (choice == Choice::sizes || (choice == Choice::all && extent != Extent::none)))
    sizes_.experiments =
        percept::stimuli::experiments<float>({battery_.ppd, seed, extent == Extent::brief});
  percept::judge(percept::expected_effects(trials_), trials_);  // Refuses a misnamed comparison.
  kinds_ = percept::trial_kinds(trials_, battery_.ppd);
  const bool apart = folder_.empty() && choice == Choice::all;
  for (Index i = 0; const Trial& trial : trials_) {
    if (trial.series.empty() && !(apart && trial.measured)) tabled_.push_back(i);
    ++i;
  }
  check_output();
}

std::unique_ptr<Model> Bench::model(const std::string& description, double ppd) const {
  auto made = make(description);
  if (made->parameters.find("ppd") != nullptr && !made->parameters.given("ppd"))
    find_parameter(*made, "ppd").set(to_text(ppd));
  return made;
}

Judgements Bench::measured(Judgements judgements) const {
  std::erase_if(judgements, [&](const percept::Judgement& judgement) {
    return judgement.trial >= trials_.size() || !trials_[judgement.trial].measured;
  });
  return judgements;
}

std::string Bench::labelled_title() const {
  const auto count = std::count_if(tabled_.begin(), tabled_.end(),
                                   [&](Index i) { return trials_[std::size_t(i)].measured; });
  if (count == 0) return "Model-labelled directions";
  return count == std::ssize(tabled_) ? "Measured directions, by kind"
                                      : "Measured and model-labelled directions together, by kind";
}

Texts Bench::record(const std::string& name, const Vector<double>& effects, const Texts& errors) {
  return record(name, effects, errors, percept::judge(effects, trials_));
}

Texts Bench::record(const std::string& name, const Vector<double>& effects, const Texts& errors,
                    const Judgements& judgements) {
  Texts verdicts(trials_.size());
  Texts all_errors = errors;
  all_errors.resize(trials_.size());
  record_people(name, effects, all_errors, measured(judgements), verdicts);
  record_directions(name, effects, all_errors, verdicts);
  return verdicts;
}

void Bench::record_directions(const std::string& name, const Vector<double>& effects,
                              const Texts& errors, Texts& verdicts) {
  if (tabled_.empty()) return;
  const Vector<double> expected = percept::expected_effects(trials_)(tabled_);
  const Vector<double> found = effects(tabled_);
  const auto right = percept::agreement(found, expected);
  std::vector<percept::TrialKind> kinds;
  for (Index n = 0; n < found.size(); ++n) {
    const auto i = std::size_t(tabled_[std::size_t(n)]);
    const Trial& trial = trials_[i];
    kinds.push_back(kinds_[i]);
    verdicts[i] = right[n] ? "right" : "wrong";
    effects_.add(name, trial.name, trial.family, to_string(kinds_[i]), trial.expected, found[n],
                 verdicts[i], errors[i], trial.measured ? "measured" : "model-labelled");
  }
  const percept::Score s = percept::score(found, expected, kinds);
  scores_.add(name, s.illusions.right, s.illusions.total, s.contrast.right, s.contrast.total,
              s.assimilation.right, s.assimilation.total, s.controls.right, s.controls.total,
              s.cosine);
  shown_.add(name, fraction(s.illusions), fraction(s.contrast), fraction(s.assimilation),
             fraction(s.controls), to_text(s.cosine, 2));
  results_.emplace_back(name, std::vector{double(s.illusions.right), double(s.illusions.total)});
}

void Bench::record_people(const std::string& name, const Vector<double>& effects,
                          const Texts& errors, const Judgements& judgements, Texts& verdicts) {
  if (std::none_of(trials_.begin(), trials_.end(), [](const Trial& t) { return t.measured; }))
    return;
  const auto add = [&](std::size_t i, const std::string& exceeds, double effect,
                       const std::string& verdict) {
    const Trial& trial = trials_[i];
    people_effects_.add(name, trial.name, exceeds, trial.family, trial.series, trial.expected,
                        effect, verdict, errors[i], trial.source);
  };
  Judgements directions;
  Judgements comparisons;
  for (const percept::Judgement& judgement : judgements) {
    const std::string verdict = judgement.right ? "right" : "wrong";
    const std::size_t i = judgement.trial;
    add(i, judgement.smaller ? trials_[*judgement.smaller].name : "", effects[Index(i)], verdict);
    (judgement.smaller ? comparisons : directions).push_back(judgement);
    if (!judgement.smaller) verdicts[i] = verdict;
  }
  for (std::size_t i = 0; i < trials_.size(); ++i) {
    if (!trials_[i].series.empty()) add(i, "", effects[Index(i)], "");
  }

  people_.columns = shown_people_.columns = {"model"};
  Texts& row = people_.rows.emplace_back(Texts{name});
  Texts& shown = shown_people_.rows.emplace_back(Texts{name});
  const auto count = [&](const std::string& what, const percept::Tally& tally) {
    people_.columns.insert(people_.columns.end(), {what + "_right", what});
    row.insert(row.end(), {to_text(tally.right), to_text(tally.total)});
    shown_people_.columns.push_back(what);
    shown.push_back(fraction(tally));
  };
  const percept::Tally all = percept::tally(judgements);
  count("judgements", all);
  count("directions", percept::tally(directions));
  count("comparisons", percept::tally(comparisons));
  results_.emplace_back("measured: " + name, std::vector{double(all.right), double(all.total)});
  for (const auto& [series, trials, r] : percept::correlations(effects, trials_)) {
    people_.columns.push_back("r_" + series);
    row.push_back(std::isnan(r) ? "" : to_text(r));
    shown_people_.columns.push_back(concat("r, ", series, " (", trials, ")"));
    shown.push_back(std::isnan(r) ? "-" : to_text(std::round(100 * r) / 100));
    results_.emplace_back(concat("r ", series, ": ", name), std::isnan(r) ? Value() : Value(r));
  }
}

void Bench::record_trivial_rules() {
  sizes_.record_trivial_rule();
  Vector<double> surround(std::ssize(trials_));
  Vector<double> border = Vector<double>::Zero(surround.size());
  for (Index i = 0; const Trial& trial : trials_) {
    surround[i] = percept::surround_difference(trial, battery_.ppd);
    if (trial.measured) border[i] = percept::border_difference(trial);
    ++i;
  }
  record("always contrast", -surround);
  record("always assimilation", surround);
  Texts blank(trials_.size());
  record_people("the lighter border wins", border, Texts(blank),
                measured(percept::judge(border, trials_)), blank);
}

Findings Bench::findings() const {
  Texts shown;
  if (!people_.rows.empty()) shown.push_back(aligned("Measured on people", shown_people_));
  if (!shown_.rows.empty()) shown.push_back(aligned(labelled_title(), shown_));
  // The empty ones too, so that no table of an earlier run is left beside these.
  Findings found{results_,
                 {{"people", people_.rows.empty() ? io::Table{{"model"}} : people_},
                  {"people-effects", people_effects_},
                  {"scores", scores_},
                  {"effects", effects_}},
                 join(shown, "\n")};
  sizes_.report(found);
  return found;
}

}  // namespace catalogue
