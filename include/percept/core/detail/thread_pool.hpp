// The worker threads behind parallel_for.
#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <percept/core/detail/thread_slot.hpp>
#include <percept/core/error.hpp>
#include <percept/core/image.hpp>
#include <thread>
#include <utility>

#ifdef _OPENMP
#include <omp.h>
#endif
#ifndef _WIN32
#include <pthread.h>
#endif

namespace percept::detail {

/// Under OpenMP, Eigen would start a team of its own inside each of our tasks.
class SerialEigen {
#ifdef _OPENMP
 public:
  SerialEigen() { omp_set_num_threads(1); }
  SerialEigen(const SerialEigen&) = delete;
  SerialEigen& operator=(const SerialEigen&) = delete;
  ~SerialEigen() { omp_set_num_threads(before_); }

 private:
  int before_ = omp_get_max_threads();
#endif
};

/// The tasks of one loop, which threads claim in order.
struct Job {
  Index count = 0;
  const void* body = nullptr;
  void (*call)(const void*, Index) = nullptr;
  const StopSignal* stop = stop_signal;
  std::atomic<Index> next{0};
  std::mutex mutex{};
  Index failed_task = 0;
  std::exception_ptr failure{};

  void work() noexcept {
    [[maybe_unused]] const SerialEigen serial;
    stop_signal = stop;
    for (Index task = next++; task < count; task = next++) {
      try {
        heed_stop_signal();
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

/// Serves one job at a time. The caller works too, so a job never waits for a worker to wake.
class ThreadPool {
 public:
  /// Never destroyed, so that destructors of static objects may still use it.
  static ThreadPool& instance() {
    static ThreadPool* pool = [] {
#ifndef _WIN32
      // The child of a fork has none of the workers, and could wait for them for ever.
      ::pthread_atfork(nullptr, nullptr, [] { pool = new ThreadPool; });
#endif
      return new ThreadPool;
    }();
    return *pool;
  }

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

 private:
  bool offer(Job& job, int helpers) {
    const std::lock_guard lock(mutex_);
    if (job_ != nullptr) return false;
    for (; workers_ < helpers; ++workers_) {
      std::thread([this, slot = workers_ + 1] { serve(slot); }).detach();
    }
    job_ = &job;
    helpers_ = helpers;
    ++generation_;
    offered_.notify_all();
    return true;
  }

  [[noreturn]] void serve(int slot) {
    thread_slot = slot;
    std::unique_lock lock(mutex_);
    for (unsigned seen = 0;;) {
      wait(lock, offered_, [&] { return generation_ != seen; });
      seen = generation_;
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
  Job* job_ = nullptr;
  int workers_ = 0;
  int helpers_ = 0;
  std::atomic<int> active_{0};
  std::atomic<unsigned> generation_{0};
};

}  // namespace percept::detail
