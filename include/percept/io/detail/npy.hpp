// NumPy's array format, versions 1 to 3.
#pragma once

#include <percept/io/detail/raster.hpp>
#include <span>

namespace percept::detail {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

/// A checked view of the array in some bytes.
class NpyView {
 public:
  /// `check_shape` may refuse the array before its length is looked at.
  template <std::invocable<const std::vector<Index>&> Check>
  NpyView(std::string_view bytes, Check check_shape) {
    if (!bytes.starts_with(npy_magic)) malformed("not an NPY array");
    if (bytes.size() < 12) malformed("bad NPY: the file is truncated");
    if (bytes[6] < 1 || bytes[6] > 3) malformed("NPY version ", int(bytes[6]), " is not supported");
    const std::size_t start = bytes[6] == 1 ? 10 : 12;
    const std::uint64_t length = load_bytes(&bytes[8], Index(start) - 8, false);
    if (length > bytes.size() - start) malformed("bad NPY: the file is truncated");
    parse_header(bytes.substr(start, length));
    check_shape(shape_);
    data_ = bytes.substr(start + length);
    strides_.resize(shape_.size());
    Index stride = type_.size;
    for (std::size_t i = 0; i < shape_.size(); ++i) {
      const std::size_t axis = fortran_ ? i : shape_.size() - 1 - i;
      strides_[axis] = stride;
      if (stride > 0 && shape_[axis] > std::ssize(data_) / stride)
        malformed("bad NPY: the file is truncated");
      stride *= shape_[axis];
    }
    if (stride > std::ssize(data_)) malformed("bad NPY: the file is truncated");
  }

  const std::vector<Index>& shape() const { return shape_; }
  const SampleType& type() const { return type_; }

  /// The element at `index`, which has an entry for each axis.
  double at(std::span<const Index> index) const {
    Index offset = 0;
    for (std::size_t i = 0; i < strides_.size(); ++i) offset += index[i] * strides_[i];
    return type_.load(data_.data() + offset);
  }

 private:
  static std::string_view value_of(std::string_view header, std::string_view key) {
    const std::size_t start = header.find_first_not_of(": ", header.find(':', header.find(key)));
    if (start == std::string_view::npos) malformed("bad NPY: the header has no ", key);
    return header.substr(start);
  }

  void parse_header(std::string_view header) {
    std::string_view descr = value_of(header, "descr").substr(1);
    descr = descr.substr(0, descr.find_first_of("'\""));
    if (descr.size() > 2) {
      type_ = {descr[1], parse_number<Index>(descr.substr(2)).value_or(0), descr[0] == '>'};
    }
    if (descr.size() <= 2 || !type_.supported()) {
      malformed("the NPY type '", descr.substr(0, 16),
                "' is not bool, integer or float of up to 64 bits");
    }
    const std::string_view order = value_of(header, "fortran_order");
    fortran_ = order.starts_with("True");
    std::string_view list = value_of(header, "shape");
    const std::size_t close = list.find(')');
    if (list[0] != '(' || close == std::string_view::npos ||
        !(fortran_ || order.starts_with("False"))) {
      malformed("bad NPY: the header is damaged");
    }
    list = list.substr(1, close - 1);
    for (std::size_t at = 0; (at = list.find_first_not_of(", L", at)) != std::string_view::npos;) {
      const std::size_t end = list.find_first_of(", L", at);
      shape_.push_back(parse_number<Index>(list.substr(at, end - at)).value_or(-1));
      if (shape_.back() < 0) malformed("bad NPY: the shape is damaged");
      at = end;
    }
  }

  SampleType type_;
  bool fortran_ = false;
  std::vector<Index> shape_;
  std::vector<Index> strides_;
  std::string_view data_;
};

/// An array of one row, of (rows, cols), or of (rows, cols, 1 to 4 colour channels).
inline Image<double> decode_npy(std::string_view bytes, const io::ReadOptions& options) {
  const NpyView array(bytes, [&](const std::vector<Index>& shape) {
    if (shape.empty() || shape.size() > 3 ||
        (shape.size() == 3 && (shape[2] < 1 || shape[2] > 4))) {
      std::string text;
      for (const Index extent : shape) text += concat(text.empty() ? "" : ", ", extent);
      malformed("the array's shape is (", text,
                "); an image is (rows, cols) or (rows, cols, 1 to 4)");
    }
    require_image_size(shape[0], shape.size() > 1 ? shape[1] : 1, options);
  });
  std::vector<Index> shape = array.shape();
  const bool line = shape.size() == 1;
  if (line) shape.insert(shape.begin(), 1);
  shape.resize(3, 1);
  Raster raster(shape[0], shape[1], shape[2], array.type().full_scale(), options);
  for (Index row = 0; row < shape[0]; ++row) {
    for (Index col = 0; col < shape[1]; ++col) {
      Raster::Samples samples{};
      for (Index i = 0; i < shape[2]; ++i) {
        samples[std::size_t(i)] = array.at(std::array{line ? col : row, col, i});
      }
      raster.set(row, col, samples);
    }
  }
  return raster.take();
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
