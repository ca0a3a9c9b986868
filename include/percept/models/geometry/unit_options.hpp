/// \file
/// Forwards to percept/figures/unit_options.hpp.
#pragma once

#include <percept/figures/unit_options.hpp>
