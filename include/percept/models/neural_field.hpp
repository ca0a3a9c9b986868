/// \file
/// Neural fields: Wilson-Cowan and local histogram equalisation (Bertalmio et al. 2020).
#pragma once

#include <percept/models/neural_field/energy.hpp>
#include <percept/models/neural_field/general.hpp>
#include <percept/models/neural_field/presets.hpp>
