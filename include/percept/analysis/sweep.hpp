/// \file
/// Running one function over a grid of settings, on all cores.
///
/// io/sweep.hpp adds the CSV and the journal that lets a killed sweep resume; mpi/sweep.hpp spreads
/// the cells over machines.
#pragma once

#include <map>
#include <mutex>
#include <percept/core/detail/bindings.hpp>
#include <percept/core/parallel.hpp>
#include <percept/core/progress.hpp>

namespace percept::inline PERCEPT_ABI {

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
  /// Further columns of the table, each with a text for every value, such as an image's mask.
  std::vector<std::pair<std::string, std::vector<std::string>>> notes{};

  /// What a structured binding takes.
  using Bound = detail::Members<&SweepAxis::name, &SweepAxis::values>;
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
  std::vector<double> values(std::string_view measure, const Measures& where = {}) const;

  /// The mean of values().
  double mean(std::string_view measure, const Measures& where = {}) const;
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
Index cell_count(const SweepGrid& grid);

/// Calls `function` on each cell. A cell that throws is recorded, and the rest go on.
SweepTable sweep(const SweepGrid& grid, const SweepFunction& function,
                 const SweepOptions& options = {}, const Progress& progress = {});

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/analysis/sweep.ipp>
#endif
