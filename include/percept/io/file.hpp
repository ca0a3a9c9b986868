/// \file
/// Reading whole files, and writing them so that a failure leaves the old ones as they were.
#pragma once

#include <cstdint>
#include <percept/core/notice.hpp>
#include <percept/core/text.hpp>
#include <percept/io/file_types.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

/// `work()`, with a FormatError turned into a FileError that names the file.
auto blaming(const io::Path& path, const std::invocable auto& work) {
  try {
    return work();
  } catch (const io::FormatError& error) {
    throw Coded(io::FileError(path, error.what()), notice_of(error));
  }
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI::io {

/// The largest file that is read: 4 GiB.
inline constexpr std::uintmax_t max_file_bytes = std::uintmax_t{1} << 32;

/// The contents of `path`.
std::string read_file(const Path& path);

/// `decode(contents of path)`, with a FormatError turned into a FileError that names the file.
template <std::invocable<std::string_view> Decode>
auto decode_file(const Path& path, Decode decode) {
  const std::string bytes = read_file(path);
  if (bytes.empty()) throw FileError(path, "the file is empty");
  return detail::blaming(path, [&] { return decode(std::string_view(bytes)); });
}

/// Throws now if `path` plainly cannot be written, which is better learnt before a long run.
void require_writable(const Path& path);

/// The same for a folder that may not exist yet.
void require_writable_folder(const Path& folder);

/// Writes every file in full before any replaces what was there. A link is followed; a pipe, a
/// device or /dev/stdout is appended to.
void write_files(const std::vector<File>& files);

/// The same for files named relative to `folder`, which is made if need be.
void write_folder(const Path& folder, std::vector<File> files);

/// Writes one file atomically.
void write_file(const Path& path, std::string bytes);

}  // namespace percept::inline PERCEPT_ABI::io

#ifndef PERCEPT_COMPILED
#include <percept/io/file.ipp>
#endif
