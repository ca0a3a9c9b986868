// What the parts that stand alone share: lifts, sparse solvers and the spiking network.
#pragma once

#include <Eigen/SparseCore>

#include "python/caller.hpp"

#pragma GCC visibility push(hidden)
namespace binding {

void bind_solvers(py::module_& module);
void bind_spiking(py::module_& module);

using Doubles = percept::Vector<double>;

inline Doubles to_vector(const py::handle& array) {
  const Image<double> values = from_array<double>(array);
  return percept::flatten(values);
}

inline py::object from_vector(Doubles vector) {
  std::vector shape{vector.size()};
  return to_array(std::move(vector), std::move(shape));
}

template <class T>
  requires std::is_move_assignable_v<T>
void take(const py::dict& options, const char* name, T& target) {
  try {
    target = options[name].cast<T>();
  } catch (const py::cast_error&) {
    constexpr bool whole = std::same_as<T, Index> || std::same_as<T, std::optional<Index>>;
    throw percept::InvalidArgument(catalogue::concat(
        name, " is ", std::string(py::repr(options[name])), "; it must be ",
        std::same_as<T, bool> ? "True or False" : (whole ? "a whole number" : "a number")));
  }
}

/// From (rows, cols, row of each entry, its column, its value).
struct Entries {
  explicit Entries(const py::tuple& parts)
      : rows(parts[0].cast<Index>()),
        cols(parts[1].cast<Index>()),
        row(to_vector(parts[2])),
        col(to_vector(parts[3])),
        value(to_vector(parts[4])) {}

  Index rows, cols;
  Doubles row, col, value;
};

/// Entries in one place add up.
inline Eigen::SparseMatrix<double> to_sparse(const Entries& given) {
  const auto& [rows, cols, row, col, value] = given;
  percept::detail::require_within("the matrix's longer side", std::max(rows, cols), 0, 2e9);
  std::vector<Eigen::Triplet<double>> entries;
  for (Index i = 0; i < value.size(); ++i) {
    if (!(row[i] >= 0 && row[i] < double(rows) && col[i] >= 0 && col[i] < double(cols)))
      throw percept::InvalidArgument("an entry of the sparse matrix lies outside it");
    entries.emplace_back(int(row[i]), int(col[i]), value[i]);
  }
  Eigen::SparseMatrix<double> matrix(rows, cols);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace binding
#pragma GCC visibility pop
