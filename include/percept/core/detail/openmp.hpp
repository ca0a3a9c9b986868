// Getting along with a host's OpenMP. On ELF its runtime is looked for as the program loads, since
// libpercept, or the file whose copy of a function is kept, may have been compiled without it.
#pragma once

#include <percept/core/detail/abi.hpp>
#include <vector>

#if defined(_OPENMP) && !defined(__ELF__)
#include <omp.h>
#endif
#ifdef __linux__
#include <sched.h>
#endif

namespace percept::PERCEPT_PROCESS::openmp {

// Each is null if there is no runtime.
#if defined(__ELF__)
[[gnu::weakref("omp_in_parallel")]] static int in_parallel();
[[gnu::weakref("omp_get_max_threads")]] static int max_threads();
[[gnu::weakref("omp_set_num_threads")]] static void set_threads(int);
[[gnu::weakref("omp_get_proc_bind")]] static int binding();
[[gnu::weakref("omp_get_num_places")]] static int places();
[[gnu::weakref("omp_get_place_num_procs")]] static int place_size(int);
[[gnu::weakref("omp_get_place_proc_ids")]] static void place_cores(int, int*);
#elif defined(_OPENMP)
inline int (*const in_parallel)() = omp_in_parallel;
inline int (*const max_threads)() = omp_get_max_threads;
inline void (*const set_threads)(int) = omp_set_num_threads;
#else
inline int (*const in_parallel)() = nullptr;
inline int (*const max_threads)() = nullptr;
inline void (*const set_threads)(int) = nullptr;
#endif

template <class... Functions>
bool present(Functions*... functions) {
  return ((functions != nullptr) && ...);
}

inline bool inside_region() { return present(in_parallel) && in_parallel() != 0; }

/// While one lives, Eigen starts no team of its own on this thread.
class Serial {
 public:
  Serial() {
    if (before_ > 1) set_threads(1);
  }
  Serial(const Serial&) = delete;
  Serial& operator=(const Serial&) = delete;
  ~Serial() {
    if (before_ > 1) set_threads(before_);
  }

 private:
  int before_ = present(max_threads, set_threads) ? max_threads() : 1;
};

#ifdef __linux__
/// Under OMP_PROC_BIND the runtime ties the main thread to one place. These are the cores of all
/// its places, or none if it binds nothing.
[[gnu::cold]] inline cpu_set_t bound_cores() {
  cpu_set_t all{};
  if (!present(binding, places, place_size, place_cores) || binding() == 0) return all;
  for (int place = 0; place < places(); ++place) {
    std::vector<int> cores(static_cast<std::size_t>(place_size(place)));
    place_cores(place, cores.data());
    for (const int core : cores) CPU_SET(std::size_t(core), &all);
  }
  return all;
}
#endif

}  // namespace percept::PERCEPT_PROCESS::openmp
