/// \file
/// Geometric illusions: our model of seen size, length and tilt, and those of Franceschiello, Sarti
/// & Citti (2019), which deform space.
#pragma once

#include <percept/models/geometry/connectivity.hpp>
#include <percept/models/geometry/model.hpp>
#include <percept/models/geometry/orientation.hpp>
#include <percept/models/geometry/size.hpp>
