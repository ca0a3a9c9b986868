// The bytes of a file that may be larger than the memory.
#pragma once

#include <percept/io/detail/raster.hpp>
#include <percept/io/detail/staged_file.hpp>
#include <percept/io/file.hpp>

#ifndef _WIN32
#include <sys/mman.h>
#endif

namespace percept::inline PERCEPT_ABI::detail {

/// It is read whole where it cannot be mapped, as from a pipe.
class MappedFile {
 public:
  explicit MappedFile(const io::Path& path) {
#ifndef _WIN32
    std::error_code error;
    if (const auto size = std::size_t(std::filesystem::file_size(path, error));
        !error && size > 0) {
      const FileHandle file(system::open_to_read(path));
      if (!file) fail_with_errno(path, "cannot read");
      void* const start = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, fileno(file.get()), 0);
      if (start != MAP_FAILED) mapped_ = {static_cast<const char*>(start), size};
    }
#endif
    if (mapped_.empty()) copy_ = io::read_file(path);
  }
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile() {
#ifndef _WIN32
    if (!mapped_.empty()) ::munmap(const_cast<char*>(mapped_.data()), mapped_.size());
#endif
  }

  std::string_view bytes() const { return mapped_.empty() ? copy_ : mapped_; }

  FilePages pages() const {
#ifndef _WIN32
    const auto drop = [](std::string_view all) {
      ::madvise(const_cast<char*>(all.data()), all.size(), MADV_DONTNEED);
    };
    if (!mapped_.empty()) return {mapped_, drop};
#endif
    return {};
  }

 private:
  std::string_view mapped_;
  std::string copy_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
