// Which of the pool's threads this is.
#pragma once

namespace percept::detail {

inline constexpr int max_threads = 256;

/// 0 in the user's threads, 1 and up in the pool's.
inline thread_local int thread_slot = 0;

}  // namespace percept::detail
