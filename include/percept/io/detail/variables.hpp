// Files of named arrays, as NumPy, MATLAB and Octave save them: which array is wanted, and which
// part of it has to be loaded.
#pragma once

#include <percept/io/detail/arrays.hpp>
#include <percept/io/detail/byte_stream.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The positions from `first` to before `end` on one axis of an array, and all on the others.
struct Slab {
  std::size_t axis = ArrayLayout::none;  ///< With none, it is the whole array.
  Index first = 0, end = 1;
  /// A reader that can, hands each position's values to this instead of returning them all.
  std::function<void(std::string)> one_by_one{};

  /// Its shape.
  ArrayView of(ArrayView array) const {
    if (axis != ArrayLayout::none) array.axes[axis].size = end - first;
    return array;
  }
};

/// An array that is still in its file.
struct StoredArray {
  ArrayView shape;  ///< Its data and strides are not used.
  bool column_major;
  std::function<std::string(const Slab&)> load;  ///< The values of a slab, in the same order.
};

/// The arrays of a file, and the way to one. Nothing but a name is needed of those passed over.
struct Variables {
  std::vector<std::string> names;
  std::function<StoredArray(std::size_t)> open;
};

[[noreturn]] inline void no_image_in(std::string_view name, std::string_view kind) {
  malformed("the variable '", name, "' is ", kind, "; save the image as a full, real array");
}

/// Reads a slab of the packed `array` that `stream` has reached, and then checks the stream.
inline std::string read_slab(ByteStream& stream, const ArrayView& array, const Slab& slab) {
  const auto [size, stride] =
      slab.axis == ArrayLayout::none ? Axis{1, array.bytes()} : array.axes[slab.axis];
  std::string values;
  for (Index left = array.bytes(); left > 0; left -= size * stride) {
    stream.advance(slab.first * stride);
    if (slab.one_by_one && size * stride == array.bytes()) {
      for (Index i = slab.first; i < slab.end; ++i) slab.one_by_one(stream.take(stride));
    } else {
      stream.advance((slab.end - slab.first) * stride, &values);
    }
    stream.advance((size - slab.end) * stride);
  }
  stream.finish();
  return values;
}

/// The position of the array that the user wants.
inline std::size_t choose_variable(const std::vector<std::string>& names, Request& request) {
  const std::string_view wanted = request.options.variable;
  request.variable_used = true;
  if (names.empty()) malformed("the file holds no array");
  if (wanted.empty() && names.size() == 1) return 0;
  const auto is_part = [&](const std::string& name) {
    return !wanted.empty() && name.starts_with(wanted) &&
           name.find_first_of(".({", wanted.size()) == wanted.size();
  };
  bool container = false;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!wanted.empty() && names[i] == wanted) return i;
    container = container || is_part(names[i]);
  }
  constexpr Index shown = 50;
  std::string list;
  Index count = 0;
  for (const std::string& name : names) {
    if ((!container || is_part(name)) && count++ < shown)
      list += concat(count == 1 ? "'" : ", '", name, "'");
  }
  if (count > shown) list += concat(" and ", count - shown, " more");
  if (container)
    malformed("the variable '", wanted, "' is a struct or a cell array; name a part: ", list);
  if (!wanted.empty()) malformed("there is no variable '", wanted, "'; the file holds ", list);
  refuse({codes::several_variables,
          concat("the file holds ", names.size(), " variables: ", list, "; pick one")});
}

/// The `ppd` beside an image, or in a struct around it; 0 if there is none. stimupy stores two,
/// of which the second is the horizontal.
inline double stored_ppd(const Variables& variables, std::string_view image) {
  for (std::size_t end = image.size(); end > 0;) {
    end = image.rfind('.', end - 1) + 1;
    const std::string name = concat(image.substr(0, end), "ppd");
    end -= end > 0 ? 1 : 0;
    const auto found = std::find(variables.names.begin(), variables.names.end(), name);
    if (found == variables.names.end()) continue;
    try {
      StoredArray array = variables.open(std::size_t(found - variables.names.begin()));
      const SampleType type = array.shape.type;
      if (!array.shape.pack(true, 2 * type.size) || array.shape.bytes() == 0) return 0;
      const std::string values = array.load({});
      const double ppd = type.load(&values[values.size() - std::size_t(type.size)]);
      return ppd > 0 && ppd < 1e9 ? ppd : 0;
    } catch (const io::FormatError&) {
      return 0;  // It is no number, which is no fault of the image.
    }
  }
  return 0;
}

inline void decode_variables(const Variables& variables, Request& request) {
  const std::size_t chosen = choose_variable(variables.names, request);
  const StoredArray array = variables.open(chosen);
  request.ppd = stored_ppd(variables, variables.names[chosen]);
  const ArrayLayout layout(array.shape, request);
  const auto [first, end] = layout.wanted;
  Slab slab{layout.frames, first, end};
  const auto deliver = [&, one = Slab{layout.frames, 0, 1}](const std::string& values, bool alone) {
    ArrayView part = (alone ? one : slab).of(array.shape);
    part.pack(array.column_major, Index{1} << 40);
    part.data = reinterpret_cast<const unsigned char*>(values.data());
    for (Index frame = 0; frame < (alone ? 1 : slab.end - slab.first); ++frame)
      request.deliver(layout.raster(part, frame));
  };
  if (!slab.of(array.shape).pack(array.column_major, Index{1} << 40))
    malformed("the array of shape ", array.shape.shape(), " is too large to load");
  if (request.one_by_one && end - first > 1)
    slab.one_by_one = [&](const std::string& values) { deliver(values, true); };
  if (const std::string values = array.load(slab); !values.empty()) deliver(values, false);
}

}  // namespace percept::inline PERCEPT_ABI::detail
