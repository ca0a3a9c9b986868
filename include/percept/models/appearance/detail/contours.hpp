// What the edges of one channel add to it, on the grid of the edges, and the adjoint of that.
#pragma once

#include <percept/core/adjoints.hpp>
#include <percept/models/appearance/detail/formulas.hpp>
#include <percept/models/appearance/detail/pointwise.hpp>
#include <percept/models/appearance/detail/regrid.hpp>
#include <percept/solvers/screened_poisson.hpp>
#include <percept/transforms/edge_lift.ipp>
#include <percept/transforms/oriented_gaussian.hpp>

namespace percept::inline PERCEPT_ABI::detail::look {

/// Rightwards and downwards.
template <Real T>
Planes<T, 2> slopes(const Image<T>& image) {
  return {swap_axes(derivative_down(swap_axes(image))), derivative_down(image)};
}

template <Real T>
Image<T> slopes_adjoint(const Image<T>& right, const Image<T>& down) {
  return swap_axes(derivative_down_adjoint(swap_axes(right))) + derivative_down_adjoint(down);
}

/// With mirrored borders, a blur is its own adjoint.
template <Real T>
Image<T> softened(Image<T> image, double sigma) {
  return blur(std::move(image), {.sigma = sigma, .border = Border::mirror});
}

/// One plane for each direction, on the grid of the pools.
template <Real T>
using Pool = Planes<T, directions>;

/// The kernels that pool the edges. Both are symmetric. They work in double, since rivals are a
/// ratio of two pools, which float's rounding would swamp far from strong edges.
class PoolKernels {
 public:
  PoolKernels(const AppearanceOptions& o, Pixel size)
      : shape_{directions / 2, size.row, size.col},
        line_(
            OrientedGaussian({o.surround * pool_grid_ppd, line_width * pool_grid_ppd / o.frequency})
                .prepare<double>(shape_)),
        round_(GaussianKernel(
                   {.sigma = o.reach * pool_grid_ppd, .border = Border::zero, .channel_sigma = 0})
                   .prepare<double>(shape_)) {}

  template <Real T>
  Pool<T> in_line(const Pool<T>& pool) {
    return smoothed(line_, pool);
  }
  template <Real T>
  Pool<T> around(const Pool<T>& pool) {
    return smoothed(round_, pool);
  }

 private:
  template <Real T>
  Pool<T> smoothed(auto& kernel, const Pool<T>& pool) {
    Pool<T> out;
    Volume<double> half(shape_);
    for (const std::size_t first : {std::size_t{0}, directions / 2}) {
      for (Index k = 0; k < shape_.channels; ++k)
        half.plane(k) = pool[first + std::size_t(k)].template cast<double>();
      kernel.smooth(half);
      for (Index k = 0; k < shape_.channels; ++k)
        out[first + std::size_t(k)] = half.plane(k).template cast<T>();
    }
    return out;
  }

  Shape shape_;
  OrientedFilter<double> line_;
  SeparableFilter<double> round_;
};

template <Real T>
class Contours {
 public:
  /// `level` is l, and `signal` what its edges are found in. `kernels` must outlive this.
  Contours(const Image<T>& level, const Image<T>& signal, const AppearanceOptions& options,
           PoolKernels& kernels)
      : o_(options),
        kernels_(kernels),
        shrink_({level.rows(), level.cols()}, regridded(level, edge_grid_ppd, pool_grid_ppd)),
        grow_(shrink_.to(), {level.rows(), level.cols()}),
        slope_(slopes(softened(level, sigma()))),
        band_(slopes(edge_band(signal, band_options()))),
        plain_(slopes(softened(signal, sigma()))),
        energy_{softened<T>(band_[0].square() + band_[1].square(), sigma())},
        classes_(pointwise(classify(), planes_of(band_, plain_, energy_))) {
    for (std::size_t m = 0; m < 2; ++m) {
      Pool<T> pool;
      parallel_for(directions, [&](Index k) {
        pool[std::size_t(k)] = shrink_(classes_[std::size_t(k)] * classes_[directions + m]);
      });
      line_[m] = kernels.in_line(pool);
      around_[m] = kernels.around(pool);
      Image<T> sum = Image<T>::Zero(pool[0].rows(), pool[0].cols());
      for (std::size_t k = 0; k < directions; ++k) {
        // This only undoes rounding, so the adjoint ignores it.
        line_[m][k] = line_[m][k].max(T(1e-20));
        sum += around_[m][k] = around_[m][k].max(T(1e-20));
      }
      totals_[m] = grow_(sum);
    }
    parallel_for(std::ssize(rivals_), [&](Index i) {
      Image<T>& sum = rivals_[std::size_t(i)].setZero(level.rows(), level.cols());
      for (std::size_t k = 0; k < directions; ++k)
        grow_.add_product(rival(line_, around_, std::size_t(i), k), classes_[k], sum);
    });
    for (Image<T>& part : grating_) part.setZero(shrink_.to().row, shrink_.to().col);
    for (std::size_t k = 0; k < directions / 2; ++k) {
      const Image<T> both = pointwise(Both<T>(), polarities(k))[0];
      for (std::size_t i = 0; i < 3; ++i) grating_[i] += harmonics(k)[i] * both;
    }
    for (Image<T>& part : grating_) part = grow_(part);
  }

