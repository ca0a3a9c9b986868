/// \file
/// Sweeps that end in a tidy CSV, and resume after being killed.
#pragma once

#include <percept/analysis/sweep.hpp>
#include <percept/io/table.hpp>

namespace percept::inline PERCEPT_ABI::io {

/// A row for each cell, with a column for each axis, each measure, and `error`.
Table to_table(const SweepTable& sweep);

/// Runs a sweep and writes its table to `path`.
///
/// Until then, finished cells are kept in `path`.journal, and the same call goes on from there.
/// `identity` stands for whatever else the results depend on: a journal left by another grid or
/// identity is refused.
SweepTable sweep_to_csv(const Path& path, const SweepGrid& grid, const SweepFunction& function,
                        const std::string& identity = "", const Progress& progress = {});

}  // namespace percept::inline PERCEPT_ABI::io

#ifndef PERCEPT_COMPILED
#include <percept/io/sweep.ipp>
#endif
