// The definitions of version.hpp.
#pragma once

#include <percept/core/version.hpp>

namespace percept::inline PERCEPT_ABI {

PERCEPT_INLINE std::string_view commit() {
#if __has_include(<percept/core/detail/commit.inc>)
  return
#include <percept/core/detail/commit.inc>
      ;
#else
  return "unknown";
#endif
}

}  // namespace percept::inline PERCEPT_ABI
