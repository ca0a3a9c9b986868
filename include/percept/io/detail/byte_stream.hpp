// Bytes that are stored or deflated, read in order, so that a part of them takes no more memory
// than its own. zlib does the inflating.
#pragma once

#include <percept/io/detail/hide_macros.ipp>

#include <zlib.h>

#include <percept/io/detail/restore_macros.ipp>

#include <percept/io/detail/bytes.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline std::uint64_t zip_checksum(std::string_view bytes, std::uint64_t before = 0) {
  return crc32_z(uLong(before), reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

class ByteStream {
 public:
  enum class Coding { stored, deflated, zlib };

  /// `what` names the bytes in errors. `checksum` is their CRC-32, if the container has one.
  ByteStream(std::string_view bytes, Coding coding, std::string_view what,
             std::optional<std::uint64_t> checksum = {})
      : rest_(bytes), inflating_(coding != Coding::stored), what_(what), checksum_(checksum) {
    if (inflating_ && inflateInit2(&zlib_, coding == Coding::zlib ? MAX_WBITS : -MAX_WBITS) != Z_OK)
      throw std::bad_alloc();
  }
  ByteStream(const ByteStream&) = delete;
  ByteStream& operator=(const ByteStream&) = delete;
  ~ByteStream() {
    if (inflating_) inflateEnd(&zlib_);
  }

  Index position() const { return position_; }

  void require(bool ok, std::string_view fault) const {
    if (!ok) malformed(what_, " is truncated or damaged: ", fault);
  }

  /// Passes over `count` bytes, and appends them to `out` if there is one.
  void advance(Index count, std::string* out = nullptr) {
    require(count >= 0, "its lengths disagree");
    while (count > 0) {
      require(!block_.empty() || refill(), "its data ends early");
      const std::string_view part = block_.substr(0, std::size_t(count));
      if (out != nullptr) out->append(part);
      block_.remove_prefix(part.size());
      position_ += std::ssize(part);
      count -= std::ssize(part);
    }
  }

  std::string take(Index count) {
    std::string bytes;
    advance(count, &bytes);
    return bytes;
  }

  /// Reads on to the end, where the checksum is. Until then, nothing that was read is sure.
  void finish() {
    while (refill()) {
    }
    require(checksum_.value_or(sum_) == sum_, "a checksum is wrong");
  }

 private:
  bool refill() {
    block_ = inflating_ ? inflate_block() : rest_.substr(0, 1 << 20);
    if (!inflating_) rest_.remove_prefix(block_.size());
    if (checksum_ && !block_.empty()) sum_ = zip_checksum(block_, sum_);
    return !block_.empty();
  }

  // The blocks grow, since a listing wants only the first bytes of each array.
  std::string_view inflate_block() {
    buffer_.resize(std::clamp<std::size_t>(2 * buffer_.size(), 256, 1 << 16));
    zlib_.next_out = reinterpret_cast<Bytef*>(buffer_.data());
    zlib_.avail_out = uInt(buffer_.size());
    while (!ended_ && zlib_.avail_out > 0) {
      const std::size_t offered = std::min<std::size_t>(rest_.size(), 1 << 30);
      zlib_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(rest_.data()));
      zlib_.avail_in = uInt(offered);
      const int status = inflate(&zlib_, Z_NO_FLUSH);
      rest_.remove_prefix(offered - zlib_.avail_in);
      ended_ = status == Z_STREAM_END;
      require(ended_ || status == Z_OK, zlib_.msg != nullptr ? zlib_.msg : "its data ends early");
    }
    return {buffer_.data(), buffer_.size() - zlib_.avail_out};
  }

  std::string_view rest_;
  bool inflating_;
  std::string_view what_;
  std::optional<std::uint64_t> checksum_;
  z_stream zlib_{};
  std::string buffer_;
  std::string_view block_;
  Index position_ = 0;
  std::uint64_t sum_ = 0;
  bool ended_ = false;
};

}  // namespace percept::inline PERCEPT_ABI::detail
