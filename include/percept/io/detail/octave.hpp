// The text files that Octave's `save` writes by default: named arrays, each under a few comments.
#pragma once

#include <percept/io/detail/records.hpp>
#include <percept/io/detail/variables.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// What follows "# key:" on its line, if there is such a line.
inline std::optional<std::string_view> octave_field(std::string_view text, std::string_view key) {
  const std::size_t at = text.find(concat("# ", key, ":"));
  if (at == npos) return std::nullopt;
  text.remove_prefix(at + key.size() + 3);
  return trim(text.substr(0, text.find('\n')));
}

inline bool is_octave(std::string_view text) {
  return octave_field(text, "name") && octave_field(text, "type");
}

inline StoredArray octave_array(std::string_view name, std::string_view section) {
  const auto fail = [&](std::string_view cause) { malformed("the variable '", name, "' ", cause); };

  std::string_view type = octave_field(section, "type").value_or("");
  for (const std::string_view prefix : {"global ", "float ", "bool "}) {
    if (type.starts_with(prefix)) type.remove_prefix(prefix.size());
  }
  const bool integers =
      (type.starts_with("int") || type.starts_with("uint")) && type.ends_with(" matrix");
  const bool scalar = type.ends_with("scalar") && type.find("complex") == npos;
  if (type != "matrix" && !integers && !scalar)
    fail(concat("is a ", type, "; save the image as a full, real matrix"));

  std::vector<double> values;
  RecordReader reader(section, ' ');
  for (Record record; reader.next(record);) {
    for (const std::string& cell : record.cells) {
      values.push_back(cell_number(cell).value_or(not_a_number()));
      if (!is_finite(values.back()))
        fail(concat("holds '", cell.substr(0, 24), "', which is not a finite number"));
    }
  }
  // With `ndims`, the sizes come first and the values go column by column.
  const auto count = [&](std::string_view key) {
    return parse_number<Index>(octave_field(section, key).value_or("")).value_or(0);
  };
  const Index rank = std::clamp<Index>(count("ndims"), 0, std::ssize(values));
  ArrayView array{nullptr, {'f', 8}, {}, true};
  if (rank == 0 && !scalar) array.axes = {{count("rows")}, {count("columns")}};
  for (Index i = 0; i < rank; ++i)
    array.axes.push_back({Index(std::clamp(values[std::size_t(i)], 0.0, 1e15))});
  double size = 1;
  for (const Axis& axis : array.axes) size *= double(std::max<Index>(axis.size, 0));
  const Index found = std::ssize(values) - rank;
  if (size == 0 || size != double(found) || !array.pack(rank > 0, 8 * found))
    fail(concat("has ", found, " values, but its shape is ", array.shape(),
                "; is the file truncated?"));
  const std::string bytes(reinterpret_cast<const char*>(values.data() + rank),
                          std::size_t(8 * found));
  return {array, rank > 0, [array, bytes](const Slab& slab) {
            ByteStream stream(bytes, ByteStream::Coding::stored, "the text");
            return read_slab(stream, array, slab);
          }};
}

inline void decode_octave(std::string_view text, Request& request) {
  std::vector<std::string_view> sections;
  std::vector<std::string> names;
  for (std::size_t at = text.find("# name:"); at != npos;) {
    const std::size_t end = text.find("# name:", at + 1);
    sections.push_back(text.substr(at, end - at));
    names.emplace_back(octave_field(sections.back(), "name").value_or(""));
    at = end;
  }
  decode_variables({names, [&](std::size_t i) { return octave_array(names[i], sections[i]); }},
                   request);
}

}  // namespace percept::inline PERCEPT_ABI::detail
