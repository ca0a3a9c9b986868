/// \file
/// Tables of text, to and from CSV.
#pragma once

#include <percept/io/detail/records.hpp>

namespace percept::io {

/// Named columns and rows of text.
struct Table {
  std::vector<std::string> columns{};            ///< The header.
  std::vector<std::vector<std::string>> rows{};  ///< Each as long as the header.

  /// Adds a row of strings and numbers. Numbers keep every digit.
  template <class... Cells>
    requires((detail::Number<Cells> || std::constructible_from<std::string, Cells>) && ...)
  void add(const Cells&... cells) {
    detail::require_within("the number of cells", sizeof...(cells), columns.size(), columns.size());
    const auto text = []<class Cell>(const Cell& cell) {
      if constexpr (detail::Number<Cell>) {
        return detail::to_text(cell);
      } else {
        return std::string(cell);
      }
    };
    rows.push_back({text(cells)...});
  }

  /// The position of the column `name`, if there is one.
  std::optional<std::size_t> find(std::string_view name) const {
    const auto found = std::find(columns.begin(), columns.end(), name);
    if (found == columns.end()) return std::nullopt;
    return std::size_t(found - columns.begin());
  }
};

/// `table` as RFC 4180 CSV. Text that a spreadsheet would run as a formula gets an apostrophe.
inline std::string encode_csv(const Table& table) {
  std::string out;
  const auto line = [&](const std::vector<std::string>& cells) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      std::string cell = cells[i];
      if (cell.find_first_of("=+-@\t\r") == 0 && !detail::parse_number<double>(cell))
        cell.insert(0, "'");
      const bool plain = cell.find_first_of(",;|\"\t\r\n") == detail::npos &&
                         cell.find_first_of("#% ") != 0 && !cell.ends_with(' ');
      if (i > 0) out += ',';
      out += plain ? cell : '"' + detail::replace_all(cell, "\"", "\"\"") + '"';
    }
    out += '\n';
  };
  line(table.columns);
  for (const auto& row : table.rows) line(row);
  return out;
}

/// The table in `bytes`, as any spreadsheet saves it. The header is the first line with a column
/// named `key`; lines above it are titles. Column names come back in lower case.
inline Table decode_table(std::string_view bytes, std::string_view key) {
  const std::string text = detail::normalise_text(bytes);
  for (const char delimiter : {',', ';', '\t', '|'}) {
    detail::RecordReader reader(text, delimiter);
    Table table;
    for (detail::Record record; reader.next(record);) {
      if (!table.find(key)) {
        table.columns.clear();
        for (const auto& cell : record.cells) {
          table.columns.push_back(detail::lower_case(std::string(detail::trim(cell))));
        }
      } else if (record.cells.size() > table.columns.size()) {
        detail::malformed("line ", record.line, " has ", record.cells.size(),
                          " cells, but the header has ", table.columns.size());
      } else {
        table.rows.push_back(record.cells);
        table.rows.back().resize(table.columns.size());
      }
    }
    if (table.find(key)) return table;
  }
  detail::malformed("no header line has a column named '", key, "'");
}

}  // namespace percept::io
