// The worker threads behind parallel_for. Only .ipp files include this, so that libpercept keeps it
// to itself.
#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <percept/core/detail/openmp.hpp>
#include <percept/core/error.hpp>
#include <system_error>
#include <thread>

#ifndef _WIN32
#include <pthread.h>

#include <csignal>
#endif

namespace percept::PERCEPT_PROCESS {

inline constexpr int max_threads = 256;

inline thread_local int thread_slot = 0;
inline thread_local const std::function<bool()>* stop_signal = nullptr;

/// The tasks of one loop, which threads claim in order.
struct Job {
  std::ptrdiff_t count = 0;
  const void* body = nullptr;
  void (*call)(const void*, std::ptrdiff_t) = nullptr;
  const std::function<bool()>* stop = stop_signal;
  std::atomic<std::ptrdiff_t> next{0};
  std::mutex mutex{};
  std::ptrdiff_t failed_task = 0;
  std::exception_ptr failure{};

  void work() noexcept {
    stop_signal = stop;
    for (std::ptrdiff_t task = next++; task < count; task = next++) {
      try {
        if (stop != nullptr && (*stop)()) throw Cancelled();
        call(body, task);
      } catch (...) {
        next = count;
        // The earliest failure wins, as it would in a serial loop.
        const std::lock_guard lock(mutex);
        if (failure && failed_task < task) return;
        failed_task = task;
        failure = std::current_exception();
      }
    }
  }
};

/// A thread that starts while one lives leaves the process's signals to the host's own threads.
class SignalsBlocked {
#ifndef _WIN32
 public:
  SignalsBlocked() {
    sigset_t blocked;
    sigfillset(&blocked);
    // A fault belongs to the thread that causes it, and a profiler's tick to the one that runs.
    for (const int own : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS, SIGPROF})
      sigdelset(&blocked, own);
    pthread_sigmask(SIG_BLOCK, &blocked, &before_);
  }
  SignalsBlocked(const SignalsBlocked&) = delete;
  SignalsBlocked& operator=(const SignalsBlocked&) = delete;
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
#endif
};

/// Serves one job at a time. The caller works too, so a job never waits for a worker to wake.
class ThreadPool {
 public:
  /// Runs `job` with up to `helpers` workers, or alone if the pool is taken.
  void run(Job& job, int helpers) {
    const bool shared = offer(job, helpers);
    job.work();
    if (!shared) return;
    std::unique_lock lock(mutex_);
    helpers_ = 0;
    wait(lock, idle_, [&] { return active_ == 0; });
    job_ = nullptr;
  }

  /// Ends the workers, until the next job. Those that are at work stay: they may be what is calling
  /// exit(), or be waiting for it.
  [[gnu::cold]] void dismiss() {
    std::unique_lock lock(mutex_);
    if (job_ != nullptr || dismissed_) return;
    dismissed_ = true;
    ++generation_;
    lock.unlock();
    offered_.notify_all();
    while (started_ > 0) workers_[std::size_t(started_--)].join();
    lock.lock();
    dismissed_ = false;
  }

 private:
  bool offer(Job& job, int helpers) {
    const std::lock_guard lock(mutex_);
    if (job_ != nullptr || dismissed_) return false;
    if (started_ < helpers) start(helpers);
    job_ = &job;
    helpers_ = helpers;
    ++generation_;
    offered_.notify_all();
    return true;
  }

  [[gnu::cold]] void start(int helpers) {
    [[maybe_unused]] const SignalsBlocked blocked;
    try {
      for (int slot = started_ + 1; slot <= helpers; started_ = slot++)
        workers_[std::size_t(slot)] = std::thread([this, slot] { serve(slot); });
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch)
      // The system allows no more threads, so fewer do the same work.
    }
  }

  void serve(int slot) {
    thread_slot = slot;
    const openmp::Serial serial;
#ifdef __linux__
    if (const cpu_set_t cores = openmp::bound_cores(); CPU_COUNT(&cores) > 0)
      sched_setaffinity(0, sizeof cores, &cores);
#endif
    std::unique_lock lock(mutex_);
    for (unsigned seen = 0;;) {
      wait(lock, offered_, [&] { return generation_ != seen; });
      seen = generation_;
      if (dismissed_) return;
      if (slot > helpers_) continue;
      Job& job = *job_;
      ++active_;
      lock.unlock();
      job.work();
      lock.lock();
      if (--active_ == 0) idle_.notify_one();
    }
  }

  // Loops follow one another within microseconds, and waking a sleeper takes longer than that.
  static void wait(std::unique_lock<std::mutex>& lock, std::condition_variable& signal,
                   std::predicate auto ready) {
    lock.unlock();
    for (int spin = 0; spin < 500 && !ready(); ++spin) std::this_thread::yield();
    lock.lock();
    signal.wait(lock, ready);
  }

  std::mutex mutex_;
  std::condition_variable offered_;
  std::condition_variable idle_;
  std::array<std::thread, max_threads> workers_;  ///< By slot, from 1.
  Job* job_ = nullptr;
  int started_ = 0;
  int helpers_ = 0;
  bool dismissed_ = false;
  std::atomic<int> active_{0};
  std::atomic<unsigned> generation_{0};
};

}  // namespace percept::PERCEPT_PROCESS
