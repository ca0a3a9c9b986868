#include <percept/analysis/anova.ipp>
#include <percept/analysis/choices.ipp>
#include <percept/analysis/design.ipp>
#include <percept/analysis/orientation.ipp>
#include <percept/analysis/sweep.ipp>

#include "instantiate.hpp"

namespace percept {}  // namespace percept
