// The definitions of sweep.hpp.
#pragma once

#include <percept/io/detail/journal.hpp>
#include <percept/io/sweep.hpp>

namespace percept::inline PERCEPT_ABI::io {

PERCEPT_INLINE Table to_table(const SweepTable& sweep) {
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
    for (const SweepAxis& axis : sweep.grid) {
      for (const auto& [name, texts] : axis.notes)
        cells.push_back(texts.at(SweepCell(sweep.grid, cell).position(axis.name)));
    }
    cells.push_back(row.error);
    table.rows.push_back(cells);
  }
  for (auto axis = sweep.grid.rbegin(); axis != sweep.grid.rend(); ++axis) {
    table.columns.insert(table.columns.begin(), axis->name);
  }
  for (const SweepAxis& axis : sweep.grid) {
    for (const auto& [name, texts] : axis.notes) table.columns.push_back(name);
  }
  table.columns.emplace_back("error");
  return table;
}

PERCEPT_INLINE SweepTable sweep_to_csv(const Path& path, const SweepGrid& grid,
                                       const SweepFunction& function, const std::string& identity,
                                       const Progress& progress) {
  detail::Journal journal(path, grid, identity);
  const auto keep = [&](Index cell, const SweepRow& row) { journal.append(cell, row); };
  sweep(grid, function, {.done = journal.rows(), .on_row = keep}, progress);
  SweepTable table{grid, journal.rows()};
  journal.finish(encode_csv(to_table(table)));
  return table;
}

}  // namespace percept::inline PERCEPT_ABI::io
