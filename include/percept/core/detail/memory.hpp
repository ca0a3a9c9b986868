// Large and reusable blocks of memory.
#pragma once

#include <cstdint>
#include <percept/core/image.hpp>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace percept::detail {

/// Asks for huge pages, as NumPy does: faulting in small ones costs more than a pass over the data.
template <Real T>
void prefer_huge_pages([[maybe_unused]] T* data, [[maybe_unused]] Index size) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = 4096;
  const std::size_t bytes = std::size_t(size) * sizeof(T);
  const std::size_t skip = (page - reinterpret_cast<std::uintptr_t>(data) % page) % page;
  if (bytes >= std::size_t{1} << 22)
    ::madvise(reinterpret_cast<char*>(data) + skip, bytes - skip, MADV_HUGEPAGE);
#endif
}

/// Scratch that only grows, so that loops stop allocating after their first pass.
template <Real T>
class Buffer {
 public:
  T* reserve(Index size) {
    if (values_.size() < size) {
      values_.resize(size);
      prefer_huge_pages(values_.data(), size);
    }
    return values_.data();
  }

 private:
  Vector<T> values_;
};

/// At least `size`, and an odd multiple of 16: rows this far apart do not evict each other.
constexpr Index padded_stride(Index size) { return ((size + 15) / 16 | 1) * 16; }

}  // namespace percept::detail
