/// \file
/// Threads. Work is cut into tasks that do not depend on the thread count, so results do not
/// either. A loop inside another loop, ours or OpenMP's, runs on the thread that meets it.
#pragma once

#include <algorithm>
#include <functional>
#include <percept/core/caches.hpp>
#include <percept/core/detail/check.hpp>
#include <utility>
#include <vector>

namespace percept::inline PERCEPT_ABI {
namespace detail {

inline constexpr int max_threads = 256;

void run_tasks(Index count, const void* body, void (*call)(const void*, Index));

/// 0 in the user's threads, 1 and up in the pool's.
int thread_slot();

using StopSignal = std::function<bool()>;

/// Asked before each task of this thread's loops and of those inside them, on whichever thread runs
/// it; true throws Cancelled. Tasks are much shorter than the steps that a Progress sees.
const StopSignal*& stop_signal();

/// Throws Cancelled if stop_signal() says so. Long serial loops call it too.
inline void heed_stop_signal() {
  if (stop_signal() != nullptr && (*stop_signal())()) throw Cancelled();
}

}  // namespace detail

/// Threads in use: the first count in OMP_NUM_THREADS, else every core that the process may run on.
int threads();

/// Sets the number of threads, from 1 to 256, for the whole process.
void set_threads(int count);

/// Calls `body(i)` for i = 0 .. count - 1, in parallel. An exception ends the loop and reaches
/// the caller.
template <std::invocable<Index> Body>
void parallel_for(Index count, const Body& body) {
  detail::run_tasks(count, &body, [](const void* erased, Index task) {
    (*static_cast<const Body*>(erased))(task);
  });
}

namespace detail {

constexpr Index ceil_div(Index a, Index b) { return (a + b - 1) / b; }

/// Calls `body(first, length)` on consecutive pieces of 0 .. count - 1, in parallel.
template <std::invocable<Index, Index> Body>
void parallel_chunks(Index count, Index chunk, const Body& body) {
  parallel_for(ceil_div(count, chunk),
               [&](Index task) { body(task * chunk, std::min(chunk, count - task * chunk)); });
}

/// One scratch object for each thread of the loops that its owner runs.
template <std::default_initializable Scratch>
class PerThread {
 public:
  Scratch& local() { return slots_[std::size_t(thread_slot())]; }

 private:
  std::vector<Scratch> slots_ = std::vector<Scratch>(max_threads);
};

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/core/parallel.ipp>
#endif
