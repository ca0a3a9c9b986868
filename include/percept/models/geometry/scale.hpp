/// \file
/// Forwards to percept/figures/scale.hpp.
#pragma once

#include <percept/figures/scale.hpp>
