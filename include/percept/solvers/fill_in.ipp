// The definitions of fill_in.hpp.
#pragma once

#include <percept/solvers/fill_in.hpp>
#include <percept/transforms/detail/swap_axes.hpp>

namespace percept::detail {

/// The tridiagonal systems of all columns, eliminated once.
template <Real T>
class ColumnDiffusion {
 public:
  ColumnDiffusion(const Image<T>& guide, const FillOptions& options)
      : pivot_(guide.rows(), guide.cols()), carry_(guide.rows() - 1, guide.cols()) {
    const T flat = T(1 / (options.spread * options.spread));
    const T steep = T(1 / (options.spread * options.barrier));
    // A pivot's excess over the next conductance is a sum of positive terms, so nothing cancels.
    Image<T> excess = Image<T>::Ones(1, guide.cols());
    for (Index y = 0; y < carry_.rows(); ++y) {
      pivot_.row(y) = flat + steep * (guide.row(y + 1) - guide.row(y)).abs();
      carry_.row(y) = (1 + excess * pivot_.row(y)).inverse();
      pivot_.row(y) *= carry_.row(y);
      excess = 1 + excess * carry_.row(y);
    }
    pivot_.bottomRows(1) = excess.inverse();
  }

  Image<T> operator()(Image<T> u) const {
    // Keeps a signal that has died away from turning subnormal, which is slow.
    constexpr T tiny = T(1e-30);
    for (Index y = 0; y < carry_.rows(); ++y) u.row(y + 1) += carry_.row(y) * u.row(y) + tiny;
    u.bottomRows(1) *= pivot_.bottomRows(1);
    for (Index y = carry_.rows() - 1; y >= 0; --y)
      u.row(y) = pivot_.row(y) * u.row(y) + carry_.row(y) * u.row(y + 1) + tiny;
    return u;
  }

 private:
  Image<T> pivot_;  // Its reciprocal.
  Image<T> carry_;
};

template <Real T>
Image<T> diffuse_within(const Image<T>& signal, const Image<T>& guide, const FillOptions& options) {
  require_within("spread", options.spread, 1e-3, 1e6);
  require_within("barrier", options.barrier, 1e-9, 1e9);
  require_same_size("guide", guide, signal);
  const ColumnDiffusion<T> down(guide, options);
  const ColumnDiffusion<T> across(swap_axes(guide), options);
  Image<T> result = down(swap_axes(across(swap_axes(signal))));
  result = (result + swap_axes(across(swap_axes(down(signal))))) * T(0.5);
  return result;
}

}  // namespace percept::detail
