// The definitions of parallel.hpp.
#pragma once

#include <cstdlib>
#include <percept/core/detail/memory.hpp>
#include <percept/core/detail/thread_pool.hpp>
#include <percept/core/parallel.hpp>

#ifdef __linux__
#include <sched.h>
#endif

namespace percept::detail {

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

PERCEPT_INLINE void run_tasks(Index count, const void* body, void (*call)(const void*, Index)) {
  keep_freed_images();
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

}  // namespace percept::detail

namespace percept {

PERCEPT_INLINE int threads() { return detail::thread_count(); }

PERCEPT_INLINE void set_threads(int count) {
  detail::require_within("threads", count, 1, detail::max_threads);
  detail::thread_count() = count;
}

}  // namespace percept
