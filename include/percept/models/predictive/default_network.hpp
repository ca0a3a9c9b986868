/// \file
/// The trained network that the program and the Python module use by default. Its weights are a
/// megabyte of source, so no other header includes this one.
#pragma once

#include <percept/models/predictive/hierarchy.hpp>

namespace percept::inline PERCEPT_ABI {

/// The thesis's network under the working preset, trained on the eight photographs of
/// examples/data. It reads no file.
template <Real T = float>
Hierarchy<T> default_network();

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/predictive/default_network.ipp>
#endif
