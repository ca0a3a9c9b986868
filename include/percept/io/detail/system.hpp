// Every system call that percept::io makes, for POSIX and for Windows. Failures leave errno set.
#pragma once

#include <fcntl.h>
#include <sys/stat.h>
#include <percept/core/detail/abi.hpp>

#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <filesystem>

#ifdef _WIN32
#include <io.h>
#include <sys/locking.h>

#include <random>
#else
#include <sys/file.h>
#include <unistd.h>
#ifdef __APPLE__
#include <sys/random.h>
#endif
#endif

namespace percept::detail::system {

using Path = std::filesystem::path;

#ifdef _WIN32

inline std::FILE* open_to_read(const Path& path) { return ::_wfopen(path.c_str(), L"rb"); }
inline std::FILE* open_to_append(const Path& path) { return ::_wfopen(path.c_str(), L"ab"); }

inline std::FILE* create_new(const Path& path) {
  const int file =
      ::_wopen(path.c_str(), _O_WRONLY | _O_CREAT | _O_EXCL | _O_BINARY, _S_IREAD | _S_IWRITE);
  return file < 0 ? nullptr : ::_fdopen(file, "wb");
}

inline std::FILE* duplicate(int descriptor) { return ::_fdopen(::_dup(descriptor), "wb"); }
inline bool sync(std::FILE* file) { return ::_commit(::_fileno(file)) == 0 || errno == EBADF; }
inline bool sync_folder(const Path& /*folder*/) { return true; }      // NTFS journals its renames.
inline void copy_access(const Path& /*old*/, std::FILE* /*file*/) {}  // The folder passes it on.
inline bool may_read(const Path& path) { return ::_waccess(path.c_str(), 4) == 0; }
inline bool may_write(const Path& path) { return ::_waccess(path.c_str(), 2) == 0; }

// A lock also bars readers, so it lies far past the end. Appending ignores the position.
inline bool held_by_another(std::FILE* file) {
  ::_lseeki64(::_fileno(file), std::int64_t{1} << 40, SEEK_SET);
  return ::_locking(::_fileno(file), _LK_NBLCK, 1) != 0 && errno == EACCES;
}

inline std::uint64_t entropy() {
  std::random_device device;
  return std::uint64_t{device()} << 32 | device();
}

#else

inline std::FILE* open_to_read(const Path& path) { return std::fopen(path.c_str(), "rb"); }
inline std::FILE* open_to_append(const Path& path) { return std::fopen(path.c_str(), "ab"); }

/// Fails with EEXIST if the name is taken.
inline std::FILE* create_new(const Path& path) { return std::fopen(path.c_str(), "wbx"); }

/// A stream that shares the position and the append mode of `descriptor`.
inline std::FILE* duplicate(int descriptor) {
  const int copy = ::dup(descriptor);
  std::FILE* const file = copy < 0 ? nullptr : ::fdopen(copy, "wb");
  if (file == nullptr && copy >= 0) ::close(copy);
  return file;
}

/// Pipes, devices and some file systems cannot be synchronised, which is no failure.
inline bool sync(int descriptor) {
  return ::fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP;
}
inline bool sync(std::FILE* file) { return sync(fileno(file)); }

inline bool sync_folder(const Path& folder) {
  const int descriptor = ::open(folder.c_str(), O_RDONLY);
  if (descriptor < 0) return errno == EACCES;  // One may write to a folder that one cannot read.
  const bool synced = sync(descriptor);
  ::close(descriptor);
  return synced;
}

/// Gives `file` the owner, group and mode of `old`, as far as this user may.
inline void copy_access(const Path& old, std::FILE* file) {
  struct stat before {};
  if (::stat(old.c_str(), &before) != 0) return;
  const bool same_group = ::fchown(fileno(file), before.st_uid, before.st_gid) == 0 ||
                          ::fchown(fileno(file), uid_t(-1), before.st_gid) == 0;
  // Another group must not inherit what was granted to the old one.
  const unsigned granted = same_group ? 0777 : 0707 | (before.st_mode & 07U) << 3;
  ::fchmod(fileno(file), mode_t(before.st_mode & granted));
}

inline bool may_read(const Path& path) { return ::access(path.c_str(), R_OK) == 0; }
inline bool may_write(const Path& path) { return ::access(path.c_str(), W_OK) == 0; }

/// Otherwise it is now ours, until it is closed.
inline bool held_by_another(std::FILE* file) {
  return ::flock(fileno(file), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

inline std::uint64_t entropy() {
  std::uint64_t bits = 0;
  return ::getentropy(&bits, sizeof bits) == 0 ? bits : std::uint64_t(::getpid()) << 32;
}

#endif

}  // namespace percept::detail::system
