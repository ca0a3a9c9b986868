// A sparse matrix as stripes: the entries of a row that lie within one packet of columns and share
// a value. Receptive fields are compact and have few weights, so a stripe holds several entries,
// and neither product has to gather or scatter.
#pragma once

#include <Eigen/SparseCore>
#include <cstdint>
#include <percept/core/detail/abi.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

/// The stripes of each row, or of each packet of columns. Every list has an even length.
template <class T>
struct StripeLists {
  std::vector<Eigen::Index> starts{0};
  std::vector<int> places;           ///< The first column, or the row.
  std::vector<std::uint16_t> masks;  ///< A bit for each lane.
  std::vector<T> values;             ///< Empty if every entry is 1.
};

}  // namespace percept::inline PERCEPT_ABI::detail
