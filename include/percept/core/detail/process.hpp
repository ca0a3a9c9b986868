// All that percept keeps between calls, and what becomes of it at a fork, an unload and exit. Only
// .ipp files include this.
#pragma once

#include <memory>
#include <new>
#include <percept/core/detail/thread_pool.hpp>
#include <string>
#include <utility>

#if defined(__GNUC__) && !defined(_WIN32)
#define PERCEPT_HIDDEN [[gnu::visibility("hidden")]]
#else
#define PERCEPT_HIDDEN
#endif

namespace percept::PERCEPT_PROCESS {

/// An entry of the cache, which is a list from the newest on.
struct Kept {
  std::string key;
  std::shared_ptr<const void> value;
  std::size_t bytes;
  std::unique_ptr<Kept> older;
};

/// Ready before any constructor runs and never destroyed, so that a host's static objects may use
/// it, and so that no fork can find it half made.
struct State {
  std::mutex locks[3];  ///< By detail::Guarded. The last one guards this.
  std::atomic<int> threads{0};
  std::atomic<ThreadPool*> pool{nullptr};
  Kept* cache = nullptr;
  alignas(ThreadPool) unsigned char room[sizeof(ThreadPool)]{};

  ThreadPool& workers() {
    if (pool == nullptr) make_pool();
    return *pool;
  }

  [[gnu::cold]] void make_pool() {
    const std::lock_guard lock(locks[2]);
    if (pool == nullptr) pool = new (room) ThreadPool;
  }

  [[gnu::cold]] void empty_cache() {
    const std::lock_guard lock(locks[2]);
    delete std::exchange(cache, nullptr);
  }

  [[gnu::cold]] void release() {
    if (ThreadPool* const made = pool) made->dismiss();
    empty_cache();
  }
};

#ifdef _WIN32  // Its mutexes may have no constant constructor, and it has no fork.
inline State& state = *new State;
#else
union Lasting {
  State state;
  constexpr Lasting() : state() {}
  ~Lasting() {}  // NOLINT(modernize-use-equals-default): that would be deleted.
};

inline constinit Lasting lasting;
inline constexpr State& state = lasting.state;
#endif

/// Several modules may share the State, and each has its own hooks.
inline thread_local int forks_begun = 0;

/// Set once this module's code is about to go, after which its loops start no workers.
PERCEPT_HIDDEN inline std::atomic<bool> unloading{false};

/// One for each program or shared object.
class PERCEPT_HIDDEN Hooks {
 public:
#ifdef _WIN32
  ~Hooks() { state.empty_cache(); }  // Joining threads under the loader's lock would hang.
#else
  Hooks() noexcept { ::pthread_atfork(before_fork, after_fork, in_child); }

  ~Hooks() {
    unloading = true;
    state.release();
  }

 private:
  // The child has none of the other threads, so none of them may hold a lock.
  static void before_fork() {
    if (forks_begun++ > 0) return;
    for (std::mutex& mutex : state.locks) mutex.lock();
  }

  static void after_fork() {
    if (--forks_begun > 0) return;
    for (std::mutex& mutex : state.locks) mutex.unlock();
  }

  static void in_child() {
    state.pool = nullptr;
    after_fork();
  }
#endif
};

PERCEPT_HIDDEN inline Hooks hooks;

}  // namespace percept::PERCEPT_PROCESS

#undef PERCEPT_HIDDEN
