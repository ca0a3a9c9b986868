// Large and reusable blocks of memory.
#pragma once

#include <algorithm>
#include <new>
#include <percept/core/image.hpp>
#include <utility>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace percept::detail {

inline constexpr std::size_t huge_page = std::size_t{1} << 21;

/// Uninitialised values. A large block lies on whole huge pages, because faulting in small ones
/// costs more than a pass over the data.
template <Real T>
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
#ifdef MADV_HUGEPAGE
    if (unit == huge_page) ::madvise(data_, bytes, MADV_HUGEPAGE);
#endif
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
