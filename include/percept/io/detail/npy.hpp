// NumPy's array format, versions 1 to 3.
#pragma once

#include <percept/io/detail/arrays.hpp>

namespace percept::detail {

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

/// A checked view of the array in `bytes`. It leaves in `bytes` what follows the array.
inline ArrayView take_npy(std::string_view& bytes) {
  if (!bytes.starts_with(npy_magic)) malformed("not an NPY array");
  if (bytes.size() < 12) malformed("bad NPY: the file is truncated");
  if (bytes[6] < 1 || bytes[6] > 3) malformed("NPY version ", int(bytes[6]), " is not supported");
  const std::size_t start = bytes[6] == 1 ? 10 : 12;
  const std::uint64_t length = load_bytes(&bytes[8], Index(start) - 8, false);
  if (length > bytes.size() - start) malformed("bad NPY: the file is truncated");
  const std::string_view header = bytes.substr(start, length);
  bytes.remove_prefix(start + length);

  ArrayView array{reinterpret_cast<const unsigned char*>(bytes.data()), npy_type(header)};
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
  if (!array.pack(order.starts_with("True"), std::ssize(bytes)))
    malformed("bad NPY: the file is truncated; it is too short for the shape ", array.shape());
  auto size = std::size_t(array.type.size);
  for (const Axis& axis : array.axes) size *= std::size_t(axis.size);
  bytes.remove_prefix(size);
  return array;
}

inline void decode_npy(std::string_view bytes, Request& request) {
  const ArrayView array = take_npy(bytes);
  if (bytes.starts_with(npy_magic))
    malformed("the file holds several arrays, one after another; save them with numpy.savez");
  decode_array(array, request);
}

/// `values`, in C order, as an array of `shape`.
template <Number T>
std::string encode_npy(const T* values, const std::vector<Index>& shape) {
  const char* const kind = std::floating_point<T> ? "f" : std::signed_integral<T> ? "i" : "u";
  std::string header = concat("{'descr': '", std::endian::native == std::endian::big ? ">" : "<",
                              kind, sizeof(T), "', 'fortran_order': False, 'shape': (");
  std::size_t count = 1;
  for (const Index extent : shape) {
    header += concat(extent, ", ");
    count *= std::size_t(extent);
  }
  header += "), }";
  header.append(63 - (header.size() + 10) % 64, ' ') += '\n';
  std::string out = concat(npy_magic, std::string_view("\1\0", 2));
  store_bytes(out, header.size(), 2, false);
  out += header;
  if (count > 0) out.append(reinterpret_cast<const char*>(values), count * sizeof(T));
  return out;
}

}  // namespace percept::detail
