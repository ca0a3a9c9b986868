// The definitions of displacement.hpp.
#pragma once

#include <percept/fast/fft/elastic.hpp>
#include <percept/fast/warp.hpp>
#include <percept/solvers/displacement.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
void pin_centre(Image<T>& u) {
  u -= T(interpolate(u, double(u.rows() - 1) / 2, double(u.cols() - 1) / 2));
}

template <bool Down, Real T>
Image<T> central_difference(const Image<T>& f, T edge) {
  Image<T> d = Image<T>::Zero(f.rows(), f.cols());
  const auto lines = [](auto& image, Index first, Index count) {
    if constexpr (Down) {
      return image.middleRows(first, count);
    } else {
      return image.middleCols(first, count);
    }
  };
  const Index n = Down ? f.rows() : f.cols();
  if (n == 1) return d;
  lines(d, 1, n - 2) = (lines(f, 2, n - 2) - lines(f, 0, n - 2)) / 2;
  lines(d, 0, 1) = edge * (lines(f, 1, 1) - lines(f, 0, 1));
  lines(d, n - 1, 1) = edge * (lines(f, n - 1, 1) - lines(f, n - 2, 1));
  return d;
}

template <Real T>
Image<T> warped(const Image<T>& source, const Displacement<T>& u) {
  for (const Image<T>* part : {&u.x, &u.y}) {
    require_same_size("the displacement", *part, source);
    require_finite("the displacement", *part);
  }
  Image<T> result(source.rows(), source.cols());
  parallel_chunks(source.rows(), 64, [&](Index first, Index count) {
    for (Index y = first; y < first + count; ++y) {
      warp_row(source, u.x, u.y, y, &result(y, 0), [&](Index x) {
        return T(interpolate(source, double(y) - u.y(y, x), double(x) - u.x(y, x)));
      });
    }
  });
  return result;
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI {

template <Real T>
Displacement<T> open_displacement(const Strain<T>& e) {
  detail::validate(e);
  const Index rows = e.xx.rows();
  const Index cols = e.xx.cols();
  Displacement<T> u{Image<T>(rows, cols), Image<T>(rows, cols)};
  const std::array<T, 3> means = detail::periodic_displacement<T>({&e.xx, &e.yy, &e.xy}, u.x, u.y);

  // The periodic solution lacks the response to the mean strain, which is affine.
  const T trace = means[0] + means[1];
  const T shear = T(0.75) * means[2];
  const T stretch = T(0.375) * (means[0] - means[1]);
  const std::array<std::array<T, 2>, 2> affine{
      {{trace / 4 + stretch, shear}, {shear, trace / 4 - stretch}}};

  parallel_for(2, [&](Index i) {
    const auto [per_x, per_y] = affine[std::size_t(i)];
    const Image<T> ramp = Vector<T>::LinSpaced(cols, 0, T(cols - 1)).transpose() * per_x;
    Image<T>& part = i == 0 ? u.x : u.y;
    for (Index y = 0; y < rows; ++y) part.row(y) += ramp + per_y * T(y);
    detail::pin_centre(part);
  });
  return u;
}

template <Real T>
WalledDisplacement<T> walled_displacement(const Strain<T>& e, const WallOptions& options,
                                          const Progress& progress) {
  using detail::central_difference;
  detail::validate(e);
  detail::require_at_least("tolerance", options.tolerance, 0);
  detail::require_at_least("max_iterations", options.max_iterations, 1);
  const detail::LaplaceSpectrum<T> spectrum(e.xx.rows(), e.xx.cols());
  Image<T> gains = Image<T>::Ones(e.xx.rows(), e.xx.cols());
  spectrum.scale(gains, [&](Index v) -> Eigen::ArrayXd { return -1 / spectrum.lam(v).max(1e-30); });
  gains(0, 0) = 0;

  std::array<Image<T>, 2> residual{
      central_difference<false>(e.xx, T(1)) + 2 * central_difference<true>(e.xy, T(1)),
      central_difference<true>(e.yy, T(1)) + 2 * central_difference<false>(e.xy, T(1))};
  const auto size = [&] {
    const auto squares = [](const Image<T>& r) {
      return (r - r.mean()).template cast<double>().square().sum();
    };
    return std::sqrt(squares(residual[0]) + squares(residual[1]));
  };
  const double goal = std::max(options.tolerance, std::same_as<T, float> ? 1e-6 : 1e-15) * size();
  WalledDisplacement<T> u{{0 * e.xx, 0 * e.xx}};
  for (u.converged = goal == 0; !u.converged && u.iterations < options.max_iterations;
       ++u.iterations) {
    report(progress, {"displacement", u.iterations, options.max_iterations});
    for (const std::size_t i : {0U, 1U}) {
      const Image<T> correction =
          spectrum.dct.synthesize(gains * spectrum.dct.analyze(residual[i]));
      (i == 0 ? u.x : u.y) += correction;
      residual[i].setZero();
      residual[1 - i] -=
          central_difference<true>(central_difference<false>(correction, T(0.5)), T(0.5));
    }
    u.converged = size() <= goal;
  }
  detail::pin_centre(u.x);
  detail::pin_centre(u.y);
  return u;
}

}  // namespace percept::inline PERCEPT_ABI
