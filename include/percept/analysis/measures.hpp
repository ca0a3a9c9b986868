/// \file
/// Forwards to core/measures.hpp.
#pragma once

#include <percept/core/measures.hpp>
