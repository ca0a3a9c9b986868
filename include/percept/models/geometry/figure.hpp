/// \file
/// Forwards to percept/figures/figure.hpp.
#pragma once

#include <percept/figures/figure.hpp>
