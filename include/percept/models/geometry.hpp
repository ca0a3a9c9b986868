/// \file
/// Size and orientation illusions as a deformation of space (Franceschiello, Sarti & Citti 2019).
#pragma once

#include <percept/models/geometry/connectivity.hpp>
#include <percept/models/geometry/orientation.hpp>
#include <percept/models/geometry/size.hpp>
