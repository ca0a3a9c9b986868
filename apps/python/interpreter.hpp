// Threads that are in our code as the interpreter ends.
//
// Python does not wait for a daemon thread. Up to 3.13 it ends the thread when that next asks for
// the GIL, by unwinding through code that cannot bear it; and then the process destroys the statics
// that the thread's work is using. So such a thread sleeps for good, as it does from 3.14 on, and
// its work is cancelled before the process ends.
#pragma once

#include <pybind11/pybind11.h>

#pragma GCC visibility push(hidden)
namespace binding::interpreter {

/// Once, as the module loads.
void watch();

/// Whether this is the thread that handles signals.
bool on_main_thread();
/// Whether all work must stop.
bool ended();

/// The end of the process waits for each of these, which must not wait for the GIL unless it is on
/// the main thread.
struct Work {
  Work();
  Work(const Work&) = delete;
  Work& operator=(const Work&) = delete;
  ~Work();
};

/// As pybind11's gil_scoped_release.
struct WithoutGil {
  WithoutGil() = default;
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil();

  PyThreadState* const state = PyEval_SaveThread();
};

/// Takes the GIL back for a while, on the thread whose `state` this is.
struct WithGil {
  explicit WithGil(PyThreadState* state);
  WithGil(const WithGil&) = delete;
  WithGil& operator=(const WithGil&) = delete;
  ~WithGil() { PyEval_SaveThread(); }
};

/// Calls Python code, which may let go of the GIL at any time.
pybind11::object call(pybind11::handle function, const pybind11::tuple& arguments);

}  // namespace binding::interpreter
#pragma GCC visibility pop
