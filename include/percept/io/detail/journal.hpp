// The file that lets a killed sweep resume; docs/files.md gives its format.
#pragma once

#include <percept/analysis/sweep.hpp>
#include <percept/core/detail/fingerprint.hpp>
#include <percept/io/detail/records.hpp>
#include <percept/io/detail/staged_file.hpp>
#include <percept/io/file.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// One line: tab-separated cell, error, names and values, and a checksum of them.
inline std::string encode_row(Index cell, const SweepRow& row) {
  const auto field = [](std::string_view text) {
    return "\t" + replace_all(replace_all(replace_all(text, "%", "%25"), "\t", "%09"), "\n", "%0A");
  };
  std::string line = to_text(cell) + field(row.error);
  for (const auto& [name, value] : row.measures) line += field(name) + field(to_text(value));
  return concat(line, "\t", fingerprint(line), "\n");
}

/// Nothing, if the line (without its end) is torn or damaged.
inline std::optional<std::pair<Index, SweepRow>> decode_row(std::string_view line) {
  const std::size_t last = line.rfind('\t');
  if (last == npos || line.substr(last + 1) != to_text(fingerprint(line.substr(0, last))))
    return {};
  std::vector<std::string> fields;
  for (std::size_t at = 0; at <= last; at = line.find('\t', at) + 1) {
    const std::string_view text = line.substr(at, line.find('\t', at) - at);
    fields.push_back(
        replace_all(replace_all(replace_all(text, "%0A", "\n"), "%09", "\t"), "%25", "%"));
  }
  const auto cell = parse_number<Index>(fields[0]);
  if (!cell || fields.size() % 2 != 0) return {};
  SweepRow row{{}, fields[1]};
  for (std::size_t i = 2; i < fields.size(); i += 2) {
    const auto value = parse_number<double>(fields[i + 1]);
    if (!value) return {};
    row.measures.emplace_back(fields[i], *value);
  }
  return {{*cell, row}};
}

/// The finished rows of one sweep, appended to a file as they come.
class Journal {
 public:
  Journal(const io::Path& table, const SweepGrid& grid, std::string identity)
      : table_(table), path_(table.string() + ".journal") {
    io::require_writable(table);
    const Index cells = cell_count(grid);
    for (const SweepAxis& axis : grid) {
      identity += '\0' + axis.name;
      for (const std::string& value : axis.values) identity += '\1' + value;
    }
    constexpr std::string_view magic = "percept-sweep 1 ";
    const std::string header = concat(magic, fingerprint(identity), "\n");

    file_.reset(system::open_to_append(path_));
    if (!file_) fail_with_errno(path_, "cannot write");
    if (system::held_by_another(file_.get())) {
      throw io::FileError(path_, "another sweep is writing to it");
    }
    const std::string text = io::read_file(path_);
    if (header.starts_with(text)) {
      write_through(file_.get(), header.substr(text.size()), path_);
      system::sync_folder(Destination(path_).path.parent_path());
      return;
    }
    if (!text.starts_with(header)) {
      throw io::FileError(
          path_, concat(text.starts_with(magic)
                            ? "it belongs to an unfinished sweep with other settings or images"
                            : "it is not a sweep journal of version 1",
                        "; delete it to start again, or choose another output"));
    }
    for (std::size_t at = header.size(); at < text.size();) {
      const std::size_t end = std::min(text.find('\n', at), text.size());
      const auto row = decode_row(std::string_view(text).substr(at, end - at));
      if (row && row->first >= 0 && row->first < cells) rows_.insert(*row);
      at = end + 1;
    }
    if (!text.ends_with('\n')) write_through(file_.get(), "\n", path_);
  }

  const SweepRows& rows() const { return rows_; }

  void append(Index cell, const SweepRow& row) {
    write_through(file_.get(), encode_row(cell, row), path_);
    rows_[cell] = row;
  }

  /// Writes the table, which makes the journal needless.
  void finish(const std::string& csv) {
    io::write_file(table_, csv);  // On disk, name and all, when this returns.
    std::error_code still_open;   // Windows removes no open file.
    std::filesystem::remove(path_, still_open);
    file_.reset();
    if (still_open) std::filesystem::remove(path_);
  }

 private:
  io::Path table_;
  io::Path path_;
  FileHandle file_;
  SweepRows rows_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
