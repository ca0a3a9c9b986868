// The definitions of total_variation.hpp.
#pragma once

#include <percept/core/detail/memory.hpp>
#include <percept/core/detail/simd.hpp>
#include <percept/solvers/total_variation.hpp>

namespace percept::detail {

/// The dual variable of the gradient: a vector of at most `radius` at each pixel.
template <Real T>
class GradientDual {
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
  std::pair<double, double> slack(const Vector<T>& p, double radius) const {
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

  /// A function from (i, zero) to the divergence from pixel i on.
  auto divergence() const {
    return [x = across_ + cols_, y = down_ + cols_, cols = cols_]<class P>(Index i, P /*zero*/) {
      using namespace simd;
      return psub(padd(psub(ploadu<P>(x + i), ploadu<P>(x + i - 1)), ploadu<P>(y + i)),
                  ploadu<P>(y + i - cols));
    };
  }

 private:
  using Line = Eigen::Array<T, Eigen::Dynamic, 1>;
  static constexpr Index piece = 1024;

  Index cols_, size_;
  Buffer<T> memory_;
  T *across_, *down_;
  Line inside_;  ///< 0 in the last column, over a row and a piece.
};

/// Bounds on the sums of |A| / unit along rows and columns.
template <Real T>
struct Preconditioner {
  T unit;
  Eigen::Array<T, Eigen::Dynamic, 1> rows, cols;

  explicit Preconditioner(const OperatorRef<T>& op) {
    if (const SparseOperator<T>* const sparse = op.sparse()) {
      unit = sparse->largest_entry() > 0 ? sparse->largest_entry() : 1;
      rows = (sparse->absolute_row_sums() / unit).cwiseMax(T(1e-3));
      cols = sparse->absolute_col_sums() / unit;
    } else {  // Without the entries, the norm stands in for both sums.
              // The fewer the measurements, the more of the image the penalty must move by itself.
      const T norm = T(2.5 * std::sqrt(std::max(double(op.cols()) / double(op.rows()), 1.0)));
      const double found = operator_norm<T>(op, 40);
      unit = found > 0 ? T(1.1 * found) / norm : 1;
      rows.setConstant(op.rows(), norm);
      cols.setConstant(op.cols(), norm);
    }
  }
};

}  // namespace percept::detail

namespace percept {

template <Real T>
Solution<T> TotalVariation::iterate(const Vector<T>* start, const detail::OperatorRef<T>& op,
                                    const detail::ScaledData<T>& data, Index rows, Index cols,
                                    const Progress& progress) const {
  const detail::Preconditioner<T> sums(op);
  // From here on the operator is A / unit, and the unknown is p * unit / scale.
  const T inverse = 1 / sums.unit;
  const auto apply = [&](const Vector<T>& p) -> Vector<T> { return inverse * op.apply(p); };
  const auto bound = [&](double value) {
    return T(value * double(sums.unit) / (data.scale > 0 ? double(data.scale) : 1));
  };
  const Index size = rows * cols;
  const double pull = detail::wide_norm(op.adjoint(data.b)) * inverse / std::sqrt(size);
  const T radius = T(std::max(options_.lambda * pull, 1e-15));

  Solution<T> result{detail::fresh<Vector<T>>(size), StopReason::max_iterations};
  Vector<T>& p = result.x;
  if (start != nullptr) {
    p = data.start(*start, size) * sums.unit;
  } else {
    const Vector<T> flat = apply(p.setOnes());
    p *= flat.norm() > T(1e-3) ? flat.dot(data.b) / flat.squaredNorm() : 0;
  }

  constexpr T balance = 10;  // Primal steps against dual ones; it suits images in general.
  const auto dual_step = (1 / (balance * sums.rows)).eval();
  auto primal_step = detail::fresh<Vector<T>>(size);
  primal_step = balance / (sums.cols + 4);
  detail::GradientDual<T> gradient(rows, cols);
  Vector<T> dual = Vector<T>::Zero(op.rows());
  auto ahead = detail::fresh<Vector<T>>(size);
  ahead = p;
  // Steps p and `ahead` in one pass, and says whether the step was small.
  const auto descend = [&](const Vector<T>& pushed) {
    constexpr Index chunk = 1 << 13;
    Eigen::Array2Xd squares(2, detail::ceil_div(size, chunk));
    detail::parallel_chunks(size, chunk, [&](Index first, Index count) {
      using namespace detail::simd;
      Sum<T> moved;
      Sum<T> length;
      for_each<T>(count, [&, first, inverse, now = p.data(), next = ahead.data(),
                          push = pushed.data(), steps = primal_step.data(),
                          divergence = gradient.divergence(), low = bound(options_.lower),
                          high = bound(options_.upper)]<class P>(Index i, P zero) {
        i += first;
        const P old = ploadu<P>(now + i);
        const P force = psub(pmul(pset1<P>(inverse), ploadu<P>(push + i)), divergence(i, zero));
        const P value =
            pmin(pmax(psub(old, pmul(ploadu<P>(steps + i), force)), pset1<P>(low)), pset1<P>(high));
        pstoreu(now + i, value);
        pstoreu(next + i, psub(padd(value, value), old));
        moved.add_square(psub(value, old));
        length.add_square(value);
      });
      squares.col(first / chunk) << moved.total(), length.total();
    });
    return std::sqrt(squares.row(0).sum()) <= options_.tolerance * std::sqrt(squares.row(1).sum());
  };
  const auto optimal = [&] {
    const double slack = std::sqrt(options_.tolerance);
    const double rounding = 16 * std::numeric_limits<T>::epsilon();
    Vector<T> force = op.adjoint(dual);
    for (Index i = 0; i < size; ++i) {
      force[i] = inverse * force[i] - gradient.divergence()(i, T(0));
      if (force[i] > 0 ? p[i] <= bound(options_.lower) : p[i] >= bound(options_.upper))
        force[i] = 0;
    }
    const double allowed = options_.lambda > 0
                               ? std::max(slack * radius, std::min(rounding * pull, 0.02 * radius))
                               : std::max(options_.tolerance, rounding) * pull;
    const Vector<T> misfit = apply(p) - data.b;
    const auto [unbalanced, penalty] = gradient.slack(p, radius);
    const double gap = unbalanced + (misfit - dual).squaredNorm() / 2;
    const double exact = std::pow(std::max(options_.tolerance, rounding) * data.b.norm(), 2) +
                         rounding * radius * p.cwiseAbs().sum();
    return detail::wide_norm(force) <= allowed * std::sqrt(size) &&
           gap <= slack * (penalty + misfit.squaredNorm() / 2) + exact;
  };
  for (int calm = 0; result.iterations < options_.max_iterations; ++result.iterations) {
    report(progress, {"total variation", result.iterations, options_.max_iterations});
    dual = (dual.array() + dual_step * (apply(ahead) - data.b).array()) / (1 + dual_step);
    gradient.ascend(ahead, 1 / (2 * balance), radius);
    // The primal variable can pause while the dual ones move on, so one small step is not enough.
    calm = descend(op.adjoint(dual)) ? calm + 1 : 0;
    if (calm > 0 && calm % 10 == 0 && optimal()) {
      result.stop = StopReason::converged;
      break;
    }
  }
  result.residual = data.scale > 0 ? double((apply(p) - data.b).norm() / data.b.norm()) : 0;
  p *= inverse;
  result = data.finish(std::move(result));
  result.x = result.x.cwiseMax(T(options_.lower)).cwiseMin(T(options_.upper));  // Undoes rounding.
  return result;
}

}  // namespace percept
