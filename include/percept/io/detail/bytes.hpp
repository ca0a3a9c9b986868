// Numbers in binary files.
#pragma once

#include <bit>
#include <cmath>
#include <cstring>
#include <percept/core/detail/finite.hpp>
#include <percept/core/image.hpp>
#include <percept/core/notice.hpp>
#include <percept/core/text.hpp>
#include <percept/io/file_types.hpp>
#include <utility>

namespace percept::inline PERCEPT_ABI::detail {

template <class... Parts>
[[noreturn]] void malformed(const Parts&... parts) {
  throw io::FormatError(concat(parts...));
}

/// For a file that another option would let us read.
[[noreturn]] inline void refuse(const Notice& notice) { throw Coded<io::FormatError>(notice); }

[[noreturn]] inline void not_built_in(std::string_view format, std::string_view library) {
  malformed("this percept was built without ", format, "; install ", library, " and build again");
}

/// The unsigned integer of `size` bytes at `bytes`.
inline std::uint64_t load_bytes(const void* bytes, Index size, bool big_endian) {
  std::uint64_t value = 0;
  for (Index i = 0; i < size; ++i) {
    value = value << 8 | static_cast<const unsigned char*>(bytes)[big_endian ? i : size - 1 - i];
  }
  return value;
}

inline void store_bytes(std::string& out, std::uint64_t value, int size, bool big_endian) {
  for (int i = 0; i < size; ++i) out += char(value >> 8 * (big_endian ? size - 1 - i : i));
}

/// A binary number: 'b' for bool, 'u' unsigned, 'i' signed or 'f' floating-point.
struct SampleType {
  char kind = 'u';
  Index size = 1;
  bool big_endian = std::endian::native == std::endian::big;

  bool integer() const { return kind == 'u' || kind == 'i'; }

  bool supported() const {
    if (kind == 'f') return size == 2 || size == 4 || size == 8;
    return kind == 'b' ? size == 1 : (kind == 'u' || kind == 'i') && size >= 1 && size <= 8;
  }

  /// The value that stands for white.
  double full_scale() const {
    if (kind == 'f' || kind == 'b') return 1;
    return std::ldexp(1.0, int(8 * size) - (kind == 'i' ? 1 : 0)) - 1;
  }

  double load(const void* bytes) const {
    if (size == 1 && kind == 'u') return *static_cast<const unsigned char*>(bytes);
    const std::uint64_t bits = load_bytes(bytes, size, big_endian);
    if (kind == 'u') return double(bits);
    if (kind == 'b') return bits == 0 ? 0 : 1;
    if (kind == 'i') return double(std::int64_t(bits << (64 - 8 * size)) >> (64 - 8 * size));
    if (size == 8) return std::bit_cast<double>(bits);
    if (size == 4) return std::bit_cast<float>(std::uint32_t(bits));
    return float(Eigen::numext::bit_cast<Eigen::half>(std::uint16_t(bits)));
  }
};

}  // namespace percept::inline PERCEPT_ABI::detail
