// MATLAB's files, by their version.
#pragma once

#include <percept/io/detail/mat5.hpp>

#ifdef PERCEPT_WITH_HDF5
#include <percept/io/detail/mat73.hpp>
#endif

namespace percept::inline PERCEPT_ABI::detail {

inline void decode_mat(std::string_view bytes, Request& request) {
  const std::string_view order = bytes.size() < 128 ? "" : bytes.substr(126, 2);
  if (order != "IM" && order != "MI") malformed("the MAT file is truncated or damaged");
  if (load_bytes(&bytes[124], 2, order == "MI") != 0x0200)
    return decode_variables(Mat5File(bytes).variables(), request);
#ifdef PERCEPT_WITH_HDF5
  decode_variables(Mat73File(bytes).variables(), request);
#else
  not_built_in("MAT files of version 7.3", "HDF5");
#endif
}

inline constexpr std::size_t most_mat5_bytes = 2'000'000'000;

/// The bytes of row-major `values`, column by column, and for each of a pixel's `channels` in turn.
template <Number T>
std::string by_columns(const T* values, Index rows, Index cols, Index channels = 1) {
  std::string columns(std::size_t(rows * cols * channels) * sizeof(T), '\0');
  for (Index c = 0; c < channels; ++c) {
    for (Index i = 0; i < rows * cols; ++i) {
      std::memcpy(&columns[std::size_t((c * cols + i % cols) * rows + i / cols) * sizeof(T)],
                  values + i * channels + c, sizeof(T));
    }
  }
  return columns;
}

/// `values` is row-major. The variable is named `name`.
template <class T>
  requires Real<T> || std::same_as<T, int>
std::string encode_mat(const T* values, Index rows, Index cols, const char* name, bool hdf5,
                       Index channels = 1) {
  const std::string columns = by_columns(values, rows, cols, channels);
  const MatClass* type = mat_classes;
  while (type->kind != (Real<T> ? 'f' : 'i') || type->size != sizeof(T)) ++type;
  if (!hdf5 && columns.size() <= most_mat5_bytes) {
    std::string out = (channels == 1 ? mat5_start(name, *type, {rows, cols})
                                     : mat5_start(name, *type, {rows, cols, channels})) +
                      columns;
    out.resize((out.size() + 7) / 8 * 8);
    return out;
  }
#ifdef PERCEPT_WITH_HDF5
  return encode_mat73(name, *type, {rows, cols}, channels, columns);
#else
  not_built_in("MAT files of version 7.3", "HDF5");
#endif
}

}  // namespace percept::inline PERCEPT_ABI::detail
