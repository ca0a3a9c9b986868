// The two passes over the image in an iteration of TotalVariation.
#pragma once

#include <percept/core/parallel.hpp>
#include <percept/fast/simd.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The dual variable of the gradient: a vector of at most `radius` at each pixel.
template <Real T>
class GradientDual {
  Index cols_, size_;
  Buffer<T> memory_;
  T *across_, *down_;

  /// A function from (i, zero) to the divergence from pixel i on.
  auto divergences() const {
    return [x = across_ + cols_, y = down_ + cols_, cols = cols_]<class P>(Index i, P /*zero*/) {
      using namespace simd;
      return psub(padd(psub(ploadu<P>(x + i), ploadu<P>(x + i - 1)), ploadu<P>(y + i)),
                  ploadu<P>(y + i - cols));
    };
  }

 public:
  // A row of zeros in front lets the divergence read its neighbours without a test.
  GradientDual(Index rows, Index cols)
      : cols_(cols),
        size_(rows * cols),
        across_(memory_.reserve(2 * (size_ + cols))),
        down_(across_ + size_ + cols),
        inside_(Line::Ones(cols + piece)) {
    std::fill_n(across_, 2 * (size_ + cols), T(0));
    for (Index i = cols - 1; i < inside_.size(); i += cols) inside_[i] = 0;
  }

  GradientDual(const GradientDual&) = delete;
  GradientDual& operator=(const GradientDual&) = delete;

  /// q <- q + step grad image, and then no longer than `radius`.
  void ascend(const Vector<T>& image, T step, T radius) {
    const auto update = [&](Index first, Index length, Index right, Index below) {
      const T* const p = image.data() + first;
      const T* const inside = inside_.data() + first % cols_;
      T* const across = across_ + cols_ + first;
      T* const down = down_ + cols_ + first;
      simd::for_each<T>(length, [=]<class P>(Index i, P /*zero*/) {
        using namespace simd;
        const P here = ploadu<P>(p + i);
        const P x = pmadd(pmul(pset1<P>(step), psub(ploadu<P>(p + i + right), here)),
                          ploadu<P>(inside + i), ploadu<P>(across + i));
        const P y =
            pmadd(pset1<P>(step), psub(ploadu<P>(p + i + below), here), ploadu<P>(down + i));
        const P square = pmax(pmadd(x, x, pmul(y, y)), pset1<P>(radius * radius));
        const P shrink = pmul(pset1<P>(radius), prsqrt(square));
        pstoreu(across + i, pmul(x, shrink));
        pstoreu(down + i, pmul(y, shrink));
      });
    };
    const auto in_pieces = [&](Index first, Index end, Index below) {
      for (; first < end; first += piece) update(first, std::min(piece, end - first), 1, below);
    };
    parallel_chunks(size_ - cols_, 1 << 15,
                    [&](Index first, Index count) { in_pieces(first, first + count, cols_); });
    in_pieces(size_ - cols_, size_ - 1, 0);  // The last pixel has no gradient.
  }

  /// radius |grad p| - q . grad p, summed over pixels: 0 at the minimum. And the first term's sum.
  std::pair<double, double> duality_gap(const Vector<T>& p, double radius) const {
    double penalty = 0;
    double work = 0;
    for (Index i = 0; i < size_; ++i) {
      const double x = inside_[i % cols_] > 0 ? p[i + 1] - p[i] : 0;
      const double y = i + cols_ < size_ ? p[i + cols_] - p[i] : 0;
      penalty += radius * std::sqrt(x * x + y * y);
      work += across_[cols_ + i] * x + down_[cols_ + i] * y;
    }
    return {penalty - work, penalty};
  }

  T divergence(Index i) const { return divergences()(i, T(0)); }

  /// p <- clamp(p - steps (scale pushed - div q), low, high), with `ahead` twice as far along.
  /// Returns the length of that step, and of the new p.
  std::pair<double, double> descend(Vector<T>& p, Vector<T>& ahead, const Vector<T>& steps, T scale,
                                    const Vector<T>& pushed, T low, T high) const {
    constexpr Index chunk = 1 << 13;
    Eigen::Array2Xd squares(2, ceil_div(size_, chunk));
    parallel_chunks(size_, chunk, [&](Index first, Index count) {
      using namespace simd;
      Sum<T> moved;
      Sum<T> length;
      for_each<T>(count, [&moved, &length, first, scale, low, high, now = p.data(),
                          next = ahead.data(), push = pushed.data(), step = steps.data(),
                          div = divergences()]<class P>(Index i, P zero) {
        i += first;
        const P old = ploadu<P>(now + i);
        const P force = psub(pmul(pset1<P>(scale), ploadu<P>(push + i)), div(i, zero));
        const P value =
            pmin(pmax(psub(old, pmul(ploadu<P>(step + i), force)), pset1<P>(low)), pset1<P>(high));
        pstoreu(now + i, value);
        pstoreu(next + i, psub(padd(value, value), old));
        moved.add_square(psub(value, old));
        length.add_square(value);
      });
      squares.col(first / chunk) << moved.total(), length.total();
    });
    return {std::sqrt(squares.row(0).sum()), std::sqrt(squares.row(1).sum())};
  }

 private:
  using Line = Eigen::Array<T, Eigen::Dynamic, 1>;
  static constexpr Index piece = 1024;

  Line inside_;  ///< 0 in the last column, over a row and a piece.
};

}  // namespace percept::inline PERCEPT_ABI::detail
