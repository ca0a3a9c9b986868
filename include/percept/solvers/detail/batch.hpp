// Many right-hand sides for one operator.
#pragma once

#include <numeric>
#include <percept/solvers/detail/held_columns.hpp>
#include <percept/solvers/solution.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Every column of an operator, and their inner products. Threads may share it.
struct WholeGram {
  explicit WholeGram(const Atoms& atoms) : held(atoms), all(std::size_t(atoms.cols())) {
    std::iota(all.begin(), all.end(), 0);
    held.fetch(all);
    held.extend_gram(all, matrix);
  }

  /// Whether it fits in memory, and costs less than this many products with the adjoint.
  static bool pays(const Atoms& atoms, double products) {
    const auto cols = double(atoms.cols());
    return cols <= 8192 && cols * double(atoms.rows()) <= 1e8 && products >= cols / 2;
  }

  HeldColumns held;
  std::vector<Index> all;
  Matrix<double> matrix;
};

/// Some columns of a batch, each at unit size.
template <Real T>
struct Signals {
  Signals(const Matrix<T>& batch, Index first, Index count) : wide(batch.rows(), count) {
    each.reserve(std::size_t(count));
    for (Index k = 0; k < count; ++k)
      wide.col(k) =
          each.emplace_back(batch.col(first + k), batch.rows(), 1).b.template cast<double>();
  }

  std::vector<ScaledData<T>> each;
  Matrix<double> wide;
};

/// Gathers answers, which threads may give in any order.
template <Real T>
class Answers {
 public:
  Answers(Index unknowns, Index count)
      : x_(fresh<Matrix<T>>(unknowns, count)), each_(std::size_t(count)) {}

  void put(Index k, Solution<T> found) {
    x_.col(k) = found.x;
    found.x.resize(0);
    each_[std::size_t(k)] = std::move(found);
  }

  Solutions<T> take() {
    Solutions<T> all{std::move(x_)};
    for (const Solution<T>& found : each_) {
      all.stops.push_back(found.stop);
      all.iterations.push_back(found.iterations);
      all.residuals.push_back(found.residual);
      if (found.gap) all.gaps.push_back(*found.gap);
      if (!all.warning.empty()) continue;
      all.warning = found.warning;
      all.warning_code = found.warning_code;
    }
    return all;
  }

 private:
  Matrix<T> x_;
  std::vector<Solution<T>> each_;
};

/// Calls `solve(first, count)` on pieces of 0 .. `total` - 1, across threads if they are `shared`.
inline void for_signals(Index total, Index piece, bool shared, const Progress& progress,
                        const std::function<void(Index, Index)>& solve) {
  const Index wave = shared ? piece * 8 * threads() : piece;
  for (Index done = 0; done < total; done += wave) {
    report(progress, {"signals", done, total});
    const Index count = std::min(wave, total - done);
    if (count <= piece) {
      solve(done, count);
    } else {
      parallel_chunks(count, piece, [&](Index first, Index some) { solve(done + first, some); });
    }
  }
}

}  // namespace percept::inline PERCEPT_ABI::detail
