// The definitions of table.hpp.
#pragma once

#include <percept/io/detail/records.hpp>
#include <percept/io/table.hpp>

namespace percept::inline PERCEPT_ABI::io {

PERCEPT_INLINE std::string encode_csv(const Table& table) {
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

PERCEPT_INLINE Table decode_table(std::string_view bytes, std::string_view key) {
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

}  // namespace percept::inline PERCEPT_ABI::io
