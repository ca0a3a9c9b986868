// The definitions of sweep.hpp.
#pragma once

#include <percept/analysis/sweep.hpp>

namespace percept::inline PERCEPT_ABI {

PERCEPT_INLINE std::vector<double> SweepTable::values(std::string_view measure,
                                                      const Measures& where) const {
  std::vector<double> found;
  for (const auto& [index, row] : rows) {
    const SweepCell cell(grid, index);
    const auto matches = [&](const auto& wanted) {
      return cell.number(wanted.first) == wanted.second;
    };
    if (!std::all_of(where.begin(), where.end(), matches)) continue;
    if (!row.error.empty())
      throw NumericalError(detail::concat("cell ", index, " failed: ", row.error));
    for (const auto& [name, value] : row.measures) {
      if (name == measure) found.push_back(value);
    }
  }
  if (found.empty()) throw InvalidArgument(detail::concat("no such cell measured '", measure, "'"));
  return found;
}

PERCEPT_INLINE double SweepTable::mean(std::string_view measure, const Measures& where) const {
  const std::vector<double> found = values(measure, where);
  return Eigen::ArrayXd::Map(found.data(), std::ssize(found)).mean();
}

PERCEPT_INLINE Index cell_count(const SweepGrid& grid) {
  double count = 1;
  for (const SweepAxis& axis : grid) {
    if (axis.values.empty()) throw InvalidArgument("the axis '" + axis.name + "' has no values");
    const auto same = [&](const SweepAxis& other) { return other.name == axis.name; };
    if (std::count_if(grid.begin(), grid.end(), same) > 1) {
      throw InvalidArgument("the axis '" + axis.name + "' is given twice");
    }
    count *= double(axis.values.size());
  }
  detail::require_within("the number of cells", count, 1, 1e8);
  return Index(count);
}

PERCEPT_INLINE SweepTable sweep(const SweepGrid& grid, const SweepFunction& function,
                                const SweepOptions& options, const Progress& progress) {
  detail::require_within("share", options.share, 0, options.shares - 1);
  const Index total = cell_count(grid);
  SweepTable table{grid, options.done};
  std::vector<Index> pending;
  for (Index cell = 0, left = 0; cell < total; ++cell) {
    if (!table.rows.contains(cell) && left++ % options.shares == options.share)
      pending.push_back(cell);
  }
  std::mutex mutex;
  report(progress, {"sweeping", std::ssize(table.rows), total});
  parallel_for(std::ssize(pending), [&](Index task) {
    const Index cell = pending[std::size_t(task)];
    SweepRow row;
    try {
      row.measures = function(SweepCell(grid, cell));
    } catch (const Cancelled&) {
      throw;
    } catch (const std::bad_alloc&) {
      row.error = "out of memory; try a smaller image, smaller settings or fewer threads";
    } catch (const std::exception& error) {
      row.error = *error.what() == 0 ? "failed" : error.what();
    }
    const std::lock_guard lock(mutex);
    if (options.on_row) options.on_row(cell, row);
    table.rows[cell] = std::move(row);
    report(progress, {"sweeping", std::ssize(table.rows), total});
  });
  return table;
}

}  // namespace percept::inline PERCEPT_ABI
