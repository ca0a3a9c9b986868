#include "python/caller.hpp"

namespace binding {

void Caller::attempt(const std::function<void()>& function) {
  if (stopped_) return;
  const interpreter::WithGil gil(state_);
  try {
    function();
  } catch (const std::exception&) {
    raised_ = std::current_exception();
    stopped_ = true;
  }
}

void Caller::check_signals() {
  if (!interpreter::on_main_thread() || Clock::now() - checked_ < patience) return;
  attempt([] {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  });
  checked_ = Clock::now();
}

bool Caller::must_stop() {
  check_signals();
  return stopped_ || interpreter::ended();
}

void Caller::work_until_stopped(const std::function<void()>& work) {
  const percept::detail::StopSignal signal = [this] { return must_stop(); };
  const percept::detail::StopSignal* const outer =
      std::exchange(percept::detail::stop_signal(), &signal);
  try {
    work();
  } catch (const std::exception&) {
    thrown_ = std::current_exception();
  }
  percept::detail::stop_signal() = outer;
}

void Caller::finish() {
  for (const percept::Notice& warning : pending_warnings_)
    warnings_.append(py::make_tuple(warning.code, to_python(warning.text)));
  if (raised_) std::rethrow_exception(raised_);
  if (thrown_) std::rethrow_exception(thrown_);
}

void Caller::run(const std::function<void()>& work) {
  if (!progress_.is_none()) return serve(work);
  work_.emplace();
  {
    const interpreter::WithoutGil released;
    work_until_stopped(work);
    work_.reset();
  }
  finish();
}

void Caller::serve(const std::function<void()>& work) {
  work_.emplace();
  {
    const interpreter::WithoutGil released;
    std::thread worker([&] {
      work_until_stopped(work);
      work_.reset();
      const std::lock_guard lock(mutex_);
      done_ = true;
      wake_.notify_one();
    });
    for (std::unique_lock lock(mutex_); !done_; lock.lock()) {
      wake_.wait_for(lock, patience, [&] { return done_ || !requests_.empty(); });
      std::deque<std::packaged_task<void()>> requests;
      requests.swap(requests_);
      lock.unlock();
      check_signals();
      for (auto& request : requests) request();
    }
    worker.join();
  }
  finish();
}

void Caller::call(const std::function<void()>& function) {
  std::packaged_task<void()> request([&] { attempt(function); });
  const std::future<void> served = request.get_future();
  {
    const std::lock_guard lock(mutex_);
    requests_.push_back(std::move(request));
  }
  wake_.notify_one();
  while (served.wait_for(patience) != std::future_status::ready) {
    if (interpreter::ended()) throw percept::Cancelled();  // No one will serve it.
  }
  if (stopped_) throw percept::Cancelled();
}

percept::Progress Caller::progress() {
  if (progress_.is_none()) {
    return [this](const percept::Status& /*status*/) { return !must_stop(); };
  }
  return [this](const percept::Status& status) {
    call([&] {
      interpreter::call(progress_, py::make_tuple(to_python(std::string(status.stage)), status.done,
                                                  status.total));
    });
    return true;
  };
}

catalogue::Warn Caller::warn() {
  return [this](const percept::Notice& warning) {
    const std::lock_guard lock(mutex_);
    const auto same = [&](const percept::Notice& said) { return said.text == warning.text; };
    if (std::none_of(pending_warnings_.begin(), pending_warnings_.end(), same))
      pending_warnings_.push_back(warning);
  };
}

}  // namespace binding
