// percept score and percept fit, on the measured sizes of geometric illusions.
#pragma once

#include <percept/analysis/fit.hpp>

#include "cli/command.hpp"

namespace cli {

/// Whether every one of these models is of geometric illusions, and no other trials are asked for.
bool is_geometric(const Command& command, const Texts& models);

/// These take --output and their other options from `command`.
Results score_geometric(const Command& command, const Texts& models, const Context& context);
/// If nothing is `asked` for, it fits what the general preset has fitted.
Results fit_geometric(const Command& command, std::string model,
                      const std::vector<percept::FitRange>& asked, const Context& context);

}  // namespace cli
