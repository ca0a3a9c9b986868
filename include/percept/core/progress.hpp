/// \file
/// Watching and cancelling long work.
#pragma once

#include <functional>
#include <percept/core/error.hpp>
#include <percept/core/image.hpp>
#include <string_view>

namespace percept::inline PERCEPT_ABI {

/// How far a computation has come.
struct Status {
  std::string_view stage;  ///< What is being done; valid during the call only.
  Index done = 0;          ///< Units finished.
  Index total = 0;         ///< Units at most: work that converges ends sooner.
};

/// Called between units of work, never by two threads at once. Return false to cancel: the
/// computation then throws Cancelled.
using Progress = std::function<bool(const Status&)>;

/// Tells `progress`, if there is one. \throws Cancelled if it says stop.
inline void report(const Progress& progress, const Status& status) {
  if (progress && !progress(status)) throw Cancelled();
}

namespace detail {

/// Calls `f(arguments..., progress)`, or leaves `progress` out if a user's component takes none.
template <class F, class... Arguments>
  requires std::invocable<F, const Arguments&...>
auto call_watched(F f, const Progress& progress, const Arguments&... arguments) {
  if constexpr (std::invocable<F, const Arguments&..., const Progress&>) {
    return f(arguments..., progress);
  } else {
    return f(arguments...);
  }
}

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI
