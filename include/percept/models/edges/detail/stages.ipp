// The definitions of stages.hpp.
#pragma once

#include <array>
#include <percept/models/edges/detail/grids.hpp>
#include <percept/models/edges/detail/stages.hpp>
#include <percept/solvers/fill_in.hpp>
#include <percept/solvers/screened_poisson.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept::detail {

template <Real T>
EdgeStages<T>::EdgeStages(const Image<T>& image, const EdgesOptions& options) : options_(options) {
  // Only ratios matter, so any unit will do. Overshoot from noise or filtering passes.
  const T low = image.minCoeff();
  const T high = image.maxCoeff();
  if (low < -high / 2) {
    throw InvalidArgument(concat("image values span ", low, " to ", high,
                                 ", but luminances cannot be negative; rescale them (command "
                                 "line: --range BLACK,WHITE)"));
  }
  if (low == high) {
    luminance_.setZero(image.rows(), image.cols());
  } else {
    luminance_ = image.max(T(0)) / high;
    const double mean = luminance_.template cast<double>().mean();
    const double whole = 1 + options.offset;
    luminance_ = T(whole) * (luminance_ * T(1 / (mean * whole)) + T(options.offset / whole)).log();
  }
  input_ = to_edge_grid(luminance_, options.ppd);
}

template <Real T>
EdgePools EdgeStages<T>::collect(Volume<T> channels) {
  require_shape(channels.shape(), {channels.channels(), input_.rows(), input_.cols()});
  shares_ = std::move(channels);
  // The constant gives a flat region equal shares, and keeps products from turning subnormal.
  shares_.values() = shares_.values().square() + T(1e-14);
  energy_ = shares_.plane(0);
  for (Index k = 1; k < shares_.channels(); ++k) energy_ += shares_.plane(k);
  const Pixel size = regridded(input_, edge_grid_ppd, pool_grid_ppd);
  const Shape shape{shares_.channels(), size.row, size.col};
  EdgePools pools{Volume<double>(shape), Volume<double>(shape), {}};
  parallel_for(shape.channels, [&](Index k) {
    auto plane = shares_.plane(k);
    pools.energy.plane(k) = resize(plane, size.row, size.col).template cast<double>();
    pools.weighted.plane(k) = resize(plane * energy_, size.row, size.col).template cast<double>();
    plane /= energy_;
  });
  pools.crowd = pools.energy;
  return pools;
}

template <Real T>
Image<T> EdgeStages<T>::gather(const Volume<double>& pools) const {
  const Index rows = input_.rows();
  const Index cols = input_.cols();
  auto across = linear_filter<T, Along::across>(pools.cols(), cols);
  auto down = linear_filter<T, Along::down>(pools.rows(), rows);
  Image<T> wide(pools.rows(), cols);
  Image<T> full(rows, cols);
  Image<T> sum = Image<T>::Zero(rows, cols);
  for (Index k = 0; k < pools.channels(); ++k) {
    const Image<T> pool = pools.plane(k).max(1e-20).cast<T>();
    across.apply({pool.data(), pool.cols()}, {wide.data(), cols}, pool.rows());
    down.apply({wide.data(), cols}, {full.data(), cols}, cols);
    sum += shares_.plane(k) * full;
  }
  return sum;
}

template <Real T>
void EdgeStages<T>::compete(const EdgePools& pools) {
  const std::array sources{&pools.energy, &pools.weighted, &pools.crowd};
  std::array<Image<T>, 3> pooled;
  parallel_for(3, [&](Index i) { pooled[std::size_t(i)] = gather(*sources[std::size_t(i)]); });
  const auto& [energy, weighted, crowd] = pooled;
  const T floor = T(options_.floor * options_.floor);
  const Image<T> own = energy_ + floor;
  const Image<T> rivals = weighted / (energy + T(1e-7)) + floor;
  gate = (1 + (T(options_.steepness / 2) * (rivals / own).log()).min(T(40)).exp()).inverse();
  const T weight = T(options_.crowding * double(shares_.channels()));
  contrast = (own / (own + weight * crowd)).square() / own.sqrt();
}

template <Real T>
Image<T> EdgeStages<T>::percept() const {
  const EdgesOptions& o = options_;
  const Image<T> soft =
      gaussian_blur(input_, {.sigma = o.blur * edge_grid_ppd, .border = Border::mirror});
  Image<T> far;
  Image<T> near;
  parallel_for(2, [&](Index task) {
    if (task == 0) {
      far = solve_screened(diverge(soft, gate), o.reach * edge_grid_ppd);
      far = from_edge_grid(far, luminance_, o.ppd);
    } else {
      near = from_edge_grid(diverge(soft, contrast), luminance_, o.ppd);
      near = diffuse_within(near, luminance_, {o.spread * o.ppd, o.barrier});
    }
  });
  const T border = T(o.border * edge_grid_ppd * edge_grid_ppd);
  const T black = T((1 + o.offset) * std::log(o.offset / (1 + o.offset)));
  return (luminance_ - T(o.strength) * (far + border * near)).max(black);
}

}  // namespace percept::detail
