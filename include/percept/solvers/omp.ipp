// The definitions of omp.hpp.
#pragma once

#include <percept/solvers/detail/gram_pursuit.hpp>
#include <percept/solvers/detail/greedy.hpp>
#include <percept/solvers/omp.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

/// OMP for one operator. Threads may share it if that is dense.
template <Real T>
class Pursuit {
 public:
  Pursuit(const OperatorRef<T>& op, const OmpOptions& options)
      : op_(op),
        options_(options),
        limit_(atom_limit(op.rows(), op.cols())),
        atoms_(op),
        merit_(Vector<double>::Ones(op.cols())) {
    if (!options.normalise) return;
    if (atoms_.dense()) merit_ = atoms_.matrix().lengths();
    for (Index j = 0; j < op.cols(); ++j) {
      const double length = atoms_.dense() ? merit_[j] : wide_norm(op.column(j));
      merit_[j] = length > 0 ? 1 / length : 0;
    }
  }

  Solution<T> solve(const ScaledData<T>& data, const Progress& progress) const {
    Greedy<T> greedy(data.b, merit_, limit_, tolerance());
    Solution<T> result =
        atoms_.dense() ? greedy.solve(atoms_, progress) : greedy.solve(op_, progress);
    add_warning(result);
    return data.finish(std::move(result));
  }

  Solutions<T> solve_many(const Matrix<T>& signals, const Progress& progress) const {
    const Index total = signals.cols();
    Answers<T> answers(op_.cols(), total);
    if (!options_.normalise) lengths_differ();  // Before threads ask.
    const auto alone = [&](Index k) {
      answers.put(k, solve(ScaledData<T>(signals.col(k), op_.rows(), op_.cols()), {}));
    };
    // A step on the Gram matrix reads as many of its columns as there are atoms.
    if (!WholeGram::pays(atoms_, double(total) * double(limit_)) ||
        3 * limit_ > 2 * op_.rows() + 64) {
      for_signals(total, 1, atoms_.dense(), progress, [&](Index k, Index /*count*/) { alone(k); });
      return answers.take();
    }
    const WholeGram gram(atoms_);
    std::vector<char> left(std::size_t(total), 0);
    for_signals(total, 24, true, progress, [&](Index first, Index count) {
      const Signals<T> some(signals, first, count);
      Matrix<double> pulls = gram.held.pulls(gram.all, some.wide);
      GramPursuit pursuit(gram, merit_, limit_, tolerance());
      for (Index k = 0; k < count; ++k) {
        const auto found = pursuit.solve(&some.wide(0, k), op_.rows(), &pulls(0, k));
        left[std::size_t(first + k)] = found ? 0 : 1;
        if (!found) continue;
        Solution<T> result{found->x.template cast<T>(), found->stop, found->iterations,
                           found->residual};
        add_warning(result);
        answers.put(first + k, some.each[std::size_t(k)].finish(std::move(result)));
      }
    });
    for_signals(total, 24, atoms_.dense(), {}, [&](Index first, Index count) {
      for (Index k = first; k < first + count; ++k) {
        if (left[std::size_t(k)] == 0) continue;
        heed_stop_signal();
        alone(k);
      }
    });
    return answers.take();
  }

 private:
  static constexpr bool single = std::same_as<T, float>;

  double tolerance() const { return std::max(options_.tolerance, single ? 1e-6 : 1e-14); }

  Index atom_limit(Index rows, Index cols) const {
    const Index atoms = std::min({options_.atoms.value_or((3 * rows + 9) / 10), rows, cols});
    const double gigabytes = 1e-9 * sizeof(T) * double(atoms) * double(rows + atoms);
    if (gigabytes <= options_.max_gigabytes) return atoms;
    throw InvalidArgument(detail::concat(
        "OMP would need ", detail::to_text(gigabytes, 3), " GB for ", atoms, " atoms of ", rows,
        " measurements, past max_gigabytes = ", options_.max_gigabytes,
        "; choose fewer atoms, or the L1 or TV solver"));
  }

  bool lengths_differ() const {
    if (unequal_) return *unequal_;
    Eigen::ArrayXd squares = atoms_.lengths().array().square();
    if (!atoms_.dense()) {
      // For a random g, the mean square of (A' g)_j goes with the squared length of column j.
      Random random(1);
      squares.setZero();
      for (int probe = 0; probe < 8; ++probe)
        squares += op_.adjoint(random_vector<T>(op_.rows(), random))
                       .template cast<double>()
                       .array()
                       .square();
    }
    return unequal_.emplace(((squares > 0) && (squares * 900 < squares.maxCoeff())).any());
  }

  void add_warning(Solution<T>& result) const {
    const bool met = result.stop == StopReason::converged;
    const bool asked = options_.tolerance > 0 && options_.tolerance != OmpOptions().tolerance;
    const bool capped = result.stop == StopReason::max_atoms && (asked || !options_.atoms) &&
                        result.iterations < std::min(op_.rows(), op_.cols());
    // An exact fit by few columns is the right one, however they were found.
    const bool exact = met && 2 * result.iterations <= op_.rows();
    if (!options_.normalise && !exact && lengths_differ()) {
      result.warning =
          capped
              ? "the columns differ greatly in length, and OMP favours the long ones, so that its "
                "atoms ran out short of the tolerance; set normalise, or raise atoms"
              : "the columns differ greatly in length, and OMP favours the long ones; set "
                "normalise";
      result.warning_code = codes::unequal_columns;
    } else if (capped) {
      result.warning = "the atoms ran out before the residual met the tolerance; raise atoms";
      result.warning_code = codes::not_converged;
    } else if (asked && !met) {
      result.warning = "no further column brings the residual down to the tolerance";
      result.warning_code = codes::out_of_reach;
    }
  }

  const OperatorRef<T>& op_;
  const OmpOptions& options_;
  Index limit_;
  Atoms atoms_;
  Vector<double> merit_;
  mutable std::optional<bool> unequal_;
};

}  // namespace detail

template <Real T>
Solution<T> Omp::run(const detail::OperatorRef<T>& op, const detail::ScaledData<T>& data,
                     const Progress& progress) const {
  return detail::Pursuit<T>(op, options_).solve(data, progress);
}

template <Real T>
Solutions<T> Omp::run_many(const detail::OperatorRef<T>& op, const Matrix<T>& signals,
                           const Progress& progress) const {
  return detail::Pursuit<T>(op, options_).solve_many(signals, progress);
}

}  // namespace percept::inline PERCEPT_ABI
