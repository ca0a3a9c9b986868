// The definitions of omp.hpp.
#pragma once

#include <percept/core/detail/memory.hpp>
#include <percept/fast/orthogonalise.hpp>
#include <percept/solvers/omp.hpp>

namespace percept::inline PERCEPT_ABI {

// For a random g, the mean square of (A' g)_j goes with the squared length of column j.
template <Real T>
bool Omp::lengths_differ(const detail::OperatorRef<T>& op) {
  Random random(1);
  Eigen::ArrayXd squares = Eigen::ArrayXd::Zero(op.cols());
  for (int probe = 0; probe < 8; ++probe)
    squares += op.adjoint(detail::random_vector<T>(op.rows(), random))
                   .template cast<double>()
                   .array()
                   .square();
  return ((squares > 0) && (squares * 900 < squares.maxCoeff())).any();
}

template <Real T>
void Omp::add_warning(const detail::OperatorRef<T>& op, Solution<T>& result) const {
  const bool met = result.stop == StopReason::converged;
  const bool asked = options_.tolerance > 0 && options_.tolerance != OmpOptions().tolerance;
  const bool capped = result.stop == StopReason::max_atoms && (asked || !options_.atoms) &&
                      result.iterations < std::min(op.rows(), op.cols());
  // An exact fit by few columns is the right one, however they were found.
  const bool exact = met && 2 * result.iterations <= op.rows();
  if (!options_.normalise && !exact && lengths_differ(op)) {
    result.warning =
        capped
            ? "the columns differ greatly in length, and OMP favours the long ones, so that its "
              "atoms ran out short of the tolerance; set normalise, or raise atoms"
            : "the columns differ greatly in length, and OMP favours the long ones; set normalise";
    result.warning_code = codes::unequal_columns;
  } else if (capped) {
    result.warning = "the atoms ran out before the residual met the tolerance; raise atoms";
    result.warning_code = codes::not_converged;
  } else if (asked && !met) {
    result.warning = "no further column brings the residual down to the tolerance";
    result.warning_code = codes::out_of_reach;
  }
}

template <Real T>
Index Omp::atom_limit(Index rows, Index cols) const {
  const Index atoms = std::min({options_.atoms.value_or((3 * rows + 9) / 10), rows, cols});
  const double gigabytes = 1e-9 * sizeof(T) * double(atoms) * double(rows + atoms);
  if (gigabytes <= options_.max_gigabytes) return atoms;
  throw InvalidArgument(detail::concat(
      "OMP would need ", detail::to_text(gigabytes, 3), " GB for ", atoms, " atoms of ", rows,
      " measurements, past max_gigabytes = ", options_.max_gigabytes,
      "; choose fewer atoms, or the L1 or TV solver"));
}

template <Real T>
Solution<T> Omp::pursue(const detail::OperatorRef<T>& op, const Vector<T>& b,
                        const Progress& progress) const {
  constexpr bool single = std::same_as<T, float>;
  const Index limit = atom_limit<T>(op.rows(), op.cols());
  Vector<T> merit = Vector<T>::Ones(op.cols());  // 0 once a column is chosen.
  for (Index j = 0; options_.normalise && j < op.cols(); ++j) {
    const double length = detail::wide_norm(op.column(j));
    merit[j] = length > 0 ? T(1 / length) : 0;
  }
  auto q = detail::fresh<Matrix<T>>(op.rows(), limit);  // The chosen columns are q * factor.
  Matrix<T> factor(limit, limit);
  Vector<T> projection(limit);
  std::vector<Index> chosen;
  Vector<T> residual = b;
  Solution<T> result{Vector<T>::Zero(op.cols())};
  for (Index& k = result.iterations;; ++k) {
    result.residual = b.isZero(0) ? 0 : double(residual.norm() / b.norm());
    if (result.residual <= std::max(options_.tolerance, single ? 1e-6 : 1e-14)) break;
    if (k == limit) {
      result.stop = StopReason::max_atoms;
      break;
    }
    report(progress, {"choosing atoms", k, limit});
    Vector<T> scores = op.adjoint(residual);
    scores = scores.cwiseAbs().cwiseProduct(merit);
    detail::require_finite("the operator's output", scores);
    const T top = scores.maxCoeff();
    const Index best = std::find(scores.begin(), scores.end(), top) - scores.begin();
    Vector<T> atom = op.column(best);
    const double length = detail::wide_norm(atom);
    detail::orthogonalise(q, k, atom, &factor(0, k));
    factor(k, k) = T(detail::wide_norm(atom));
    if (top == 0 || factor(k, k) <= (single ? 1e-3 : 1e-5) * length) {
      result.stop = StopReason::no_useful_atom;
      break;
    }
    q.col(k) = atom / factor(k, k);
    projection[k] = q.col(k).dot(residual);
    residual -= projection[k] * q.col(k);
    merit[best] = 0;
    chosen.push_back(best);
  }
  add_warning(op, result);
  for (Index k = result.iterations - 1; k >= 0; --k) {
    const T value = projection[k] / factor(k, k);
    result.x[chosen[std::size_t(k)]] = value;
    projection.head(k) -= value * factor.col(k).head(k);
  }
  return result;
}

}  // namespace percept::inline PERCEPT_ABI
