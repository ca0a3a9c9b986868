// percept fit --choices.
#pragma once

#include "catalogue/tasks/choice_files.hpp"
#include "catalogue/tasks/task.hpp"

namespace catalogue {

struct ChoiceJob {
  std::vector<Chosen> stimuli;
  std::string axis_label;
  std::vector<percept::FitRange> ranges;
  percept::ChoiceOptions options;
  /// The model with these values.
  std::function<std::string(const std::vector<double>&)> describe;
  /// Its effect on a stimulus.
  std::function<double(const std::string&, const Chosen&)> effect;
};

/// Fits, and has `task` save the tables and a page.
Findings fit_to_choices(const Task& task, const ChoiceJob& job, const Context& context);

}  // namespace catalogue
