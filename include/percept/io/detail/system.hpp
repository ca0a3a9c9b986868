// Every system call that percept::io makes, for POSIX and for Windows. Failures leave errno set.
#pragma once

#include <fcntl.h>
#include <sys/stat.h>
#include <percept/core/detail/abi.hpp>

#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>

#ifdef _WIN32
#include <io.h>
#include <sys/locking.h>

#include <random>
#else
#include <pthread.h>
#include <sys/file.h>
#include <unistd.h>
#ifdef __APPLE__
#include <sys/random.h>
#endif
#ifdef __linux__
#include <sys/xattr.h>
#endif
#endif

namespace percept::inline PERCEPT_ABI::detail::system {

using Path = std::filesystem::path;

#ifdef _WIN32

inline std::FILE* open_to_read(const Path& path) { return ::_wfopen(path.c_str(), L"rb"); }
inline std::FILE* open_to_append(const Path& path) { return ::_wfopen(path.c_str(), L"ab"); }

inline std::FILE* create_new(const Path& path, bool /*secret*/ = false) {
  const int file =
      ::_wopen(path.c_str(), _O_WRONLY | _O_CREAT | _O_EXCL | _O_BINARY, _S_IREAD | _S_IWRITE);
  return file < 0 ? nullptr : ::_fdopen(file, "wb");
}

inline bool may_replace(const Path& /*path*/) { return true; }

struct SignalHold {
  void begin() {}
  void end() {}
  static bool pending() { return false; }
};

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

inline std::FILE* stream_of(int descriptor) {
  std::FILE* const file = descriptor < 0 ? nullptr : ::fdopen(descriptor, "wb");
  if (file == nullptr && descriptor >= 0) ::close(descriptor);
  return file;
}

/// Fails with EEXIST if the name is taken. Only its owner may open a `secret` file.
inline std::FILE* create_new(const Path& path, bool secret = false) {
  return stream_of(
      ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, secret ? 0600 : 0666));
}

/// A stream that shares the position and the append mode of `descriptor`.
inline std::FILE* duplicate(int descriptor) { return stream_of(::dup(descriptor)); }

/// Puts off the signals that end a program, in this thread, from begin() until end().
class SignalHold {
 public:
  SignalHold() = default;
  SignalHold(const SignalHold&) = delete;
  SignalHold& operator=(const SignalHold&) = delete;
  ~SignalHold() { end(); }

  void begin() {
    sigset_t ending;
    sigemptyset(&ending);
    for (const int signal : endings) sigaddset(&ending, signal);
    held_ = held_ || ::pthread_sigmask(SIG_BLOCK, &ending, &before_) == 0;
  }

  void end() {
    if (held_) ::pthread_sigmask(SIG_SETMASK, &before_, nullptr);
    held_ = false;
  }

  /// Whether one of them is waiting for end().
  bool pending() const {
    sigset_t waiting;
    if (!held_ || ::sigpending(&waiting) != 0) return false;
    for (const int signal : endings) {
      if (sigismember(&waiting, signal) == 1 && sigismember(&before_, signal) == 0) return true;
    }
    return false;
  }

 private:
  static constexpr int endings[]{SIGINT, SIGTERM, SIGHUP, SIGQUIT};

  sigset_t before_{};
  bool held_ = false;
};

/// Pipes, devices and some file systems cannot be synchronised, which is no failure.
inline bool sync(int descriptor) {
  return ::fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP;
}
inline bool sync(std::FILE* file) { return sync(fileno(file)); }

[[gnu::cold]] inline bool sync_folder(const Path& folder) {
  const int descriptor = ::open(folder.c_str(), O_RDONLY);
  if (descriptor < 0) return errno == EACCES;  // One may write to a folder that one cannot read.
  const bool synced = sync(descriptor);
  ::close(descriptor);
  return synced;
}

/// Gives `file` the access list of `old` in place of what it has from its folder.
inline bool copy_access_list([[maybe_unused]] const Path& old, [[maybe_unused]] int file) {
  bool copied = true;
#ifdef __linux__
  std::string list(1 << 16, '\0');  // The most that an attribute holds.
  for (const char* const name : {"system.posix_acl_access", "system.nfs4_acl"}) {
    const ssize_t size = ::getxattr(old.c_str(), name, list.data(), list.size());
    if (size < 0 || ::fsetxattr(file, name, list.data(), std::size_t(size), 0) != 0) {
      ::fremovexattr(file, name);
      copied = copied && size < 0;
    }
  }
#endif
  return copied;
}

/// Gives `file` the owner, group, mode and access list of `old`, as far as this user may.
[[gnu::cold]] inline void copy_access(const Path& old, std::FILE* file) {
  struct stat before {};
  if (::stat(old.c_str(), &before) != 0) return;
  const bool same_group = ::fchown(fileno(file), before.st_uid, before.st_gid) == 0 ||
                          ::fchown(fileno(file), uid_t(-1), before.st_gid) == 0;
  // Another group must not inherit what was granted to the old one.
  const unsigned granted = same_group ? 0777 : 0707 | (before.st_mode & 07U) << 3;
  const bool listed = copy_access_list(old, fileno(file));
  // Without its list, the mode would let in those whom the list kept out.
  const auto mode = mode_t(before.st_mode & (listed ? granted : 0700));
  struct stat now {};
  if (::fstat(fileno(file), &now) != 0 || (now.st_mode & 0777) != mode)
    ::fchmod(fileno(file), mode);
}

/// In a sticky folder, such as /tmp, only an owner may.
[[gnu::cold]] inline bool may_replace(const Path& path) {
  struct stat file {};
  struct stat folder {};
  if (::stat(path.c_str(), &file) != 0 || ::stat(path.parent_path().c_str(), &folder) != 0)
    return true;
  const uid_t user = ::geteuid();
  errno = EPERM;
  return (folder.st_mode & S_ISVTX) == 0 || user == 0 || user == file.st_uid ||
         user == folder.st_uid;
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

#ifdef O_TMPFILE

/// A file in `folder` that vanishes, however the process ends, unless give_name() is called.
inline std::FILE* create_nameless(const Path& folder, bool secret) {
  if (!may_read("/proc/self/fd")) return nullptr;
  return stream_of(::open(folder.c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, secret ? 0600 : 0666));
}

[[gnu::cold]] inline bool give_name(std::FILE* file, const Path& path) {
  const std::string self = "/proc/self/fd/" + std::to_string(fileno(file));
  return ::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

#else

inline std::FILE* create_nameless(const Path& /*folder*/, bool /*secret*/) { return nullptr; }
inline bool give_name(std::FILE* /*file*/, const Path& /*path*/) { return false; }

#endif

}  // namespace percept::inline PERCEPT_ABI::detail::system
