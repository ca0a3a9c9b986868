// The definitions of parallel.hpp.
#pragma once

#include <cstdlib>
#include <percept/core/detail/process.hpp>
#include <percept/core/parallel.hpp>

namespace percept::inline PERCEPT_ABI::detail {

static_assert(max_threads == PERCEPT_PROCESS::max_threads);

[[gnu::cold]] inline int default_threads() {
  if (const char* const text = std::getenv("OMP_NUM_THREADS")) {
    // It may list a count for each level of nesting, and have spaces around them.
    std::string_view first = text;
    first.remove_prefix(std::min(first.find_first_not_of(" \t"), first.size()));
    if (const auto count = parse_number<int>(first.substr(0, first.find_first_of(", \t"))))
      return *count;
  }
#ifdef __linux__
  // A batch scheduler grants only some of a node's cores.
  cpu_set_t granted = PERCEPT_PROCESS::openmp::bound_cores();
  if (CPU_COUNT(&granted) > 0 || sched_getaffinity(0, sizeof granted, &granted) == 0)
    return CPU_COUNT(&granted);
#endif
  return int(std::thread::hardware_concurrency());
}

PERCEPT_INLINE int thread_slot() { return PERCEPT_PROCESS::thread_slot; }

PERCEPT_INLINE const StopSignal*& stop_signal() { return PERCEPT_PROCESS::stop_signal; }

PERCEPT_INLINE void run_tasks(Index count, const void* body, void (*call)(const void*, Index)) {
  namespace process = PERCEPT_PROCESS;
  const process::openmp::Serial serial;
  process::Job job{.count = count, .body = body, .call = call};
  const int helpers = int(std::min<Index>(threads(), count)) - 1;
  if (helpers > 0 && !process::unloading && !process::openmp::inside_region()) {
    process::state.workers().run(job, helpers);
  } else {
    job.work();
  }
  if (job.failure) std::rethrow_exception(job.failure);
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI {

PERCEPT_INLINE int threads() {
  std::atomic<int>& count = PERCEPT_PROCESS::state.threads;
  if (int unset = 0; count == unset)
    count.compare_exchange_strong(unset,
                                  std::clamp(detail::default_threads(), 1, detail::max_threads));
  return count;
}

PERCEPT_INLINE void set_threads(int count) {
  detail::require_within("threads", count, 1, detail::max_threads);
  PERCEPT_PROCESS::state.threads = count;
}

}  // namespace percept::inline PERCEPT_ABI
