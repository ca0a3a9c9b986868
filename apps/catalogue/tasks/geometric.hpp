// percept score and percept fit, on the measured sizes of geometric illusions.
#pragma once

#include <percept/analysis/fit.hpp>

#include "catalogue/tasks/task.hpp"

namespace catalogue {

/// Whether every one of these models is of geometric illusions, and no other trials are asked for.
bool is_geometric(const Task& task, const Texts& models);

/// These take --output and their other options from `task`.
Findings score_geometric(const Task& task, const Texts& models, const Context& context);
/// If nothing is `asked` for, it fits what the general preset has fitted.
Findings fit_geometric(const Task& task, std::string model,
                       const std::vector<percept::FitRange>& asked, const Context& context);

}  // namespace catalogue
