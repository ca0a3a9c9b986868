/// \file
/// Sweeps that end in a tidy CSV, and resume after being killed.
#pragma once

#include <sys/file.h>

#include <percept/analysis/sweep.hpp>
#include <percept/core/detail/fingerprint.hpp>
#include <percept/io/table.hpp>

namespace percept::io {

/// A row for each cell, with a column for each axis, each measure, and `error`.
inline Table to_table(const SweepTable& sweep) {
  Table table;
  for (const auto& [cell, row] : sweep.rows) {
    for (const auto& [name, value] : row.measures) {
      if (!table.find(name)) table.columns.push_back(name);
    }
  }
  for (const auto& [cell, row] : sweep.rows) {
    std::vector<std::string> cells(table.columns.size());
    for (const auto& [name, value] : row.measures)
      cells[table.find(name).value_or(0)] = detail::to_text(value);
    for (auto axis = sweep.grid.rbegin(); axis != sweep.grid.rend(); ++axis) {
      cells.insert(cells.begin(), SweepCell(sweep.grid, cell).text(axis->name));
    }
    cells.push_back(row.error);
    table.rows.push_back(cells);
  }
  for (auto axis = sweep.grid.rbegin(); axis != sweep.grid.rend(); ++axis) {
    table.columns.insert(table.columns.begin(), axis->name);
  }
  table.columns.emplace_back("error");
  return table;
}

}  // namespace percept::io

namespace percept::detail {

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

    file_.reset(std::fopen(path_.c_str(), "ab"));
    if (!file_) fail_with_errno(path_, "cannot write");
    if (::flock(fileno(file_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      throw io::FileError(path_, "another sweep is writing to it");
    }
    const std::string text = io::read_file(path_);
    if (header.starts_with(text)) {
      write_through(file_.get(), header.substr(text.size()), path_);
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
  SweepTable finish(const SweepGrid& grid) const {
    SweepTable table{grid, rows_};
    io::write_file(table_, io::encode_csv(io::to_table(table)));
    std::filesystem::remove(path_);
    return table;
  }

 private:
  io::Path table_;
  io::Path path_;
  FileHandle file_;
  SweepRows rows_;
};

}  // namespace percept::detail

namespace percept::io {

/// Runs a sweep and writes its table to `path`.
///
/// Until then, finished cells are kept in `path`.journal, and the same call goes on from there.
/// `identity` stands for whatever else the results depend on: a journal left by another grid or
/// identity is refused.
inline SweepTable sweep_to_csv(const Path& path, const SweepGrid& grid,
                               const SweepFunction& function, const std::string& identity = "",
                               const Progress& progress = {}) {
  detail::Journal journal(path, grid, identity);
  const auto keep = [&](Index cell, const SweepRow& row) { journal.append(cell, row); };
  sweep(grid, function, {.done = journal.rows(), .on_row = keep}, progress);
  return journal.finish(grid);
}

}  // namespace percept::io
