#include "python/interpreter.hpp"

#include <pthread.h>

#include <atomic>
#include <chrono>
#include <concepts>
#include <thread>

namespace binding::interpreter {
namespace {

namespace py = pybind11;
using namespace std::chrono_literals;

// None has a destructor, since they are read until the process is gone.
std::atomic<unsigned long> main_thread = 0;
std::atomic<bool> has_ended = false;
std::atomic<int> at_work = 0;

void sleep_for_good(void* /*unused*/) {
  for (;;) std::this_thread::sleep_for(1h);
}

/// For a function of Python's C interface. Unlike a destructor, the handler runs also where
/// pthread_exit() does not unwind. Inlined into a destructor, it might give way to terminate().
[[gnu::noinline]] void without_exiting(const std::invocable auto& function) {
  pthread_cleanup_push(sleep_for_good, nullptr);
  function();
  pthread_cleanup_pop(0);
}

void stop_all_work() {
  has_ended = true;
  // Work that is stuck, as on a pipe, must not keep the process alive.
  const auto deadline = std::chrono::steady_clock::now() + 10s;
  while (at_work > 0 && std::chrono::steady_clock::now() < deadline)
    std::this_thread::sleep_for(1ms);
}

}  // namespace

void watch() {
  has_ended = false;
  main_thread =
      py::module_::import("threading").attr("main_thread")().attr("ident").cast<unsigned long>();
  // A child has only the thread that forked.
  pthread_atfork(nullptr, nullptr, [] {
    main_thread = PyThread_get_thread_ident();
    at_work = 0;
  });
  // This runs after Python's own exit handlers, which may still wait for a daemon's results.
  Py_AtExit(stop_all_work);
}

bool on_main_thread() { return PyThread_get_thread_ident() == main_thread; }

bool ended() { return has_ended; }

Work::Work() { ++at_work; }

Work::~Work() { --at_work; }

WithoutGil::~WithoutGil() {
  without_exiting([&] { PyEval_RestoreThread(state); });
}

WithGil::WithGil(PyThreadState* state) {
  without_exiting([&] { PyEval_RestoreThread(state); });
}

py::object call(py::handle function, const py::tuple& arguments) {
  PyObject* result = nullptr;
  without_exiting([&] { result = PyObject_CallObject(function.ptr(), arguments.ptr()); });
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

}  // namespace binding::interpreter
