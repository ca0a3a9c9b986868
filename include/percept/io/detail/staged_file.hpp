// Replacing a file so that a reader, or a crash, finds either the old one or the new.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <percept/core/text.hpp>
#include <percept/io/detail/system.hpp>
#include <percept/io/file_types.hpp>

namespace percept::inline PERCEPT_ABI::detail {

[[noreturn, gnu::cold]] inline void fail_with_errno(const io::Path& path, std::string_view action) {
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

  [[gnu::cold]] explicit Destination(const io::Path& name) {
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

/// A new file that no other process has, removed unless it is renamed. It has no name for as long
/// as the system allows; while it has one, `hold` keeps Ctrl-C from leaving it behind.
class TemporaryFile {
 public:
  /// Errors name `blame`. Only its owner may open a `secret` file.
  [[gnu::cold]] TemporaryFile(io::Path folder, io::Path blame, bool secret,
                              system::SignalHold& hold)
      : folder_(std::move(folder)),
        blame_(std::move(blame)),
        hold_(hold),
        handle_(system::create_nameless(folder_, secret)) {
    if (handle_) return;
    find_name([&](const io::Path& name) {
      handle_.reset(system::create_new(name, secret));
      return handle_ != nullptr;
    });
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  [[gnu::cold]] ~TemporaryFile() {
    handle_.reset();
    std::error_code ignored;
    if (!path_.empty()) std::filesystem::remove(path_, ignored);
  }

  std::FILE* get() const { return handle_.get(); }

  [[gnu::cold]] void close() {
    if (path_.empty())
      find_name([&](const io::Path& name) { return system::give_name(get(), name); });
    handle_.reset();
  }

  /// It must be closed.
  [[gnu::cold]] void rename(const io::Path& target) {
    std::error_code error;
    std::filesystem::rename(path_, target, error);
    if (error) throw io::FileError(target, "cannot write: " + error.message());
    path_.clear();
    if (!system::sync_folder(folder_)) fail_with_errno(target, "cannot write");
  }

 private:
  [[gnu::cold]] void find_name(const std::function<bool(const io::Path&)>& claim) {
    static std::atomic<std::uint64_t> counter;
    hold_.begin();
    for (int attempt = 0; path_.empty(); ++attempt) {
      const io::Path name = folder_ / concat(".percept-", system::entropy() + counter++, ".tmp");
      if (claim(name)) {
        path_ = name;
      } else if (errno != EEXIST || attempt == 1000) {
        fail_with_errno(blame_, "cannot write");
      }
    }
  }

  io::Path folder_, blame_, path_;
  system::SignalHold& hold_;
  FileHandle handle_;
};

/// Throws unless a file can be made in `folder`. Its permissions alone do not tell.
[[gnu::cold]] inline void require_new_file(const io::Path& folder, const io::Path& blame) {
  system::SignalHold hold;
  const TemporaryFile trial(folder, blame, true, hold);
}

/// One output. Making it writes a complete copy beside the destination.
class StagedFile {
 public:
  [[gnu::cold]] StagedFile(const io::File& file, system::SignalHold& hold)
      : file_(file), destination_(file.path) {
    if (destination_.is_stream()) return;
    std::error_code ignored;
    const bool replaces = std::filesystem::exists(destination_.path, ignored);
    copy_ =
        std::make_unique<TemporaryFile>(destination_.path.parent_path(), file.path, replaces, hold);
    system::copy_access(destination_.path, copy_->get());
    write_through(copy_->get(), file.bytes, file.path);
  }

  bool is_stream() const { return !copy_; }

  void close() {
    if (copy_) copy_->close();
  }

  bool collides_with(const StagedFile& other) const {
    return copy_ && destination_.path.native() == other.destination_.path.native();
  }

  /// If the destination is a stream.
  [[gnu::cold]] void send() const {
    std::fflush(stdout);
    const FileHandle stream(destination_.descriptor >= 0
                                ? system::duplicate(destination_.descriptor)
                                : system::open_to_append(destination_.path));
    write_through(stream.get(), file_.bytes, file_.path);
  }

  /// If it is not. The copy must be closed.
  void commit() {
    if (copy_) copy_->rename(destination_.path);
  }

 private:
  const io::File& file_;
  Destination destination_;
  std::unique_ptr<TemporaryFile> copy_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
