// Large and reusable blocks of memory.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>
#include <percept/core/image.hpp>
#include <percept/core/text.hpp>
#include <utility>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace percept::detail {

inline constexpr std::size_t huge_page = std::size_t{1} << 21;

/// Asks that the whole huge pages within a block be faulted in as such.
inline void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(huge_page, huge_page, data, bytes) != nullptr)
    ::madvise(data, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

/// Uninitialised, and on huge pages if it is too large to be one that was freed before.
template <Real T>
Image<T> fresh_image(Index rows, Index cols) {
  Image<T> image(rows, cols);
  const std::size_t bytes = std::size_t(image.size()) * sizeof(T);
  if (bytes >= 4 * huge_page) prefer_huge_pages(image.data(), bytes);
  return image;
}

/// Until it has seen a large block freed, glibc hands freed images back to the kernel, and faulting
/// the next one in costs more than a filter. This shows it one, which is never touched; the process
/// then keeps up to twice that much free memory.
inline void keep_freed_images() {
  [[maybe_unused]] static const bool once = [] {
    void* volatile block = std::malloc(std::size_t{31} << 20);
    std::free(block);
    return true;
  }();
}

/// Uninitialised values. A large block lies on whole huge pages, because faulting in small ones
/// costs more than a pass over the data.
template <Number T>
class Buffer {
 public:
  Buffer() = default;
  Buffer(const Buffer& other) { std::copy_n(other.data_, other.size_, reserve(other.size_)); }
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer other) noexcept {
    swap(other);
    return *this;
  }
  ~Buffer() { ::operator delete(data_, std::align_val_t(alignment(size_))); }

  T* data() { return data_; }
  const T* data() const { return data_; }

  /// Room for `size` values. It only grows, so loops stop allocating after their first pass; the
  /// old values are lost when it does.
  T* reserve(Index size) {
    if (size <= size_) return data_;
    *this = Buffer();
    const std::size_t unit = alignment(size);
    const std::size_t bytes = (std::size_t(size) * sizeof(T) + unit - 1) / unit * unit;
    data_ = static_cast<T*>(::operator new(bytes, std::align_val_t(unit)));
    size_ = size;
    prefer_huge_pages(data_, bytes);
    return data_;
  }

 private:
  static std::size_t alignment(Index size) {
    return std::size_t(size) * sizeof(T) >= huge_page ? huge_page : 64;
  }

  void swap(Buffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
  }

  T* data_ = nullptr;
  Index size_ = 0;
};

/// At least `size`, and an odd multiple of 16: rows this far apart do not evict each other.
constexpr Index padded_stride(Index size) { return ((size + 15) / 16 | 1) * 16; }

}  // namespace percept::detail
