/// \file
/// Forwards to percept/figures/units.hpp.
#pragma once

#include <percept/figures/units.hpp>
