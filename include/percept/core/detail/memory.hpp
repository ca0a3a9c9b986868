// Large and reusable blocks of memory.
#pragma once

#include <algorithm>
#include <memory>
#include <new>
#include <percept/core/detail/list.hpp>
#include <percept/core/image.hpp>
#include <percept/core/text.hpp>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace percept::inline PERCEPT_ABI::detail {

inline constexpr std::size_t huge_page = std::size_t{1} << 21;

/// Asks that the whole huge pages within `count` untouched values be faulted in as such.
template <class T>
void prefer_huge_pages([[maybe_unused]] T* data, [[maybe_unused]] Index count) {
#ifdef MADV_HUGEPAGE
  void* start = data;
  std::size_t bytes = std::size_t(count) * sizeof(T);
  if (std::align(huge_page, huge_page, start, bytes) != nullptr)
    ::madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

/// An uninitialised Eigen array or matrix, on huge pages as far as it covers them.
template <std::constructible_from<Index, Index> Array>
Array fresh(Index rows, Index cols = 1) {
  Array array(rows, cols);
  prefer_huge_pages(array.data(), array.size());
  return array;
}

/// The same, in the memory of `spare` if that has the size. The kernel clears what is fresh, and
/// for a large image that costs as much as a pass over it.
template <std::constructible_from<Index, Index> Array>
Array recycled(Array spare, Index rows, Index cols) {
  if (spare.rows() == rows && spare.cols() == cols) return spare;
  spare.resize(0, 0);
  return fresh<Array>(rows, cols);
}

/// Room in a vector, on huge pages.
template <class T>
void reserve_fresh(std::vector<T>& values, Index count) {
  values.reserve(std::size_t(count));
  prefer_huge_pages(values.data(), count);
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
  ~Buffer() { ::operator delete(block_); }

  T* data() { return data_; }
  const T* data() const { return data_; }

  /// Room for `size` values. It only grows, so loops stop allocating after their first pass; the
  /// old values are lost when it does.
  T* reserve(Index size) {
    if (size <= size_) return data_;
    *this = Buffer();
    const std::size_t unit = std::size_t(size) * sizeof(T) >= huge_page ? huge_page : 64;
    const std::size_t bytes = (std::size_t(size) * sizeof(T) + unit - 1) / unit * unit;
    // Aligned by hand: glibc cannot fit an aligned block into the hole that its like has left.
    std::size_t room = bytes + unit;
    void* start = block_ = ::operator new(room);
    data_ = static_cast<T*>(std::align(unit, bytes, start, room));
    size_ = size;
    prefer_huge_pages(data_, Index(bytes / sizeof(T)));
    return data_;
  }

 private:
  void swap(Buffer& other) noexcept {
    std::swap(block_, other.block_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
  }

  void* block_ = nullptr;
  T* data_ = nullptr;
  Index size_ = 0;
};

/// At least `size`, and an odd multiple of 16: rows this far apart do not evict each other.
constexpr Index padded_stride(Index size) { return ((size + 15) / 16 | 1) * 16; }

}  // namespace percept::inline PERCEPT_ABI::detail
