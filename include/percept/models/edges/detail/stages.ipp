// The definitions of stages.hpp.
#pragma once

#include <percept/core/notice.hpp>
#include <percept/fast/runs.hpp>
#include <percept/models/edges/detail/stages.hpp>
#include <percept/solvers/fill_in.hpp>
#include <percept/solvers/screened_poisson.hpp>
#include <percept/transforms/detail/grids.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
EdgeStages<T>::EdgeStages(const Image<T>& image, const EdgesOptions& options) : options_(options) {
  // Only ratios matter, so any unit will do. Overshoot from noise or filtering passes.
  const auto [low, high] = extremes(image.data(), image.size());
  if (low < -high / 2) {
    throw Coded<InvalidArgument>({codes::not_grey_levels,
                                  concat("image values span ", low, " to ", high,
                                         ", but luminances cannot be negative; rescale them"),
                                  {"BLACK,WHITE"}});
  }
  if (low == high) {
    luminance_.setZero(image.rows(), image.cols());
  } else {
    luminance_ = image.max(T(0)) / high;
    const double mean = mean_of(luminance_);
    const double whole = 1 + options.offset;
    luminance_ = T(whole) * (luminance_ * T(1 / (mean * whole)) + T(options.offset / whole)).log();
  }
  input_ = to_edge_grid(luminance_, options.ppd);
}

template <Real T>
EdgePools EdgeStages<T>::collect(Volume<T> channels) {
  require_shape(channels.shape(), {channels.channels(), input_.rows(), input_.cols()});
  shares_ = std::move(channels);
  energy_.setZero(input_.rows(), input_.cols());
  parallel_chunks(energy_.size(), 2048, [&](Index first, Index count) {
    for (Index k = 0; k < shares_.channels(); ++k) {
      // The constant gives a flat region equal shares, and keeps products from turning subnormal.
      auto part = shares_.values().row(k).segment(first, count);
      part = part.square() + T(1e-14);
      add_scaled(part.data(), T(1), &energy_(first), count);
    }
  });
  const Pixel size = regridded(input_, edge_grid_ppd, pool_grid_ppd);
  const Shape shape{shares_.channels(), size.row, size.col};
  EdgePools pools{Volume<double>(shape), Volume<double>(shape), {}};
  const AreaResize<T> shrink({input_.rows(), input_.cols()}, size);
  parallel_for(shape.channels, [&](Index k) {
    auto plane = shares_.plane(k);
    const Image<T> weighted = plane * energy_;
    pools.energy.plane(k) = shrink(plane.data()).template cast<double>();
    pools.weighted.plane(k) = shrink(weighted.data()).template cast<double>();
    plane /= energy_;
  });
  pools.crowd = pools.energy;
  return pools;
}

template <Real T>
std::array<Image<T>, 3> EdgeStages<T>::gather(const EdgePools& pools) const {
  const std::array parts{&pools.energy, &pools.weighted, &pools.crowd};
  const Pixel size = regridded(input_, edge_grid_ppd, pool_grid_ppd);
  const Shape shape{shares_.channels(), size.row, size.col};
  for (const Volume<double>* const part : parts) require_shape(part->shape(), shape);
  const Index rows = input_.rows();
  const Index cols = input_.cols();
  const AxisFilter<T, Along::across> across(
      cols, [&](Index x) { return linear_row(x, shape.cols, cols); });
  Volume<T> wide(Shape{3 * shape.channels, shape.rows, cols});
  parallel_for(wide.channels(), [&](Index i) {
    const Image<T> pool = parts[std::size_t(i % 3)]->plane(i / 3).max(1e-20).template cast<T>();
    across.apply({pool.data(), shape.cols}, {wide.plane(i).data(), cols}, shape.rows);
  });
  std::array<Image<T>, 3> sums;
  for (Image<T>& sum : sums) sum.setZero(rows, cols);
  parallel_chunks(rows, 32, [&](Index first, Index count) {
    for (Index y = first; y < first + count; ++y) {
      const BandRow down = linear_row(y, shape.rows, rows);
      for (Index i = 0; i < wide.channels(); ++i) {
        sums[std::size_t(i % 3)].row(y) +=
            shares_.plane(i / 3).row(y) *
            (T(down.weights[0]) * wide.plane(i).row(down.first) +
             T(1 - down.weights[0]) * wide.plane(i).row(down.end() - 1));
      }
    }
  });
  return sums;
}

template <Real T>
void EdgeStages<T>::compete(const EdgePools& pools) {
  const auto [energy, weighted, crowd] = gather(pools);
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
  const Image<T> filled = diffuse_within(from_edge_grid(diverge(soft, contrast), luminance_, o.ppd),
                                         luminance_, {o.spread * o.ppd, o.barrier});
  Image<T> won = from_edge_grid(solve_screened(diverge(soft, gate), o.reach * edge_grid_ppd),
                                luminance_, o.ppd);
  const T border = T(o.border * edge_grid_ppd * edge_grid_ppd);
  const T black = T((1 + o.offset) * std::log(o.offset / (1 + o.offset)));
  return std::move(won = (luminance_ - T(o.strength) * (won + border * filled)).max(black));
}

}  // namespace percept::inline PERCEPT_ABI::detail
