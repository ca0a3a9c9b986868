// Replacing a file so that a reader, or a crash, finds either the old one or the new.
#pragma once

#include <atomic>
#include <memory>
#include <percept/core/text.hpp>
#include <percept/io/detail/system.hpp>
#include <percept/io/file_types.hpp>

namespace percept::detail {

[[noreturn]] inline void fail_with_errno(const io::Path& path, std::string_view action) {
  throw io::FileError(path, concat(action, ": ", std::generic_category().message(errno)));
}

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using FileHandle = std::unique_ptr<std::FILE, CloseFile>;

inline void write_through(std::FILE* file, std::string_view bytes, const io::Path& path) {
  if (file == nullptr || std::fwrite(bytes.data(), 1, bytes.size(), file) != bytes.size() ||
      std::fflush(file) != 0 || !system::sync(file)) {
    fail_with_errno(path, "cannot write");
  }
}

/// Where a name leads, past every link, even if nothing is there yet.
struct Destination {
  io::Path path;
  int descriptor = -1;  ///< For names such as /dev/stdout, of a file that this process has open.

  explicit Destination(const io::Path& name) {
    namespace fs = std::filesystem;
    std::error_code error;
    path = fs::absolute(name, error);
    for (int links = 0; links < 40; ++links) {
      const io::Path folder = fs::canonical(path.parent_path(), error);
      if (error) return;
      path = folder / path.filename();
      if (fs::equivalent(folder, "/dev/fd", error)) {
        descriptor = parse_number<int>(path.filename().string()).value_or(-1);
        return;
      }
      const io::Path next = fs::read_symlink(path, error);
      if (error) return;
      path = folder / next;
    }
    throw io::FileError(name, "cannot write: its links go round in a circle");
  }

  /// A pipe or a device is written to, not replaced.
  bool is_stream() const {
    std::error_code ignored;
    return descriptor >= 0 || std::filesystem::is_other(path, ignored);
  }
};

/// A new file that no other process has, removed unless it is renamed.
class TemporaryFile {
 public:
  /// Errors name `blame`.
  TemporaryFile(const io::Path& folder, const io::Path& blame) {
    static std::atomic<std::uint64_t> counter;
    for (int attempt = 0; !handle; ++attempt) {
      path = folder / concat(".percept-", system::entropy() + counter++, ".tmp");
      handle.reset(system::create_new(path));
      if (!handle && (errno != EEXIST || attempt == 1000)) fail_with_errno(blame, "cannot write");
    }
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() {
    handle.reset();
    std::error_code ignored;
    if (!path.empty()) std::filesystem::remove(path, ignored);
  }

  void rename(const io::Path& target) {
    std::error_code error;
    std::filesystem::rename(path, target, error);
    if (error) throw io::FileError(target, "cannot write: " + error.message());
    path.clear();
    if (!system::sync_folder(target.parent_path())) fail_with_errno(target, "cannot write");
  }

  io::Path path;
  FileHandle handle;
};

/// One output. Making it writes a complete copy beside the destination.
class StagedFile {
 public:
  explicit StagedFile(const io::File& file) : file_(file), destination_(file.path) {
    if (destination_.is_stream()) return;
    copy_ = std::make_unique<TemporaryFile>(destination_.path.parent_path(), file.path);
    system::copy_access(destination_.path, copy_->handle.get());
    write_through(copy_->handle.get(), file.bytes, file.path);
    copy_->handle.reset();
  }

  bool collides_with(const StagedFile& other) const {
    return copy_ && destination_.path.native() == other.destination_.path.native();
  }

  /// If the destination is a stream.
  void send() const {
    if (copy_) return;
    std::fflush(stdout);
    const FileHandle stream(destination_.descriptor >= 0
                                ? system::duplicate(destination_.descriptor)
                                : system::open_to_append(destination_.path));
    write_through(stream.get(), file_.bytes, file_.path);
  }

  /// If it is not.
  void commit() {
    if (copy_) copy_->rename(destination_.path);
  }

 private:
  const io::File& file_;
  Destination destination_;
  std::unique_ptr<TemporaryFile> copy_;
};

}  // namespace percept::detail