  /// Minus the image whose gradient is what the edges lose.
  Image<T> added() const {
    const auto [right, down] = pointwise(Lose<T>{o_}, inputs());
    return integrated(slopes_adjoint(right, down));
  }

  /// Takes weights on added() to weights on `level` and on `signal`.
  Planes<T, 2> adjoint(const Image<T>& weights) const {
    const Planes<T, 14> pulled =
        pointwise_adjoint(Lose<T>{o_}, inputs(), slopes(integrated(weights)));
    const auto [bx, by, gx, gy, e] =
        pointwise_adjoint(classify(), planes_of(band_, plain_, energy_), pools_adjoint(pulled));
    const Image<T> twice = 2 * softened<T>(e + pulled[2], sigma());
    const Image<T> band = slopes_adjoint<T>(bx + twice * band_[0], by + twice * band_[1]);
    return {softened(slopes_adjoint(pulled[0], pulled[1]), sigma()),
            edge_band(band, band_options()) + softened(slopes_adjoint(gx, gy), sigma())};
  }

 private:
  using Moments = std::array<Pool<T>, 2>;  // The weight of the edges, and their weighted energy.

  double sigma() const { return grain * edge_grid_ppd / o_.frequency; }
  EdgeLiftOptions band_options() const {
    return {.frequency = o_.frequency / edge_grid_ppd, .order = band_order};
  }
  Classify<T> classify() const { return {1 / (sigma() * std::sqrt(2 * std::numbers::pi))}; }

  /// The pool in which an edge of direction `k` finds `rivals_[i]`.
  static auto& rival(auto& line, auto& around, std::size_t i, std::size_t k) {
    return i < 2 ? line[i][k] : around[i % 2][i < 4 ? k : (k + directions / 2) % directions];
  }
  std::array<const Image<T>*, 2> polarities(std::size_t k) const {
    return {&around_[0][k], &around_[0][k + directions / 2]};
  }
  /// What an orientation adds to each part of `grating_`, for its two directions.
  static std::array<T, 3> harmonics(std::size_t k) {
    const double angle = 4 * std::numbers::pi * double(k) / directions;
    return {2, T(2 * std::cos(angle)), T(2 * std::sin(angle))};
  }
  auto inputs() const { return planes_of(slope_, energy_, totals_, rivals_, grating_); }
  Image<T> integrated(const Image<T>& source) const {
    return -solve_screened(source, o_.reach * edge_grid_ppd);
  }

  /// From weights on inputs() to weights on `classes_`.
  Planes<T, directions + 2> pools_adjoint(const Planes<T, 14>& pulled) const {
    const Regrid<T> ungrow = grow_.adjoint();
    const Regrid<T> unshrink = shrink_.adjoint();
    Planes<T, directions + 2> classes;
    for (Image<T>& plane : classes) plane.setZero(pulled[0].rows(), pulled[0].cols());
    Moments line;
    Moments around;
    for (std::size_t m = 0; m < 2; ++m) {
      around[m].fill(ungrow(pulled[3 + m]));
      line[m].fill(Image<T>::Zero(ungrow.to().row, ungrow.to().col));
    }
    for (std::size_t i = 0; i < rivals_.size(); ++i) {
      for (std::size_t k = 0; k < directions; ++k) {
        rival(line, around, i, k) += ungrow(classes_[k] * pulled[5 + i]);
        grow_.add_product(rival(line_, around_, i, k), pulled[5 + i], classes[k]);
      }
    }
    const Planes<T, 3> grating{ungrow(pulled[11]), ungrow(pulled[12]), ungrow(pulled[13])};
    for (std::size_t k = 0; k < directions / 2; ++k) {
      const auto [whole, level, oblique] = harmonics(k);
      const Planes<T, 1> both{whole * grating[0] + level * grating[1] + oblique * grating[2]};
      const auto [one, other] = pointwise_adjoint(Both<T>(), polarities(k), both);
      around[0][k] += one;
      around[0][k + directions / 2] += other;
    }
    for (std::size_t m = 0; m < 2; ++m) {
      const Pool<T> first = kernels_.in_line(line[m]);
      const Pool<T> second = kernels_.around(around[m]);
      for (std::size_t k = 0; k < directions; ++k) {
        const Image<T> fine = unshrink(first[k] + second[k]);
        classes[k] += fine * classes_[directions + m];
        classes[directions + m] += fine * classes_[k];
      }
    }
    return classes;
  }

  const AppearanceOptions& o_;
  PoolKernels& kernels_;
  Regrid<T> shrink_, grow_;
  Planes<T, 2> slope_, band_, plain_;
  Planes<T, 1> energy_;
  Planes<T, directions + 2> classes_;
  Moments line_, around_;
  Planes<T, 2> totals_;  // Of `around_`, over all directions.
  Planes<T, 6> rivals_;  // In line; around, of the same polarity; and of the other.
  Planes<T, 3> grating_;
};

}  // namespace percept::inline PERCEPT_ABI::detail::look
