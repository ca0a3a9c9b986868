// NumPy's array format, versions 1 to 3.
#pragma once

#include <percept/io/detail/arrays.hpp>
#include <percept/io/detail/byte_stream.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

inline std::string_view npy_value(std::string_view header, std::string_view key) {
  const std::size_t start = header.find_first_not_of(": ", header.find(':', header.find(key)));
  if (start == std::string_view::npos) malformed("bad NPY: the header has no ", key);
  return header.substr(start);
}

inline SampleType npy_type(std::string_view header) {
  std::string_view descr = npy_value(header, "descr");
  if (descr[0] == '[')
    malformed(
        "it holds a structured array, with named fields; save the one field that is the image");
  descr = descr.substr(1, descr.find_first_of("'\"", 1) - 1);
  if (descr.size() > 2) {
    const SampleType type{descr[1], parse_number<Index>(descr.substr(2)).value_or(0),
                          descr[0] == '>'};
    if (type.supported()) return type;
  }
  const char kind = descr.size() > 1 ? descr[1] : ' ';
  malformed("the NPY type '", descr.substr(0, 16), "'",
            kind == 'c'   ? " (complex)"
            : kind == 'O' ? " (Python objects)"
                          : "",
            " is not bool, integer or float of up to 64 bits");
}

struct NpyHeader {
  ArrayView array;  ///< Packed, but with no data.
  bool column_major;
  Index length;
};

/// The header at the start of `stream`, which has `size` bytes in all.
inline NpyHeader read_npy_header(ByteStream& stream, Index size) {
  const std::string start = stream.take(8);
  if (!start.starts_with(npy_magic)) malformed("not an NPY array");
  if (start[6] < 1 || start[6] > 3) malformed("NPY version ", int(start[6]), " is not supported");
  const Index width = start[6] == 1 ? 2 : 4;
  const std::string header =
      stream.take(Index(load_bytes(stream.take(width).data(), width, false)));

  ArrayView array{nullptr, npy_type(header)};
  const std::string_view order = npy_value(header, "fortran_order");
  std::string_view list = npy_value(header, "shape");
  const std::size_t close = list.find(')');
  if (list[0] != '(' || close == std::string_view::npos ||
      !(order.starts_with("True") || order.starts_with("False"))) {
    malformed("bad NPY: the header is damaged");
  }
  list = list.substr(1, close - 1);
  for (std::size_t at = 0; (at = list.find_first_not_of(", L", at)) != std::string_view::npos;) {
    const std::size_t end = list.find_first_of(", L", at);
    array.axes.push_back({parse_number<Index>(list.substr(at, end - at)).value_or(-1)});
    if (array.axes.back().size < 0) malformed("bad NPY: the shape is damaged");
    at = end;
  }
  const bool column_major = order.starts_with("True");
  if (!array.pack(column_major, size - stream.position()))
    malformed("bad NPY: the file is truncated; it is too short for the shape ", array.shape());
  return {array, column_major, stream.position()};
}

/// A checked view of the array in `bytes`. It leaves in `bytes` what follows the array.
inline ArrayView take_npy(std::string_view& bytes) {
  ByteStream stream(bytes, ByteStream::Coding::stored, "the NPY file");
  NpyHeader header = read_npy_header(stream, std::ssize(bytes));
  header.array.data = reinterpret_cast<const unsigned char*>(bytes.data()) + header.length;
  bytes.remove_prefix(std::size_t(header.length + header.array.bytes()));
  return header.array;
}

inline void decode_npy(std::string_view bytes, Request& request) {
  const ArrayView array = take_npy(bytes);
  if (bytes.starts_with(npy_magic))
    malformed("the file holds several arrays, one after another; save them with numpy.savez");
  decode_array(array, request);
}

/// The start of a file of T in C order, at least `length` bytes long.
template <Number T, std::copyable Extents = std::initializer_list<Index>>
[[gnu::cold]] std::string npy_header(const Extents& shape, std::size_t length = 0) {
  const char* const kind = std::floating_point<T> ? "f" : std::signed_integral<T> ? "i" : "u";
  std::string header = concat("{'descr': '", std::endian::native == std::endian::big ? ">" : "<",
                              kind, sizeof(T), "', 'fortran_order': False, 'shape': (");
  for (const Index extent : shape) header += concat(extent, ", ");
  header += "), }";
  while (header.size() + 11 < length || (header.size() + 11) % 64 != 0) header += ' ';
  std::string out = concat(npy_magic, std::string_view("\1\0", 2));
  store_bytes(out, header.size() + 1, 2, false);
  return concat(out, header, "\n");
}

/// `values`, in C order, as an array of `shape`.
template <Number T, std::copyable Extents = std::initializer_list<Index>>
[[gnu::cold]] std::string encode_npy(const T* values, const Extents& shape) {
  std::size_t count = 1;
  for (const Index extent : shape) count *= std::size_t(extent);
  std::string out = npy_header<T>(shape);
  if (count > 0) out.append(reinterpret_cast<const char*>(values), count * sizeof(T));
  return out;
}

}  // namespace percept::inline PERCEPT_ABI::detail
