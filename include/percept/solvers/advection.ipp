// The definitions of advection.hpp.
#pragma once

#include <percept/solvers/advection.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
Advected<T> advect(Image<T> rho, const Mask& labels, const SteppingOptions& options,
                   const Progress& progress) {
  const Index rows = rho.rows();
  const Index cols = rho.cols();
  const Image<T> open_down =
      (labels.topRows(rows - 1) == labels.bottomRows(rows - 1)).template cast<T>();
  const Image<T> open_across =
      (labels.leftCols(cols - 1) == labels.rightCols(cols - 1)).template cast<T>();
  Image<T> y(rows, cols);
  Image<T> x(rows, cols);
  const auto rate = [&] {
    const auto down = (rho.bottomRows(rows - 1) - rho.topRows(rows - 1)) * open_down;
    const auto across = (rho.rightCols(cols - 1) - rho.leftCols(cols - 1)) * open_across;
    y.setZero().topRows(rows - 1) = down.max(T(0));
    y.bottomRows(rows - 1) = y.bottomRows(rows - 1).max(-down);
    x.setZero().leftCols(cols - 1) = across.max(T(0));
    x.rightCols(cols - 1) = x.rightCols(cols - 1).max(-across);
    return (x.square() + y.square()).sqrt();
  };
  const SteppingResult stepping = integrate(rho, rate, options, progress);
  return {std::move(rho), stepping};
}

}  // namespace percept::inline PERCEPT_ABI::detail
