// The members of a ZIP archive, stored or deflated. The directory is read here, so that stored
// networks open with no library but zlib.
#pragma once

#include <percept/io/detail/byte_stream.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

struct ZipMember {
  std::string name;
  std::string_view stored;
  std::uint64_t method, size, checksum;

  ByteStream stream() const {
    if (method != 0 && method != Z_DEFLATED) {
      malformed(
          "the archive is damaged, or uses a compression that numpy.savez_compressed does not");
    }
    // Deflate shrinks nothing more than 1032 times.
    if (size / 1032 > stored.size()) malformed("the archive is damaged");
    return {stored, method == 0 ? ByteStream::Coding::stored : ByteStream::Coding::deflated,
            "the archive", checksum};
  }

  std::string contents() const {
    ByteStream bytes = stream();
    std::string all = bytes.take(Index(size));
    bytes.finish();
    return all;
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
  // libc++'s rfind() reads the whole of a mapped file to find a word, but not to find a letter.
  std::size_t end = bytes.rfind('P');
  while (end > 0 && bytes.substr(end, 4) != "PK\5\6") end = bytes.rfind('P', end - 1);
  if (bytes.substr(end, 4) != "PK\5\6") end = bytes.size();
  slice(end, 22);
  std::uint64_t at = number(end + 16, 4);
  std::uint64_t count = number(end + 10, 2);
  if (end >= 20 && slice(end - 20, 4) == "PK\6\7") {  // ZIP64 has a second, wider end.
    const std::uint64_t wide_end = number(end - 12, 8);
    if (slice(wide_end, 4) != "PK\6\6") malformed("the archive is damaged");
    count = number(wide_end + 32, 8);
    at = number(wide_end + 48, 8);
  }
  std::vector<ZipMember> members;
  for (; count > 0; --count) {
    if (slice(at, 4) != "PK\1\2") malformed("the archive is damaged");
    // What does not fit in its field is in the extra block of kind 1.
    std::uint64_t wide = at + 46 + number(at + 28, 2);
    const std::uint64_t extras_end = wide + number(at + 30, 2);
    while (wide + 4 <= extras_end && number(wide, 2) != 1) wide += 4 + number(wide + 2, 2);
    const auto field = [&](std::uint64_t offset) {
      const std::uint64_t value = number(at + offset, 4);
      return value == 0xFFFFFFFF ? number((wide += 8) - 4, 8) : value;
    };
    const std::uint64_t size = field(24);
    const std::uint64_t stored = field(20);
    const std::uint64_t local = field(42);
    slice(local, 30);
    members.push_back({std::string(slice(at + 46, number(at + 28, 2))),
                       slice(local + 30 + number(local + 26, 2) + number(local + 28, 2), stored),
                       number(at + 10, 2), size, number(at + 16, 4)});
    at = extras_end + number(at + 32, 2);
  }
  return members;
}

}  // namespace percept::inline PERCEPT_ABI::detail
