// Runs our code without the GIL, while Python stays responsive.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <future>
#include <thread>

#include "python/bindings.hpp"

#pragma GCC visibility push(hidden)
namespace binding {

/// One call from Python. Signals, warnings and the user's functions are all handled on the thread
/// that made it, whose state (PyTorch's no_grad, NumPy's errstate) they may rely on.
class Caller {
 public:
  /// `progress` is None, or takes the stage, the units done and their total.
  Caller(py::object progress, py::list warnings)
      : progress_(std::move(progress)), warnings_(std::move(warnings)) {}

  /// For work in short tasks, which calls nothing of Python's but progress().
  void run(const std::function<void()>& work);
  /// For any work. It goes to another thread, and this one serves it.
  void serve(const std::function<void()>& work);

  /// From within serve(), on any thread: runs `function` with the GIL. If that raises, the whole
  /// call ends with its exception.
  void call(const std::function<void()>& function);

  percept::Progress progress();
  catalogue::Warn warn();

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds patience{50};

  /// With the GIL, noting what it raises.
  void attempt(const std::function<void()>& function);
  /// On the main thread, the only one to which Python gives them.
  void check_signals();
  bool must_stop();
  void work_until_stopped(const std::function<void()>& work);
  void finish();

  py::object progress_;
  py::list warnings_;
  PyThreadState* state_ = PyThreadState_Get();
  std::optional<interpreter::Work> work_;
  Clock::time_point checked_ = Clock::now();
  std::atomic<bool> stopped_ = false;
  std::exception_ptr raised_;  // By Python.
  std::exception_ptr thrown_;  // By the work.

  std::mutex mutex_;
  std::condition_variable wake_;
  std::deque<std::packaged_task<void()>> requests_;
  catalogue::Notices pending_warnings_;
  bool done_ = false;
};

}  // namespace binding
#pragma GCC visibility pop
