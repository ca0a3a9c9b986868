/// \file
/// Running one function over a grid of settings, on all cores.
///
/// io/sweep.hpp adds the CSV and the journal that lets a killed sweep resume; mpi/sweep.hpp spreads
/// the cells over machines.
#pragma once

#include <map>
#include <percept/core/parallel.hpp>
#include <percept/core/progress.hpp>

namespace percept {

/// One thing that a sweep varies: a parameter, the seed, the image.
struct SweepAxis {
  /// Values given as text.
  SweepAxis(std::string axis_name, std::vector<std::string> texts)
      : name(std::move(axis_name)), values(std::move(texts)) {}

  /// Values given as numbers.
  static SweepAxis numbers(std::string name, const std::vector<double>& numbers) {
    SweepAxis axis(std::move(name), {});
    for (const double number : numbers) axis.values.push_back(detail::to_text(number));
    return axis;
  }

  /// The whole numbers from 0 to `count` - 1.
  static SweepAxis counting(std::string name, Index count) {
    SweepAxis axis(std::move(name), {});
    for (Index i = 0; i < count; ++i) axis.values.push_back(detail::to_text(i));
    return axis;
  }

  std::string name;                 ///< Its column in the table.
  std::vector<std::string> values;  ///< In order.
};

/// Every combination of the axes' values. The last axis varies fastest.
using SweepGrid = std::vector<SweepAxis>;

/// One combination. It refers to its grid.
class SweepCell {
 public:
  /// Combination number `index`.
  SweepCell(const SweepGrid& grid, Index index) : grid_(&grid), index_(index) {}

  /// Its number in the grid.
  Index index() const { return index_; }

  /// Which of the values of `axis` it has, from 0.
  std::size_t position(std::string_view axis) const { return locate(axis).second; }

  /// Its value of `axis`.
  const std::string& text(std::string_view axis) const {
    const auto [found, at] = locate(axis);
    return found->values[at];
  }

  /// Its value of `axis`, as a number.
  double number(std::string_view axis) const {
    if (const auto value = detail::parse_number<double>(text(axis))) return *value;
    throw InvalidArgument(detail::concat(axis, " is '", text(axis), "'; it must be a number"));
  }

 private:
  std::pair<const SweepAxis*, std::size_t> locate(std::string_view name) const {
    auto rest = std::size_t(index_);
    for (auto axis = grid_->rbegin(); axis != grid_->rend(); ++axis) {
      if (axis->name == name) return {&*axis, rest % axis->values.size()};
      rest /= axis->values.size();
    }
    throw InvalidArgument(detail::concat("the sweep has no axis named '", name, "'"));
  }

  const SweepGrid* grid_;
  Index index_;
};

/// Named numbers.
using Measures = std::vector<std::pair<std::string, double>>;

/// Takes a cell to its measures. Several threads call it at once.
using SweepFunction = std::function<Measures(const SweepCell&)>;

/// What came of one cell.
struct SweepRow {
  Measures measures;  ///< Empty if the cell failed.
  std::string error;  ///< The message of what it threw; empty if it did not.
};

/// Rows by cell number.
using SweepRows = std::map<Index, SweepRow>;

/// The outcome of a sweep.
struct SweepTable {
  SweepGrid grid;  ///< What was varied.
  SweepRows rows;  ///< What was measured.

  /// `measure` in the cells that have the values in `where`, in grid order.
  /// \throws NumericalError if one of them failed, so that no summary hides a failure.
  std::vector<double> values(std::string_view measure, const Measures& where = {}) const {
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
    if (found.empty())
      throw InvalidArgument(detail::concat("no such cell measured '", measure, "'"));
    return found;
  }

  /// The mean of values().
  double mean(std::string_view measure, const Measures& where = {}) const {
    const std::vector<double> found = values(measure, where);
    return Eigen::ArrayXd::Map(found.data(), std::ssize(found)).mean();
  }
};

/// Options of sweep().
struct SweepOptions {
  SweepRows done{};  ///< Rows of an earlier run, which are kept and not run again.
  /// Told of each new row as it finishes, by one thread at a time.
  std::function<void(Index, const SweepRow&)> on_row{};
  Index share = 0;   ///< Of the cells left, run only every `shares`-th, starting with this one.
  Index shares = 1;  ///< The number of processes that divide the sweep.
};

/// The number of cells in `grid`.
inline Index cell_count(const SweepGrid& grid) {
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

/// Calls `function` on each cell. A cell that throws is recorded, and the rest go on.
inline SweepTable sweep(const SweepGrid& grid, const SweepFunction& function,
                        const SweepOptions& options = {}, const Progress& progress = {}) {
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

}  // namespace percept
