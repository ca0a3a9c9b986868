// What percept score and percept fit share: the trials, and the tables of records.
#pragma once

#include <percept/analysis/judge.hpp>
#include <percept/stimuli/battery.hpp>

#include "catalogue/tasks/sizes.hpp"

namespace catalogue {

namespace io = percept::io;
using percept::Vector;
using Trial = percept::Trial<float>;
using Trials = std::vector<Trial>;
using Judgements = std::vector<percept::Judgement>;

struct FolderTrials {
  Trials trials;
  Experiments experiments;
  std::string coloured;  // An image of the trials, which are grey, that was in colour; if any.
};

/// The trials and the matches that `folder`/trials.csv lists. A match is in the units of its file
/// if the images are `ranged`, and has `ppd` unless it gives its own.
FolderTrials read_trials(const io::Path& folder, const ImageReader& images, const MaskReader& masks,
                         bool ranged, double ppd, const Warn& warn);

class Bench : public Task {
 public:
  using Task::Task;

 protected:
  enum class Choice { usual, all, measured, labelled, sizes };
  /// What Choice::all holds of our experiments; see percept::ExperimentOptions::brief.
  enum class Extent { none, brief, whole };

  void declare(double ppd, const std::string& default_choice);
  /// `usual` holds unless --trials or --folder is given.
  void load(Choice usual, Extent extent, std::uint64_t seed);

  /// The model, told the resolution unless its description says otherwise.
  std::unique_ptr<Model> model(const std::string& description, double ppd) const;

  Outcome see(const Model& model, const Image<float>& image, const Context& context) const;
  Outcome see_input(const Model& model, const Input& input, const Context& context) const;

  /// What the model sets in an experiment. A model of brightness runs on the opponent channels.
  percept::Prediction take_part(const std::string& description, const Experiment& experiment,
                                const Context& context) const;

  /// Adds a model to the tables, and returns its verdict on each trial.
  Texts record(const std::string& name, const Vector<double>& effects, const Texts& errors = {});
  /// The same, where the judgements are not simply those of `effects`.
  Texts record(const std::string& name, const Vector<double>& effects, const Texts& errors,
               const Judgements& judgements);
  void record_trivial_rules();
  /// The tables so far.
  Findings findings() const;

  /// Those that rest on measurements.
  Judgements measured(Judgements judgements) const;
  std::string labelled_title() const;

  ImageReader reader_{host.warn};
  MaskReader masks_{host.warn};
  std::string folder_;
  percept::BatteryOptions battery_;
  Trials trials_;  // The measured ones of our own batteries come first.
  std::vector<percept::TrialKind> kinds_;
  Sizes sizes_;
  io::Table shown_people_;
  io::Table shown_{{"model", "illusions", "contrast", "assimilation", "controls", "cosine"}};
  Results results_;

 private:
  Trials draw(Choice choice, std::uint64_t seed);
  void record_directions(const std::string& name, const Vector<double>& effects,
                         const Texts& errors, Texts& verdicts);
  void record_people(const std::string& name, const Vector<double>& effects, const Texts& errors,
                     const Judgements& judgements, Texts& verdicts);

  Choice choice_ = Choice::usual;
  Index noise_samples_ = 2;
  std::string coloured_;       // See FolderTrials.
  std::vector<Index> tabled_;  // The trials of scores.csv and effects.csv.
  io::Table scores_{{"model", "illusions_right", "illusions", "contrast_right", "contrast",
                     "assimilation_right", "assimilation", "controls_right", "controls", "cosine"}};
  io::Table effects_{
      {"model", "trial", "family", "kind", "expected", "effect", "verdict", "error", "evidence"}};
  io::Table people_;
  io::Table people_effects_{{"model", "trial", "exceeds", "family", "series", "expected", "effect",
                             "verdict", "error", "source"}};
};

}  // namespace catalogue
