/// \file
/// Reading whole files, and writing them so that a failure leaves the old ones as they were.
#pragma once

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <list>
#include <memory>
#include <percept/core/text.hpp>
#include <stdexcept>
#include <vector>

/// Files: images, arrays, tables and reports. Link `percept::io`.
namespace percept::io {

/// A file's name.
using Path = std::filesystem::path;

/// Bytes that are not what their format demands.
struct FormatError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A file that cannot be read or written.
struct FileError : std::runtime_error {
  /// The message is "path: cause".
  FileError(const Path& path, const std::string& cause)
      : std::runtime_error(path.string() + ": " + cause) {}
};

/// A file to be written.
struct File {
  Path path;          ///< Where.
  std::string bytes;  ///< What.
};

/// The largest file that is read: 4 GiB.
inline constexpr std::uintmax_t max_file_bytes = std::uintmax_t{1} << 32;

}  // namespace percept::io

namespace percept::detail {

[[noreturn]] inline void fail_with_errno(const io::Path& path, std::string_view action) {
  throw io::FileError(path, concat(action, ": ", std::generic_category().message(errno)));
}

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using FileHandle = std::unique_ptr<std::FILE, CloseFile>;

inline void write_through(std::FILE* file, std::string_view bytes, const io::Path& path) {
  // Pipes and devices cannot be synchronised, and say so with EINVAL.
  if (std::fwrite(bytes.data(), 1, bytes.size(), file) != bytes.size() || std::fflush(file) != 0 ||
      (::fsync(fileno(file)) != 0 && errno != EINVAL)) {
    fail_with_errno(path, "cannot write");
  }
}

/// A complete copy beside its destination, removed unless it is committed.
class StagedFile {
 public:
  StagedFile() = default;
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile() {
    if (!temporary_.empty()) std::remove(temporary_.c_str());
  }

  void stage(const io::File& file) {
    static std::atomic<unsigned> counter;
    std::error_code ignored;
    target_ = std::filesystem::weakly_canonical(file.path, ignored);  // Writes through links.
    if (target_.empty()) target_ = file.path;
    struct stat old {};
    const bool exists = ::stat(target_.c_str(), &old) == 0;
    const bool device = exists && !S_ISREG(old.st_mode);
    const io::Path name =
        device ? target_
               : target_.parent_path() / concat(".percept-", ::getpid(), "-", counter++, ".tmp");
    const FileHandle handle(std::fopen(name.c_str(), "wb"));
    if (!handle) fail_with_errno(file.path, "cannot write");
    if (!device) temporary_ = name;
    if (exists && !device) ::fchmod(fileno(handle.get()), old.st_mode & 0777);
    write_through(handle.get(), file.bytes, file.path);
  }

  void commit() {
    if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) {
      fail_with_errno(target_, "cannot write");
    }
    temporary_.clear();
  }

 private:
  io::Path target_;
  io::Path temporary_;
};

}  // namespace percept::detail

namespace percept::io {

/// The contents of `path`.
inline std::string read_file(const Path& path) {
  const detail::FileHandle file(std::fopen(path.c_str(), "rb"));
  if (!file) detail::fail_with_errno(path, "cannot read");
  const auto check = [&](std::uintmax_t size) {
    if (size > max_file_bytes) throw FileError(path, "the file is larger than the limit of 4 GiB");
  };
  std::string bytes;
  std::error_code unknown;
  if (const auto size = std::filesystem::file_size(path, unknown); !unknown) {
    check(size);
    bytes.reserve(size);
  }
  std::vector<char> block(1 << 16);
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    check(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  if (std::ferror(file.get()) != 0) detail::fail_with_errno(path, "cannot read");
  return bytes;
}

/// `decode(contents of path)`, with a FormatError turned into a FileError that names the file.
template <std::invocable<std::string_view> Decode>
auto decode_file(const Path& path, Decode decode) {
  const std::string bytes = read_file(path);
  if (bytes.empty()) throw FileError(path, "the file is empty");
  try {
    return decode(std::string_view(bytes));
  } catch (const FormatError& error) {
    throw FileError(path, error.what());
  }
}

/// Throws now if `path` plainly cannot be written, which is better learnt before a long run.
inline void require_writable(const Path& path) {
  std::error_code ignored;
  if (path.empty()) throw FileError(path, "cannot write: the file name is empty");
  if (std::filesystem::is_directory(path, ignored)) {
    throw FileError(path, "cannot write: it is a directory");
  }
  const Path folder = path.has_parent_path() ? path.parent_path() / "." : ".";
  if (::access(std::filesystem::exists(path, ignored) ? path.c_str() : folder.c_str(), W_OK) != 0) {
    detail::fail_with_errno(path, "cannot write");
  }
}

/// The same for a folder that may not exist yet.
inline void require_writable_folder(const Path& folder) {
  std::error_code ignored;
  Path existing = std::filesystem::absolute(folder, ignored);
  while (!std::filesystem::exists(existing, ignored) && existing.has_relative_path())
    existing = existing.parent_path();
  if (::access((existing / ".").c_str(), W_OK) != 0 || folder.empty())
    detail::fail_with_errno(folder, "cannot write");
}

/// Writes every file in full before any replaces what was there.
inline void write_files(const std::vector<File>& files) {
  std::list<detail::StagedFile> staged;
  std::vector<Path> seen;
  for (const File& file : files) {
    require_writable(file.path);
    const Path name = std::filesystem::absolute(file.path).lexically_normal();
    for (const Path& other : seen) {
      if (other == name) throw FileError(file.path, "named for two different outputs");
    }
    seen.push_back(name);
    staged.emplace_back().stage(file);
  }
  for (detail::StagedFile& file : staged) file.commit();
}

/// The same for files named relative to `folder`, which is made if need be.
inline void write_folder(const Path& folder, std::vector<File> files) {
  for (File& file : files) {
    file.path = folder / file.path;
    std::error_code error;
    std::filesystem::create_directories(file.path.parent_path(), error);
    if (error) throw FileError(folder, "cannot make the folder: " + error.message());
  }
  write_files(files);
}

/// Writes one file atomically.
inline void write_file(const Path& path, std::string bytes) {
  std::vector<File> files;
  files.push_back({path, std::move(bytes)});
  write_files(files);
}

}  // namespace percept::io
