/// \file
/// What percept keeps between calls: up to 128 MB of filters, and its idle threads.
#pragma once

#include <memory>
#include <percept/core/image.hpp>
#include <string>

namespace percept::inline PERCEPT_ABI {

/// Frees the filters and ends the idle threads. Both come back when they are next needed, and any
/// thread may call this at any time. Unloading a plug-in does the same.
void release_caches();

namespace detail {

/// What threads must take turns at. One who needs two takes them in this order.
enum class Guarded { file_library, fftw_planner, state };

/// A lock that is shared by the whole process, and safe across a fork.
class ProcessLock {
 public:
  explicit ProcessLock(Guarded what);
  ProcessLock(const ProcessLock&) = delete;
  ProcessLock& operator=(const ProcessLock&) = delete;
  ~ProcessLock();

 private:
  Guarded what_;
};

/// What keep() was given under `key`, or null.
std::shared_ptr<const void> find_kept(const std::string& key);

void keep(const std::string& key, std::shared_ptr<const void> value, Index bytes);

/// What `make()` returns, or returned for the same key not long ago.
template <Real T, std::invocable Make>
std::shared_ptr<const Image<T>> remembered(std::string key, const Make& make) {
  key +=
      std::same_as<T, float> ? " f " PERCEPT_QUOTE(PERCEPT_ABI) : " d " PERCEPT_QUOTE(PERCEPT_ABI);
  if (const auto found = find_kept(key)) return std::static_pointer_cast<const Image<T>>(found);
  auto made = std::make_shared<const Image<T>>(make());
  keep(key, made, made->size() * Index{sizeof(T)});
  return made;
}

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/core/caches.ipp>
#endif
