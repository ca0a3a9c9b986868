// The definitions of caches.hpp.
#pragma once

#include <percept/core/caches.hpp>
#include <percept/core/detail/process.hpp>

namespace percept::inline PERCEPT_ABI {

PERCEPT_INLINE void release_caches() { PERCEPT_PROCESS::state.release(); }

namespace detail {

PERCEPT_INLINE ProcessLock::ProcessLock(Guarded what) : what_(what) {
  PERCEPT_PROCESS::state.locks[int(what_)].lock();
}

PERCEPT_INLINE ProcessLock::~ProcessLock() { PERCEPT_PROCESS::state.locks[int(what_)].unlock(); }

PERCEPT_INLINE std::shared_ptr<const void> find_kept(const std::string& key) {
  const ProcessLock lock(Guarded::state);
  const PERCEPT_PROCESS::Kept* entry = PERCEPT_PROCESS::state.cache;
  while (entry != nullptr && entry->key != key) entry = entry->older.get();
  return entry == nullptr ? nullptr : entry->value;
}

PERCEPT_INLINE void keep(const std::string& key, std::shared_ptr<const void> value, Index bytes) {
  using PERCEPT_PROCESS::Kept;
  constexpr std::size_t room = 128 << 20;  // All 42 filters of ODOG on the papers' display fit.
  constexpr std::size_t least = 1 << 16;   // Keeps the list short.
  if (PERCEPT_PROCESS::unloading || std::size_t(bytes) + least > room) return;
  const ProcessLock lock(Guarded::state);
  Kept*& newest = PERCEPT_PROCESS::state.cache;
  newest =
      new Kept{key, std::move(value), std::size_t(bytes) + least, std::unique_ptr<Kept>(newest)};
  std::size_t used = newest->bytes;
  Kept* last = newest;
  while (last->older && (used += last->older->bytes) <= room) last = last->older.get();
  last->older.reset();
}

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI
