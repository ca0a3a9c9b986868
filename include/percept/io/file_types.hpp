/// \file
/// The names, contents and errors of files.
#pragma once

#include <filesystem>
#include <percept/core/detail/abi.hpp>
#include <stdexcept>
#include <string>

/// Files: images, arrays, tables and reports. Link `percept::io`.
namespace percept::inline PERCEPT_ABI::io {

/// A file's name.
using Path = std::filesystem::path;

/// Bytes that are not what their format demands.
struct FormatError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A file that cannot be read or written.
struct FileError : std::runtime_error {
  /// The message is "path: cause".
  [[gnu::cold]] FileError(const Path& path, const std::string& cause)
      : std::runtime_error(path.string() + ": " + cause) {}
};

/// A file to be written.
struct File {
  Path path;          ///< Where.
  std::string bytes;  ///< What.
};

}  // namespace percept::inline PERCEPT_ABI::io
