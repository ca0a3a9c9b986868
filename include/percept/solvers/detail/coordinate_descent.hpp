// Coordinate descent for the lasso, with Anderson's extrapolation (Bertrand & Massias 2021).
//
// It works in float on the change of x from a point whose pulls are known in double. So its
// rounding is relative to that change, and a second call refines the first.
#pragma once

#include <numeric>
#include <percept/core/parallel.hpp>
#include <percept/fast/pursuit/cholesky.hpp>
#include <percept/solvers/detail/lasso.hpp>

namespace percept::inline PERCEPT_ABI::detail {

struct Coordinate {
  const float* column;
  double scale;   ///< Of `column`.
  double length;  ///< With that scale; not 0.
  double penalty;
  double allowed;
  double pull;  ///< At the start.
  double start;
  double x = start;
};

class CoordinateDescent {
 public:
  CoordinateDescent(std::vector<Coordinate>& all, Index rows, bool non_negative)
      : non_negative_(non_negative), change_(Vector<float>::Zero(rows)), changes_(rows, depth + 1) {
    all_.reserve(all.size());
    for (Coordinate& coordinate : all) all_.push_back(&coordinate);
  }

  /// Sweeps until no violation is over `goal` times what is allowed. Each sweep costs one of
  /// `budget`, and each visit to a column one of `credit`.
  void run(double goal, Index& budget, double& credit) {
    const auto unmet = [&](const std::vector<Coordinate*>& list) {
      if (budget <= 0 || credit <= 0) return false;
      --budget;
      credit -= double(list.size());
      return sweep(list) > goal;
    };
    while (unmet(all_)) {
      // Most zeros stay so, and are looked at only now and then.
      moving_.clear();
      std::copy_if(all_.begin(), all_.end(), std::back_inserter(moving_),
                   [](const Coordinate* c) { return c->x != 0; });
      values_.resize(std::ssize(moving_), depth + 1);
      bool going = true;
      for (Index k = 0; k <= depth && going; ++k) {
        if (k > 0) going = unmet(moving_);
        for (Index i = 0; i < values_.rows(); ++i) values_(i, k) = moving_[std::size_t(i)]->x;
        changes_.col(k) = change_;
      }
      if (going) extrapolate();
    }
  }

 private:
  static constexpr Index depth = 5;

  /// Returns the worst violation that it met, against what is allowed.
  double sweep(const std::vector<Coordinate*>& list) {
    heed_stop_signal();
    const double noise = 3e-7 * double(change_.norm());
    double worst = 0;
    float weight = 0;
    const float* last = change_.data();
    for (Coordinate* const c : list) {
      const double pull =
          c->pull - c->scale * add_and_dot(weight, last, change_.data(), c->column, change_.size());
      const double off = violation(c->x, pull, c->penalty, non_negative_) - noise * c->length;
      if (off > worst * c->allowed) worst = off / c->allowed;
      const double square = c->length * c->length;
      const double target = c->x * square + pull;
      const double kept = std::max((non_negative_ ? target : std::abs(target)) - c->penalty, 0.0);
      const double next = kept > 0 ? std::copysign(kept, target) / square : 0;
      weight = float((next - c->x) * c->scale);
      c->x = next;
      last = c->column;
    }
    if (weight != 0) add_and_dot(weight, last, change_.data(), last, change_.size());
    return worst;
  }

  /// Less a constant, for these values of the moving coordinates and the change of A x.
  double objective(const double* values, const Vector<double>& change) const {
    double sum = change.squaredNorm() / 2;
    for (const Coordinate* const c : moving_) {
      const double x = *values++;
      sum += c->penalty * (std::abs(x) - std::abs(c->start)) - c->pull * (x - c->start);
    }
    return sum;
  }

  /// Tries the mixture of the last iterates whose steps come nearest to cancelling.
  void extrapolate() {
    Matrix<double> steps = values_.rightCols(depth) - values_.leftCols(depth);
    for (Index i = 0; i < steps.rows(); ++i) {
      for (Index k = 0; k < depth; ++k) steps(i, k) *= moving_[std::size_t(i)]->length;
    }
    double mix[depth + 4];
    factor_.clear();
    for (Index k = 0; k < depth; ++k) {
      for (Index i = 0; i < k; ++i) mix[i] = steps.col(i).dot(steps.col(k));
      factor_.forward(mix);
      const double rest = (1 + 1e-8) * steps.col(k).squaredNorm() - squared_length(mix, k);
      if (!(rest > 0)) return;
      factor_.append(mix, std::sqrt(rest));
    }
    std::fill_n(mix, depth, 1);
    factor_.forward(mix);
    factor_.backward(mix);
    const double total = std::accumulate(mix, mix + depth, 0.0);
    const Vector<double> present = change_.cast<double>();
    Vector<double> values = values_.col(depth);
    Vector<double> change = present;
    for (Index k = 1; k < depth; ++k) {
      values += mix[k - 1] / total * (values_.col(k) - values_.col(depth));
      change += mix[k - 1] / total * (changes_.col(k).cast<double>() - present);
    }
    // No coordinate leaves its side of 0, where the iterates say nothing.
    for (Index i = 0; i < values.size(); ++i) {
      const Coordinate& c = *moving_[std::size_t(i)];
      if (values[i] == 0 || values[i] * c.x > 0) continue;
      change -= std::exchange(values[i], 0) * c.scale *
                Vector<float>::Map(c.column, change.size()).cast<double>();
    }
    if (!(objective(values.data(), change) < objective(values_.col(depth).data(), present))) return;
    for (Index i = 0; i < values.size(); ++i) moving_[std::size_t(i)]->x = values[i];
    change_ = change.cast<float>();
  }

  bool non_negative_;
  std::vector<Coordinate*> all_, moving_;
  Vector<float> change_;   ///< Of A x.
  Matrix<float> changes_;  ///< After each of the last sweeps.
  Matrix<double> values_;
  GrowingCholesky factor_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
