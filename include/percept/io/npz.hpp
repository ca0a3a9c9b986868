/// \file
/// Named arrays in one file, as `numpy.savez` writes and `numpy.load` reads them: an uncompressed
/// ZIP archive of NPY files, each with a checksum.
#pragma once

#include <zlib.h>

#include <map>
#include <percept/io/detail/npy.hpp>

namespace percept::detail {

inline std::uint64_t zip_checksum(std::string_view bytes) {
  return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

}  // namespace percept::detail

namespace percept::io {

/// Builds an NPZ file of under 4 GiB.
class NpzWriter {
 public:
  /// Adds a 2D array.
  template <detail::Number T>
  void add(const std::string& name, const Image<T>& array) {
    add_member(name + ".npy", detail::encode_npy(array.data(), {array.rows(), array.cols()}));
  }

  /// Adds a single integer.
  void add(const std::string& name, std::int64_t value) {
    add_member(name + ".npy", detail::encode_npy(&value, {}));
  }

  /// The file.
  std::string bytes() const {
    detail::require_within("the size of the archive", body_.size() + directory_.size(), 0,
                           0xFFFFFFF0U);
    detail::require_within("the number of arrays", count_, 0, 0xFFFE);
    return body_ + directory_ +
           fields({{0x06054B50, 4},
                   {0, 4},
                   {count_, 2},
                   {count_, 2},
                   {directory_.size(), 4},
                   {body_.size(), 4},
                   {0, 2}});
  }

 private:
  static std::string fields(std::initializer_list<std::pair<std::uint64_t, int>> values) {
    std::string out;
    for (const auto& [value, size] : values) detail::store_bytes(out, value, size, false);
    return out;
  }

  void add_member(const std::string& name, const std::string& data) {
    // Version, flags, method, time, a fixed date, checksum, both sizes, and the lengths that
    // follow.
    const std::string shared = fields({{20, 2},
                                       {0, 2},
                                       {0, 2},
                                       {0, 2},
                                       {0x21, 2},
                                       {detail::zip_checksum(data), 4},
                                       {data.size(), 4},
                                       {data.size(), 4},
                                       {name.size(), 2},
                                       {0, 2}});
    directory_ += fields({{0x02014B50, 4}, {20, 2}}) + shared +
                  fields({{0, 6}, {0, 4}, {body_.size(), 4}}) + name;
    body_ += fields({{0x04034B50, 4}}) + shared + name + data;
    ++count_;
  }

  std::string body_;
  std::string directory_;
  std::uint64_t count_ = 0;
};

/// Reads an NPZ file. It refers to the bytes that it is given.
class NpzReader {
 public:
  /// \throws FormatError if the archive is damaged.
  explicit NpzReader(std::string_view bytes) {
    const auto slice = [&](std::uint64_t at, std::uint64_t size) {
      if (at > bytes.size() || size > bytes.size() - at)
        detail::malformed("the archive is truncated or damaged");
      return bytes.substr(at, size);
    };
    const auto number = [&](std::uint64_t at, Index size) {
      return detail::load_bytes(slice(at, std::uint64_t(size)).data(), size, false);
    };
    if (!bytes.starts_with("PK")) detail::malformed("not an NPZ archive");
    const std::size_t end = std::min(bytes.rfind("PK\5\6"), bytes.size());
    slice(end, 22);
    std::uint64_t at = number(end + 16, 4);
    for (std::uint64_t left = number(end + 10, 2); left > 0; --left) {
      if (number(at, 4) != 0x02014B50) detail::malformed("the archive is damaged");
      if (number(at + 10, 2) != 0)
        detail::malformed("the archive is compressed or damaged; save it with numpy.savez");
      const std::uint64_t local = number(at + 42, 4);
      const std::string_view data =
          slice(local + 30 + number(local + 26, 2) + number(local + 28, 2), number(at + 24, 4));
      if (detail::zip_checksum(data) != number(at + 16, 4))
        detail::malformed("the archive is damaged: a checksum is wrong");
      members_[std::string(slice(at + 46, number(at + 28, 2)))] = data;
      at += 46 + number(at + 28, 2) + number(at + 30, 2) + number(at + 32, 2);
    }
  }

  /// Whether there is an array of this name.
  bool contains(const std::string& name) const { return members_.contains(name + ".npy"); }

  /// A finite array of up to two dimensions; fewer make a row.
  Image<double> array(const std::string& name) const {
    if (!contains(name))
      detail::malformed("the array '", name,
                        "' is missing; the file is damaged, or of another kind");
    const detail::NpyView view(members_.at(name + ".npy"), [&](const std::vector<Index>& shape) {
      if (shape.size() > 2 || std::count(shape.begin(), shape.end(), 0) > 0)
        detail::malformed("the array '", name, "' is empty or has too many dimensions");
    });
    const auto& shape = view.shape();
    Image<double> values(shape.size() == 2 ? shape[0] : 1, shape.empty() ? 1 : shape.back());
    for (Index i = 0; i < values.size(); ++i) {
      values(i) = view.at(std::array{shape.size() == 2 ? i / values.cols() : i, i % values.cols()});
    }
    if (!detail::all_finite(values)) detail::malformed("the array '", name, "' is not finite");
    return values;
  }

 private:
  std::map<std::string, std::string_view> members_;
};

}  // namespace percept::io
