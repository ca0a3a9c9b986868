/// \file
/// Named arrays in one file, as `numpy.savez` writes and `numpy.load` reads them: a ZIP archive
/// of NPY files, each with a checksum.
#pragma once

#include <map>
#include <percept/core/detail/check.hpp>
#include <percept/io/detail/npy.hpp>
#include <percept/io/detail/zip.hpp>
#include <percept/io/file.hpp>

namespace percept::inline PERCEPT_ABI::io {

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
  std::string bytes() const;

 private:
  static std::string fields(std::initializer_list<std::pair<std::uint64_t, int>> values) {
    std::string out;
    for (const auto& [value, size] : values) detail::store_bytes(out, value, size, false);
    return out;
  }

  void add_member(const std::string& name, const std::string& data);

  std::string body_;
  std::string directory_;
  std::uint64_t count_ = 0;
};

/// Reads an NPZ file, compressed or not. It refers to the bytes that it is given.
class NpzReader {
 public:
  /// \throws FormatError if the archive is damaged.
  explicit NpzReader(std::string_view bytes);

  /// Whether there is an array of this name.
  bool contains(const std::string& name) const { return members_.contains(name + ".npy"); }

  /// A finite array of up to two dimensions; fewer make a row.
  Image<double> array(const std::string& name) const;

 private:
  std::map<std::string, detail::ZipMember> members_;
};

}  // namespace percept::inline PERCEPT_ABI::io

#ifndef PERCEPT_COMPILED
#include <percept/io/npz.ipp>
#endif
