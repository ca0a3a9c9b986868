// The definitions of total_variation.hpp.
#pragma once

#include <percept/core/detail/memory.hpp>
#include <percept/fast/gradient_dual.hpp>
#include <percept/solvers/total_variation.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Bounds on the sums of |A| / unit along rows and columns.
template <Real T>
struct Preconditioner {
  T unit;
  Eigen::Array<T, Eigen::Dynamic, 1> rows, cols;

  explicit Preconditioner(const OperatorRef<T>& op) {
    if (const auto sums = op.absolute_sums()) {
      unit = sums->largest > 0 ? sums->largest : 1;
      rows = (sums->rows / unit).cwiseMax(T(1e-3));
      cols = sums->cols / unit;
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

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI {

template <Real T>
Solution<T> TotalVariation::iterate(const Vector<T>* start, const detail::OperatorRef<T>& op,
                                    const detail::ScaledData<T>& data, Index rows, Index cols,
                                    const Progress& progress) const {
  op.entries().require_finite();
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
  const T low = bound(options_.lower);
  const T high = bound(options_.upper);
  const auto optimal = [&] {
    const double slack = std::sqrt(options_.tolerance);
    const double rounding = 16 * std::numeric_limits<T>::epsilon();
    Vector<T> force = op.adjoint(dual);
    for (Index i = 0; i < size; ++i) {
      force[i] = inverse * force[i] - gradient.divergence(i);
      if (force[i] > 0 ? p[i] <= low : p[i] >= high) force[i] = 0;
    }
    const double allowed = options_.lambda > 0
                               ? std::max(slack * radius, std::min(rounding * pull, 0.02 * radius))
                               : std::max(options_.tolerance, rounding) * pull;
    const Vector<T> misfit = apply(p) - data.b;
    const auto [unbalanced, penalty] = gradient.duality_gap(p, radius);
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
    const auto [moved, length] =
        gradient.descend(p, ahead, primal_step, inverse, op.adjoint(dual), low, high);
    // The primal variable can pause while the dual ones move on, so one small step is not enough.
    calm = moved <= options_.tolerance * length ? calm + 1 : 0;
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

}  // namespace percept::inline PERCEPT_ABI
