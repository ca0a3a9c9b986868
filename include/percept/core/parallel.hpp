/// \file
/// Threads. Work is cut into tasks that do not depend on the thread count, so results do not
/// either. A loop inside another loop, ours or OpenMP's, runs on the thread that meets it.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <percept/core/detail/check.hpp>
#include <percept/core/detail/thread_pool.hpp>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

namespace percept {
namespace detail {

inline int default_threads() {
  if (const char* text = std::getenv("OMP_NUM_THREADS")) {
    if (const auto count = parse_number<int>(text)) return std::clamp(*count, 1, max_threads);
  }
#ifdef __linux__
  // A batch scheduler grants only some of a node's cores.
  cpu_set_t granted;
  if (sched_getaffinity(0, sizeof granted, &granted) == 0) {
    return std::clamp(CPU_COUNT(&granted), 1, max_threads);
  }
#endif
  return std::clamp(int(std::thread::hardware_concurrency()), 1, max_threads);
}

inline std::atomic<int>& thread_count() {
  static std::atomic<int> count{default_threads()};
  return count;
}

inline void run_tasks(Index count, const void* body, void (*call)(const void*, Index)) {
  Job job{.count = count, .body = body, .call = call};
  int helpers = int(std::min<Index>(thread_count(), count)) - 1;
#ifdef _OPENMP
  if (omp_in_parallel() != 0) helpers = 0;
#endif
  if (helpers > 0) {
    ThreadPool::instance().run(job, helpers);
  } else {
    job.work();
  }
  if (job.failure) std::rethrow_exception(job.failure);
}

}  // namespace detail

/// Threads in use: OMP_NUM_THREADS if set, else every core that the process may run on.
inline int threads() { return detail::thread_count(); }

/// Sets the number of threads, from 1 to 256, for the whole process.
inline void set_threads(int count) {
  detail::require_within("threads", count, 1, detail::max_threads);
  detail::thread_count() = count;
}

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
  Scratch& local() { return slots_[std::size_t(thread_slot)]; }

 private:
  std::vector<Scratch> slots_ = std::vector<Scratch>(max_threads);
};

}  // namespace detail
}  // namespace percept
