// MATLAB's files of versions 5 to 7: elements of a type and a length, which nest, and which may be
// compressed. Every length and checksum on the way to an array is checked.
#pragma once

#include <percept/io/detail/variables.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// MATLAB's numeric classes, in the order of their numbers, which start at 6.
struct MatClass {
  std::string_view name;
  char kind;
  Index size;
  Index element;  ///< The type of element that holds it.
};
inline constexpr Index first_mat_class = 6;
inline constexpr MatClass mat_classes[] = {
    {"double", 'f', 8, 9}, {"single", 'f', 4, 7}, {"int8", 'i', 1, 1},  {"uint8", 'u', 1, 2},
    {"int16", 'i', 2, 3},  {"uint16", 'u', 2, 4}, {"int32", 'i', 4, 5}, {"uint32", 'u', 4, 6},
    {"int64", 'i', 8, 12}, {"uint64", 'u', 8, 13}};

/// Deeper structs and cells are listed as they are, and not opened.
inline constexpr int max_mat_depth = 16;

/// What MATLAB calls a part of `name`: a field of one of `count` structs, or with no field a cell.
inline std::string mat_part_name(std::string_view name, Index i, Index count,
                                 std::string_view field) {
  if (field.empty()) return concat(name, "{", i + 1, "}");
  return count == 1 ? concat(name, ".", field) : concat(name, "(", i + 1, ").", field);
}

/// The first 128 bytes of a file. They hold no date, which would make equal results differ.
[[gnu::cold]] inline std::string mat_header(bool hdf5) {
  std::string header = hdf5 ? "MATLAB 7.3 MAT-file, written by percept, HDF5 schema 1.00 ."
                            : "MATLAB 5.0 MAT-file, written by percept";
  header.resize(116, ' ');
  header.resize(124, '\0');
  store_bytes(header, hdf5 ? 0x0200 : 0x0100, 2, SampleType().big_endian);
  store_bytes(header, 'M' << 8 | 'I', 2, SampleType().big_endian);
  return header;
}

class Mat5File {
 public:
  explicit Mat5File(std::string_view bytes) : big_(bytes[126] == 'M') {
    ByteStream file(bytes, ByteStream::Coding::stored, "the MAT file");
    for (file.advance(128); file.position() < std::ssize(bytes);) {
      const auto start = std::size_t(file.position());
      const Tag tag = read_tag(file, std::ssize(bytes));
      file.require(tag.type == matrix || tag.type == compressed, "it holds what is no variable");
      file.advance(tag.size);
      top_ = {bytes.substr(start, 8 + std::size_t(tag.size)), ByteStream::Coding::stored};
      if (tag.type == compressed) top_ = {top_.bytes.substr(8), ByteStream::Coding::zlib};
      ByteStream stream = top_.stream();
      list(stream, Index{1} << 33, "", 0);
    }
  }

  /// They refer to this object.
  Variables variables() const {
    return {names_, [this](std::size_t i) { return open(i); }};
  }

 private:
  static constexpr Index matrix = 14, compressed = 15;  // Types of element.
  static constexpr Index cell = 1, record = 2, text = 4, sparse = 5, object = 17;  // Classes.

  struct Tag {
    Index type, size;
    Index end;  ///< With its padding.
  };

  /// A variable of the file itself.
  struct Top {
    std::string_view bytes;
    ByteStream::Coding coding;
    ByteStream stream() const { return {bytes, coding, "the MAT file"}; }
  };

  /// Anything but a struct or a cell array.
  struct Leaf {
    Top top;
    Index flags = 0;
    std::vector<Axis> axes{};
    Index start = 0, end = 0;  ///< Of what follows its name.
  };

  Index number(std::string_view bytes, std::size_t i = 0) const {
    return Index(load_bytes(&bytes[4 * i], 4, big_));
  }

  /// The element must end by `limit`.
  Tag read_tag(ByteStream& stream, Index limit) const {
    const Index word = number(stream.take(4));
    const bool packed = word >> 16 != 0;  // Up to four bytes share eight with their tag.
    const Index size = packed ? word >> 16 : number(stream.take(4));
    stream.require(size <= (packed ? 4 : limit) && stream.position() + size <= limit,
                   "an element is longer than what holds it");
    return {word & 0xFFFF, size, stream.position() + (packed ? 4 : (size + 7) / 8 * 8)};
  }

  std::string read_element(ByteStream& stream, Index limit, Index least = 0) const {
    const Tag tag = read_tag(stream, limit);
    stream.require(tag.size >= least && tag.size < 1 << 24, "a variable has a bad header");
    std::string bytes = stream.take(tag.size);
    stream.advance(std::min(tag.end, limit) - stream.position());
    return bytes;
  }

