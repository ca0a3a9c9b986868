/// \file
/// Which percept this is, for citing it and for recording what made a result.
#pragma once

#include <percept/core/detail/abi.hpp>
#include <string_view>

namespace percept::inline PERCEPT_ABI {

/// The release. CMake and the Python package read it from here.
constexpr std::string_view version() { return "0.2.0"; }

/// The commit that was built or installed, with "-dirty" if it had been changed. It is "unknown"
/// for headers that CMake has not seen.
std::string_view commit();

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/core/version.ipp>
#endif
