// What the programs need of POSIX, and its like on Windows.
#pragma once

#include <csignal>
#include <cstdio>
#include <filesystem>

#ifdef _WIN32
#include <io.h>
#include <process.h>
#else
#include <unistd.h>
#endif

namespace cli {

#ifdef _WIN32

inline bool stderr_is_terminal() { return ::_isatty(::_fileno(stderr)) != 0; }
inline void survive_file_size_limit() {}

// Windows cannot replace a process, and a launcher would take this one's end for the job's.
inline void hand_over_to(const std::filesystem::path& program, char** argv) {
  const auto status = ::_spawnvp(_P_WAIT, program.string().c_str(), argv);
  if (status >= 0) std::exit(int(status));
}

#else

inline bool stderr_is_terminal() { return ::isatty(STDERR_FILENO) != 0; }

/// The limit then fails the write, which cleans up.
inline void survive_file_size_limit() { std::signal(SIGXFSZ, SIG_IGN); }

/// Returns only if `program` cannot be run.
inline void hand_over_to(const std::filesystem::path& program, char** argv) {
  ::execvp(program.c_str(), argv);
}

#endif

}  // namespace cli
