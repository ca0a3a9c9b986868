// The factor L of a Gram matrix L L' that gains and loses columns.
#pragma once

#include <cmath>
#include <percept/fast/pursuit/columns.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

/// It works in blocks of four. So every vector that it is given has room for three more values,
/// and rows of zeros fill up the last block.
class GrowingCholesky {
 public:
  Index size() const { return size_; }
  void clear() { size_ = 0; }

  /// v = L^-1 v
  [[gnu::flatten]] void forward(double* v) const {
    const Index end = padded();
    std::fill(v + size_, v + end, 0);
    for (Index c = 0; c < end; c += 4) {
      double w[4];
#pragma GCC unroll 4
      for (Index i = 0; i < 4; ++i) {
        double sum = v[c + i];
#pragma GCC unroll 4
        for (Index k = 0; k < i; ++k) sum -= column(c + k)[c + i] * w[k];
        v[c + i] = w[i] = sum * inverses_[c + i];
      }
      subtract_some<4>(
          0, [&](Index k) { return column(c + k) + c + 4; }, [&](Index k) { return w[k]; },
          v + c + 4, v + c + 4, end - c - 4);
    }
  }

  /// v = L'^-1 v
  void backward(double* v) const {
    const Index end = padded();
    std::fill(v + size_, v + end, 0);
    for (Index c = end - 4; c >= 0; c -= 4) {
      const double* const four[]{column(c), column(c + 1), column(c + 2), column(c + 3)};
      double known[4];
      dot_tile<4, 1>(four, &v, c + 4, end, known);
#pragma GCC unroll 4
      for (Index i = 3; i >= 0; --i) {
        double sum = v[c + i] - known[i];
#pragma GCC unroll 4
        for (Index k = 3; k > i; --k) sum -= four[i][c + k] * known[k];
        v[c + i] = known[i] = sum * inverses_[c + i];
      }
    }
  }

  /// Adds a last row: `row`, and then `pivot` on the diagonal.
  void append(const double* row, double pivot) {
    if (size_ % 4 == 0) {
      if (size_ + 4 > values_.cols()) grow();
      for (Index c = 0; c < size_ + 4; ++c) std::fill_n(column(c) + size_, 4, 0);
      inverses_.segment<4>(size_).setZero();
    }
    for (Index c = 0; c < size_; ++c) column(c)[size_] = row[c];
    column(size_)[size_] = pivot;
    inverses_[size_++] = 1 / pivot;
  }

  /// Takes out row and column `gone` of the Gram matrix, by Givens rotations. If `y` is L^-1 v, it
  /// stays so for the v that lacks that entry.
  [[gnu::flatten]] void remove(Index gone, double* y) {
    using namespace simd;
    double* const spill = spill_.data();
    std::copy(column(gone) + gone, column(gone) + size_, spill + gone);
    double spilt = y[gone];
    for (Index c = 0; c < gone; ++c)
      std::copy(column(c) + gone + 1, column(c) + size_, column(c) + gone);
    for (Index c = gone + 1; c < size_; ++c) {
      const double* const from = column(c) + c;
      double* const to = column(c - 1) + c - 1;
      double* const rest = spill + c;
      const double inverse = 1 / std::sqrt(*from * *from + *rest * *rest);
      const double cosine = *from * inverse;
      const double sine = *rest * inverse;
      for_each<double>(size_ - c, [=]<class P>(Index k, P /*zero*/) {
        const P a = ploadu<P>(from + k);
        const P b = ploadu<P>(rest + k);
        pstoreu(to + k, pmadd(pset1<P>(cosine), a, pmul(pset1<P>(sine), b)));
        pstoreu(rest + k, pmadd(pset1<P>(cosine), b, pmul(pset1<P>(-sine), a)));
      });
      inverses_[c - 1] = inverse;
      y[c - 1] = cosine * y[c] + sine * spilt;
      spilt = cosine * spilt - sine * y[c];
    }
    inverses_[--size_] = 0;
    for (Index c = 0; c <= size_; ++c) column(c)[size_] = 0;
  }

 private:
  Index padded() const { return (size_ + 3) / 4 * 4; }
  double* column(Index c) { return values_.data() + c * values_.rows(); }
  const double* column(Index c) const { return values_.data() + c * values_.rows(); }

  void grow() {
    const Index room = std::max<Index>(2 * size_, 32);
    Matrix<double> larger(room + 8, room);  // Columns this far apart do not evict each other.
    for (Index c = 0; c < size_; ++c) std::copy(column(c) + c, column(c) + size_, &larger(c, c));
    values_.swap(larger);
    inverses_.conservativeResize(room);
    spill_.resize(room);
  }

  Matrix<double> values_;
  Vector<double> inverses_;  ///< Of the diagonal.
  Vector<double> spill_;
  Index size_ = 0;
};

}  // namespace percept::inline PERCEPT_ABI::detail
