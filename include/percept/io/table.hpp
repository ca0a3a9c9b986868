/// \file
/// Tables of text, to and from CSV.
#pragma once

#include <algorithm>
#include <percept/core/detail/check.hpp>
#include <percept/io/file.hpp>
#include <percept/io/image_options.hpp>

namespace percept::inline PERCEPT_ABI::io {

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
std::string encode_csv(const Table& table);

/// The table in `bytes`, as any spreadsheet saves it. The header is the first line with a column
/// named `key`; lines above it are titles. Column names come back in lower case.
Table decode_table(std::string_view bytes, std::string_view key);

}  // namespace percept::inline PERCEPT_ABI::io

#ifndef PERCEPT_COMPILED
#include <percept/io/table.ipp>
#endif
