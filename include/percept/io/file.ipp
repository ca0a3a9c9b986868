// The definitions of file.hpp.
#pragma once

#include <list>
#include <percept/io/detail/staged_file.hpp>
#include <percept/io/file.hpp>

namespace percept::inline PERCEPT_ABI::io {

PERCEPT_INLINE std::string read_file(const Path& path) {
  const detail::FileHandle file(detail::system::open_to_read(path));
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

[[gnu::cold]] PERCEPT_INLINE void require_writable(const Path& path) {
  std::error_code ignored;
  if (path.empty()) throw FileError(path, "cannot write: the file name is empty");
  if (std::filesystem::is_directory(path, ignored)) {
    throw FileError(path, "cannot write: it is a directory");
  }
  const detail::Destination target(path);
  if (target.descriptor >= 0) return;
  if (std::filesystem::exists(target.path, ignored) && !detail::system::may_write(target.path))
    detail::fail_with_errno(path, "cannot write");
  if (target.is_stream()) return;
  if (!detail::system::may_replace(target.path)) detail::fail_with_errno(path, "cannot write");
  detail::require_new_file(target.path.parent_path(), path);
}

PERCEPT_INLINE void require_writable_folder(const Path& folder) {
  std::error_code ignored;
  Path existing = std::filesystem::absolute(folder, ignored);
  while (!std::filesystem::exists(existing, ignored) && existing.has_relative_path())
    existing = existing.parent_path();
  if (folder.empty()) throw FileError(folder, "cannot write: the folder's name is empty");
  detail::require_new_file(existing, folder);
}

[[gnu::cold]] PERCEPT_INLINE void write_files(const std::vector<File>& files) {
  constexpr std::size_t most_open = 64;
  detail::system::SignalHold hold;
  std::list<detail::StagedFile> staged;
  for (const File& file : files) {
    require_writable(file.path);
    detail::StagedFile& last = staged.emplace_back(file, hold);
    if (staged.size() > most_open) last.close();
    for (const detail::StagedFile& other : staged) {
      if (&other != &last && last.collides_with(other))
        throw FileError(file.path, "named for two different outputs");
    }
  }
  for (const detail::StagedFile& file : staged) {
    if (!file.is_stream()) continue;
    hold.end();  // A pipe may wait for ever.
    file.send();
  }
  hold.begin();
  for (detail::StagedFile& file : staged) file.close();
  for (detail::StagedFile& file : staged) file.commit();
}

PERCEPT_INLINE void write_folder(const Path& folder, std::vector<File> files) {
  for (File& file : files) {
    file.path = folder / file.path;
    std::error_code error;
    std::filesystem::create_directories(file.path.parent_path(), error);
    if (error) throw FileError(folder, "cannot make the folder: " + error.message());
  }
  write_files(files);
}

// As write_files(), without its lists, which take long to compile.
[[gnu::cold]] PERCEPT_INLINE void write_file(const Path& path, std::string bytes) {
  require_writable(path);
  const File file{path, std::move(bytes)};
  detail::system::SignalHold hold;
  detail::StagedFile staged(file, hold);
  if (staged.is_stream()) return staged.send();
  hold.begin();
  staged.close();
  staged.commit();
}

}  // namespace percept::inline PERCEPT_ABI::io
