// The definitions of inference.hpp.
#pragma once

#include <percept/models/predictive/inference.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T, PriorOf<T> P>
SteadyState<T, P>::SteadyState(const Hierarchy<T, P>& net, const Image<T>& visibility)
    : net_(net), units_(net.level(0).module.units) {
  Image<double> upper = upper_hessian();
  const Image<double> seen =
      visibility_row(visibility, net.architecture().patch).template cast<double>();
  const ModuleOptions& options = net.level(0).module;
  const Image<double> parents =
      net.levels() == 1
          ? Image<double>::Zero(1, net.modules(0) * units_).eval()
          : (net.tiling(1).template readers<double>() / net.level(1).feedback_variance).eval();
  const Image<double> coupling = net.levels() == 1 ? Image<double>() : coupling_below(1);
  Image<double> passed(net.modules(0) * units_, coupling.cols());
  for (Index m = 0; m < net.modules(0); ++m) {
    const Image<double> weights = net.module(0, m).weights().template cast<double>();
    const Image<double> masked =
        weights.colwise() * net.tiling(0).gather(seen, m).row(0).transpose();
    const Image<double> block =
        inverse(hessian(weights, masked, options.variance,
                        options.alpha * net.prior().curvature() / 2 + parents(m * units_)));
    drives_.push_back((masked / options.variance).template cast<T>());
    blocks_.push_back(block.cast<T>());
    if (net.levels() > 1)
      passed.middleRows(m * units_, units_) =
          multiply(plain(block), Image<double>(coupling.middleRows(m * units_, units_)));
  }
  if (net.levels() == 1) return;
  upper.topLeftCorner(passed.cols(), passed.cols()) -= multiply(transposed(coupling), passed);
  upper_ = inverse(upper).template cast<T>();
  upward_ = passed.cast<T>();
  downward_ = upward_.transpose();
}

template <Real T, PriorOf<T> P>
Inference<T> SteadyState<T, P>::solve(const Image<T>& patches,
                                      const InferenceOptions& options) const {
  require_patches(patches, net_.architecture().patch);
  require_at_least("max_iterations", options.max_iterations, 1);
  require_at_least("tolerance", options.tolerance, 0);
  Image<T> drive(patches.rows(), net_.modules(0) * units_);
  for (Index m = 0; m < net_.modules(0); ++m) {
    drive.middleCols(m * units_, units_) =
        multiply(plain(net_.tiling(0).gather(patches, m)), drives_[std::size_t(m)]);
  }
  Image<T> r = Image<T>::Zero(drive.rows(), drive.cols());
  Image<T> q = Image<T>::Zero(drive.rows(), alphas_.size());
  Inference<T> result;
  for (; result.iterations < options.max_iterations && !result.converged; ++result.iterations) {
    const Image<T> total = drive + slack(net_.prior(), net_.level(0).module.alpha, r);
    Image<T> next(r.rows(), r.cols());
    for (Index m = 0; m < net_.modules(0); ++m) {
      next.middleCols(m * units_, units_) =
          multiply(plain(Image<T>(total.middleCols(m * units_, units_))), blocks_[std::size_t(m)]);
    }
    T moved = 0;
    if (net_.levels() > 1) {
      Image<T> above = slack(net_.prior(), 1, q).rowwise() * alphas_.row(0);
      above.leftCols(upward_.cols()) += multiply(plain(total), upward_);
      above = multiply(plain(above), upper_);
      next += multiply(plain(Image<T>(above.leftCols(upward_.cols()))), downward_);
      moved = (above - q).abs().maxCoeff();
      q.swap(above);
    }
    if (!all_finite(next)) throw NumericalError("the responses overflow; scale the patches down");
    result.converged = std::max(moved, (next - r).abs().maxCoeff()) <= options.tolerance;
    r.swap(next);
  }
  result.responses.push_back(std::move(r));
  split_levels(net_, q, result.responses);
  return result;
}

template <Real T, PriorOf<T> P>
Image<double> SteadyState<T, P>::coupling_below(Index l) const {
  const Index units = net_.level(l).module.units;
  Image<double> block(net_.modules(l) * units, net_.tiling(l).width());
  for (Index m = 0; m < net_.modules(l); ++m) {
    Image<double> rows = Image<double>::Zero(units, block.cols());
    net_.tiling(l).template scatter_add<double>(
        net_.module(l, m).weights().transpose().template cast<double>(), m, rows);
    block.middleRows(m * units, units) = rows;
  }
  return block.transpose() *
         (level_weights(net_.architecture())[std::size_t(l)] / net_.level(l).module.variance);
}

template <Real T, PriorOf<T> P>
Image<double> SteadyState<T, P>::upper_hessian() {
  Index size = 0;
  for (Index l = 1; l < net_.levels(); ++l) size += net_.modules(l) * net_.level(l).module.units;
  require_within("the units above the first level", size, 0, 8192);
  Image<double> h = Image<double>::Zero(size, size);
  alphas_.resize(1, size);
  for (Index l = 1, at = 0; l < net_.levels(); ++l) {
    const ModuleOptions& options = net_.level(l).module;
    const double weight = level_weights(net_.architecture())[std::size_t(l)];
    if (l > 1) {
      const Image<double> block = coupling_below(l);
      const Index below = at - block.rows();
      h.block(below, at, block.rows(), block.cols()) = -block;
      h.block(at, below, block.cols(), block.rows()) = -block.transpose();
      h.matrix().diagonal().segment(below, block.rows()).array() +=
          net_.tiling(l).template readers<double>().row(0).transpose() *
          (weight / options.variance);
    }
    for (Index m = 0; m < net_.modules(l); ++m, at += options.units) {
      const Image<double> weights = net_.module(l, m).weights().template cast<double>();
      h.block(at, at, options.units, options.units) =
          weight *
          hessian(weights, weights, options.variance, options.alpha * net_.prior().curvature() / 2);
      alphas_.middleCols(at, options.units) = T(weight * options.alpha);
    }
  }
  return h;
}

}  // namespace percept::inline PERCEPT_ABI::detail