  /// Lists the matrix that `stream` has reached, and returns where it ends.
  Index list(ByteStream& stream, Index limit, std::string name, int depth) {
    const Tag tag = read_tag(stream, limit);
    stream.require(tag.type == matrix, "it holds what is no variable");
    const Index end = stream.position() + tag.size;
    if (tag.size == 0) return end;
    Leaf leaf{top_, number(read_element(stream, end, 8))};
    const Index kind = leaf.flags & 0xFF;
    Index count = 1;
    const std::string sizes = kind == object ? "" : read_element(stream, end, 8);
    for (std::size_t i = 0; i < sizes.size() / 4; ++i) {
      leaf.axes.push_back({number(sizes, i)});
      count = std::min(count * leaf.axes.back().size, Index{1} << 30);
    }
    const std::string own_name = read_element(stream, end);
    if (depth == 0) name = own_name;
    stream.require(name.size() < 4096, "a variable has a bad name");
    if (name.empty()) return end;  // MATLAB keeps the insides of objects in a nameless array.
    if ((kind != cell && kind != record) || depth == max_mat_depth) {
      leaf.start = stream.position();
      leaf.end = end;
      names_.push_back(name);
      leaves_.push_back(std::move(leaf));
      return end;
    }
    const std::vector<std::string> fields =
        kind == cell ? std::vector<std::string>(1) : read_fields(stream, end);
    for (Index i = 0; i < count && !fields.empty(); ++i) {
      for (const std::string& field : fields) {
        const Index next = list(stream, end, mat_part_name(name, i, count, field), depth + 1);
        stream.advance(next - stream.position());
      }
    }
    return end;
  }

  std::vector<std::string> read_fields(ByteStream& stream, Index limit) const {
    const auto width = std::size_t(number(read_element(stream, limit, 4)));
    const std::string all = read_element(stream, limit);
    stream.require(width > 0 || all.empty(), "a struct has a bad header");
    std::vector<std::string> fields;
    for (std::size_t at = 0; at < all.size(); at += width)
      fields.push_back(all.substr(at, std::min(width, all.find('\0', at) - at)));
    return fields;
  }

  StoredArray open(std::size_t i) const {
    const Leaf& leaf = leaves_[i];
    const Index kind = leaf.flags & 0xFF;
    const Index place = kind - first_mat_class;
    const bool numeric = place >= 0 && place < std::ssize(mat_classes);
    if (!numeric || (leaf.flags & 0x800) != 0) {
      leaf.top.stream().finish();  // Damage is the better explanation, if there is any.
      no_image_in(names_[i], numeric          ? "complex"
                             : kind == sparse ? "sparse"
                             : kind == text   ? "text"
                                              : "not numeric");
    }
    const MatClass& own = mat_classes[place];
    const SampleType type =
        (leaf.flags & 0x200) != 0 ? SampleType{'b', 1, big_} : SampleType{own.kind, own.size, big_};
    return {{nullptr, type, leaf.axes, true}, true, [this, &leaf, type](const Slab& slab) {
              return load(leaf, type, slab);
            }};
  }

  std::string load(const Leaf& leaf, SampleType type, const Slab& slab) const {
    ByteStream stream = leaf.top.stream();
    stream.advance(leaf.start);
    const Tag tag = read_tag(stream, leaf.end);
    ArrayView stored{nullptr, {'?'}, leaf.axes};
    for (const MatClass& known : mat_classes) {
      if (known.element == tag.type) stored.type = {known.kind, known.size, big_};
    }
    stream.require(
        stored.type.supported() && stored.pack(true, tag.size) && stored.bytes() == tag.size,
        "the values of an array do not fit its shape " + stored.shape());
    Slab narrow = slab;
    if (slab.one_by_one) {
      narrow.one_by_one = [&](std::string values) {
        slab.one_by_one(widened(std::move(values), stored.type, type));
      };
    }
    return widened(read_slab(stream, stored, narrow), stored.type, type);
  }

  /// MATLAB stores whole numbers in the narrowest type that holds them.
  static std::string widened(std::string values, SampleType from, SampleType to) {
    if (from.kind == to.kind && from.size == to.size) return values;
    std::string wide;
    for (std::size_t at = 0; at < values.size(); at += std::size_t(from.size)) {
      const double value = from.load(&values[at]);
      const double least = to.kind == 'i' ? -to.full_scale() - 1 : 0;
      if (to.integer() && !(from.integer() && value >= least && value <= to.full_scale()))
        malformed("the MAT file is damaged: the values of an array do not fit its class");
      const std::uint64_t bits = to.kind == 'b' ? std::uint64_t(value != 0)
                                 : to.integer() ? std::uint64_t(std::int64_t(std::min(value, 9e18)))
                                 : to.size == 8 ? std::bit_cast<std::uint64_t>(value)
                                                : std::bit_cast<std::uint32_t>(float(value));
      store_bytes(wide, bits, int(to.size), to.big_endian);
    }
    return wide;
  }

  bool big_;
  Top top_{};
  std::vector<std::string> names_;
  std::vector<Leaf> leaves_;
};

/// All that precedes the values in a file of one array. They go column by column, take under 2 GiB,
/// and are padded to a multiple of 8 bytes.
[[gnu::cold]] inline std::string mat5_start(std::string_view name, const MatClass& type,
                                            std::initializer_list<Index> shape) {
  std::string out = mat_header(false);
  const auto put = [&](std::initializer_list<Index> numbers) {
    for (const Index n : numbers) store_bytes(out, std::uint64_t(n), 4, SampleType().big_endian);
  };
  const auto padded = [](Index size) { return (size + 7) / 8 * 8; };
  const auto pad = [&] { out.resize(std::size_t(padded(std::ssize(out)))); };
  Index bytes = type.size;
  for (const Index extent : shape) bytes *= extent;
  const Index sizes = 4 * std::ssize(shape);
  put({14, 40 + padded(sizes) + padded(std::ssize(name)) + padded(bytes)});  // The matrix.
  put({6, 8, first_mat_class + (&type - mat_classes), 0});                   // Its class.
  put({5, sizes});
  put(shape);
  pad();
  put({1, std::ssize(name)});
  out += name;
  pad();
  put({type.element, bytes});
  return out;
}

}  // namespace percept::inline PERCEPT_ABI::detail
