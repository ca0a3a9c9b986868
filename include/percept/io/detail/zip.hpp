// The members of a ZIP archive, stored or deflated. zlib does the inflating. The directory is read
// here, so that stored networks open with no further library.
#pragma once

#include <zlib.h>

#include <percept/io/detail/bytes.hpp>
#include <vector>

namespace percept::detail {

inline std::uint64_t zip_checksum(std::string_view bytes) {
  return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

struct ZipMember {
  std::string name;
  std::string_view stored;
  std::uint64_t method, size, checksum;

  /// Its contents, which lie in `inflated` if they were compressed.
  std::string_view open(std::string& inflated) const {
    if (method == Z_DEFLATED) {
      // Deflate shrinks nothing more than 1032 times.
      if (size / 1032 > stored.size() || size >> 32 != 0)
        malformed("the archive is damaged, or an array in it is past 4 GiB");
      inflated.resize(size);
      z_stream stream{};
      if (inflateInit2(&stream, -MAX_WBITS) != Z_OK) throw std::bad_alloc();
      stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(stored.data()));
      stream.avail_in = uInt(stored.size());
      stream.next_out = reinterpret_cast<Bytef*>(inflated.data());
      stream.avail_out = uInt(size);
      const bool whole = inflate(&stream, Z_FINISH) == Z_STREAM_END && stream.avail_out == 0;
      inflateEnd(&stream);
      if (!whole) malformed("the archive is damaged: '", name, "' does not inflate");
    } else if (method != 0) {
      malformed(
          "the archive is damaged, or uses a compression that numpy.savez_compressed does not");
    }
    const std::string_view bytes = method == 0 ? stored : inflated;
    if (zip_checksum(bytes) != checksum) malformed("the archive is damaged: a checksum is wrong");
    return bytes;
  }
};

inline std::vector<ZipMember> zip_members(std::string_view bytes) {
  const auto slice = [&](std::uint64_t at, std::uint64_t size) {
    if (at > bytes.size() || size > bytes.size() - at)
      malformed("the archive is truncated or damaged");
    return bytes.substr(at, size);
  };
  const auto number = [&](std::uint64_t at, Index size) {
    return load_bytes(slice(at, std::uint64_t(size)).data(), size, false);
  };
  if (!bytes.starts_with("PK")) malformed("not an NPZ archive");
  const std::size_t end = std::min(bytes.rfind("PK\5\6"), bytes.size());
  slice(end, 22);
  std::vector<ZipMember> members;
  std::uint64_t at = number(end + 16, 4);
  for (std::uint64_t left = number(end + 10, 2); left > 0; --left) {
    if (number(at, 4) != 0x02014B50) malformed("the archive is damaged");
    std::uint64_t wide = at + 46 + number(at + 28, 2) + 4;  // Past 2 GiB, Python moves sizes here.
    const auto field = [&](std::uint64_t offset) {
      const std::uint64_t value = number(at + offset, 4);
      return value == 0xFFFFFFFF ? number((wide += 8) - 8, 8) : value;
    };
    const std::uint64_t size = field(24);
    const std::uint64_t stored = field(20);
    const std::uint64_t local = field(42);
    slice(local, 30);
    members.push_back({std::string(slice(at + 46, number(at + 28, 2))),
                       slice(local + 30 + number(local + 26, 2) + number(local + 28, 2), stored),
                       number(at + 10, 2), size, number(at + 16, 4)});
    at += 46 + number(at + 28, 2) + number(at + 30, 2) + number(at + 32, 2);
  }
  return members;
}

}  // namespace percept::detail
