/// \file
/// Forwards to percept/figures/targets.hpp.
#pragma once

#include <percept/figures/targets.hpp>
