// Tables for a terminal.
#pragma once

#include <percept/io/table.hpp>

namespace catalogue {

/// `table` under its title. The first column comes last, since names can be long.
inline std::string aligned(const std::string& title, const percept::io::Table& table) {
  std::string text = title + "\n";
  const auto line = [&](const std::vector<std::string>& cells) {
    for (std::size_t i = 1; i < cells.size(); ++i) {
      const std::size_t width = std::max<std::size_t>(table.columns[i].size() + 2, 14);
      text += cells[i] + std::string(width - std::min(cells[i].size(), width - 1), ' ');
    }
    text += cells[0] + "\n";
  };
  line(table.columns);
  for (const auto& row : table.rows) line(row);
  return text;
}

}  // namespace catalogue
