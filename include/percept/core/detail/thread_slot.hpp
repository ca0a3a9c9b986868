// Which of the pool's threads this is.
#pragma once

#include <functional>

namespace percept::detail {

inline constexpr int max_threads = 256;

/// 0 in the user's threads, 1 and up in the pool's.
inline thread_local int thread_slot = 0;

using StopSignal = std::function<bool()>;

/// Asked before each task of this thread's loops and of those inside them, on whichever thread runs
/// it; true throws Cancelled. Tasks are much shorter than the steps that a Progress sees.
inline thread_local const StopSignal* stop_signal = nullptr;

}  // namespace percept::detail
