// The definitions of screened_poisson.hpp.
#pragma once

#include <numbers>
#include <percept/solvers/screened_poisson.hpp>
#include <percept/transforms/dct.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
Image<T> solve_screened(const Image<T>& source, double reach) {
  if (is_nan(reach) || reach <= 0) reject("reach", reach, "positive");
  const auto eigenvalues = [](Index size) -> Eigen::ArrayXd {
    const double last = std::numbers::pi * double(size - 1) / double(2 * size);
    return 4 * Eigen::ArrayXd::LinSpaced(size, 0, last).sin().square();
  };
  const Eigen::ArrayXd down = eigenvalues(source.rows()) + 1 / (reach * reach);
  const Eigen::Array<T, 1, Eigen::Dynamic> across = eigenvalues(source.cols()).template cast<T>();
  const DctPlan<T> plan(source.rows(), source.cols());
  Image<T> bins = plan.analyze(source);
  const T mean = is_finite(reach) ? T(double(bins(0, 0)) * reach * reach) : 0;
  for (Index v = 0; v < bins.rows(); ++v) bins.row(v) /= T(down[v]) + across;
  bins(0, 0) = mean;
  return plan.synthesize(bins);
}

template <Real T>
Image<T> diverge(const Image<T>& image, const Image<T>& gain) {
  require_same_size("gain", gain, image);
  const Index rows = image.rows() - 1;
  const Index cols = image.cols() - 1;
  Image<T> result = Image<T>::Zero(image.rows(), image.cols());
  Image<T> flux = (gain.bottomRows(rows) + gain.topRows(rows)) *
                  (image.bottomRows(rows) - image.topRows(rows)) * T(0.5);
  result.topRows(rows) += flux;
  result.bottomRows(rows) -= flux;
  flux = (gain.rightCols(cols) + gain.leftCols(cols)) *
         (image.rightCols(cols) - image.leftCols(cols)) * T(0.5);
  result.leftCols(cols) += flux;
  result.rightCols(cols) -= flux;
  return result;
}

}  // namespace percept::inline PERCEPT_ABI::detail
