// Which of the pool's threads this is.
#pragma once

#include <functional>
#include <percept/core/error.hpp>

namespace percept::detail {

inline constexpr int max_threads = 256;

/// 0 in the user's threads, 1 and up in the pool's.
inline thread_local int thread_slot = 0;

using StopSignal = std::function<bool()>;

/// Asked before each task of this thread's loops and of those inside them, on whichever thread runs
/// it; true throws Cancelled. Tasks are much shorter than the steps that a Progress sees.
inline thread_local const StopSignal* stop_signal = nullptr;

/// Throws Cancelled if stop_signal says so. Long serial loops call it too.
inline void heed_stop_signal() {
  if (stop_signal != nullptr && (*stop_signal)()) throw Cancelled();
}

}  // namespace percept::detail
