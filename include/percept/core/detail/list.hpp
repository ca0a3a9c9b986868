// A growing array of plain records, for the tables that a filter is planned into. A field has some
// twenty kinds of them, and a std::vector for each would add 8% to a program's time to compile.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <new>
#include <percept/core/detail/abi.hpp>
#include <type_traits>
#include <utility>

namespace percept::inline PERCEPT_ABI::detail {

/// All of a List that does not depend on its type, and so is compiled once.
class ListBytes {
 public:
  ListBytes() = default;
  [[gnu::noinline]] ListBytes(const ListBytes& other) {
    if (other.size_ > 0) std::memcpy(extend(other.size_), other.data_, other.size_);
  }
  ListBytes(ListBytes&& other) noexcept { swap(other); }
  ListBytes& operator=(ListBytes other) noexcept {
    swap(other);
    return *this;
  }
  ~ListBytes() { ::operator delete(data_); }

  void* data() const { return data_; }
  std::size_t size() const { return size_; }

  /// Returns the first of `count` more bytes.
  [[gnu::noinline]] void* extend(std::size_t count) {
    if (size_ + count > room_) {
      const std::size_t room = std::max(size_ + count, 2 * size_);
      void* const larger = ::operator new(room);
      if (size_ > 0) std::memcpy(larger, data_, size_);
      ::operator delete(std::exchange(data_, larger));
      room_ = room;
    }
    return static_cast<char*>(data_) + std::exchange(size_, size_ + count);
  }

 private:
  void swap(ListBytes& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(room_, other.room_);
  }

  void* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t room_ = 0;
};

/// Its methods are as std::vector's.
template <class T>
  requires std::is_object_v<T>
class List {
 public:
  List() = default;
  explicit List(std::size_t count) { grow(count); }

  std::size_t size() const { return bytes_.size() / sizeof(T); }
  bool empty() const { return bytes_.size() == 0; }

  T* data() { return static_cast<T*>(bytes_.data()); }
  const T* data() const { return static_cast<const T*>(bytes_.data()); }
  T* begin() { return data(); }
  const T* begin() const { return data(); }
  T* end() { return data() + size(); }
  const T* end() const { return data() + size(); }
  T& operator[](std::size_t i) { return data()[i]; }
  const T& operator[](std::size_t i) const { return data()[i]; }
  T& front() { return *data(); }
  const T& front() const { return *data(); }
  T& back() { return end()[-1]; }
  const T& back() const { return end()[-1]; }

  void push_back(T value) { new (extend(1)) T(value); }

  /// Appends `count` elements, each T().
  void grow(std::size_t count) {
    for (T *at = extend(count), *const stop = at + count; at < stop; ++at) new (at) T();
  }

 private:
  T* extend(std::size_t count) {
    static_assert(std::is_trivially_copy_constructible_v<T> &&
                  std::is_trivially_destructible_v<T> && alignof(T) <= alignof(std::max_align_t));
    return static_cast<T*>(bytes_.extend(count * sizeof(T)));
  }

  ListBytes bytes_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
