// Which of the pool's threads this is.
#pragma once

#include <atomic>

namespace percept::detail {

inline constexpr int max_threads = 256;

/// 0 in the user's threads, 1 and up in the pool's.
inline thread_local int thread_slot = 0;

/// Once what this points to is set, the thread's loops, and those inside them, throw Cancelled.
/// Tasks are much shorter than the steps that a Progress sees.
inline thread_local const std::atomic<bool>* stop_signal = nullptr;

}  // namespace percept::detail
