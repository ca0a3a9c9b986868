// The definitions of appearance.hpp.
#pragma once

#include <percept/core/notice.hpp>
#include <percept/fast/runs.hpp>
#include <percept/models/appearance.hpp>
#include <percept/models/appearance/detail/contours.hpp>
#include <percept/transforms/colour.hpp>
#include <percept/transforms/gaussian_mixture.hpp>

namespace percept::inline PERCEPT_ABI::detail {
namespace look {

/// Luminance, and the L and S cones.
inline ColourSpace light_space() {
  Eigen::Matrix3d axes = cone_space().matrix();
  axes.row(1) = axes.row(0);
  axes.row(0) = opponent_space().matrix().row(0);
  return ColourSpace(axes);
}

/// The mean of `luminance`, which is positive unless all of it is black.
template <Real T>
double adapting_level(const Image<T>& luminance) {
  // Overshoot from noise or filtering passes.
  const auto [low, high] = extremes(luminance.data(), luminance.size());
  const double mean = mean_of(luminance);
  if (low < -high / 2 || (low < 0 && mean < -double(low) / 100)) {
    throw Coded<InvalidArgument>({codes::not_grey_levels,
                                  concat("image values span ", low, " to ", high,
                                         ", but luminances cannot be negative; rescale them"),
                                  {"BLACK,WHITE"}});
  }
  return mean < 1e-30 ? 0 : mean;
}

/// One run on `N` planes of light, with all that its adjoint needs.
template <Real T, std::size_t N>
class Run {
 public:
  Run(const Planes<T, N>& light, double mean, const AppearanceOptions& options,
      const Progress& progress)
      : o_(options),
        light_(light),
        mean_(mean),
        shrink_({light[0].rows(), light[0].cols()}, pool_size()),
        grow_(pool_size(), {light[0].rows(), light[0].cols()}) {
    Planes<T, 2 * N> coded = pointwise(Encode<T, N>{o_, mean}, planes_of(light));
    Image<T> square = Image<T>::Zero(light[0].rows(), light[0].cols());
    for (std::size_t c = 0; c < N; ++c) {
      report(progress, {"finding edges", Index(c), N});
      level_[c] = softened(std::move(coded[c]), sigma(c));
      square += level_[c].square();
      surround_[c] = grow_(surround(shrink_(level_[c]), false));
      const Image<T> level = to_edge_grid(level_[c], o_.ppd);
      if (!kernels_) kernels_.emplace(o_, regridded(level, edge_grid_ppd, pool_grid_ppd));
      contours_[c].emplace(level, to_edge_grid(coded[N + c], o_.ppd), o_, *kernels_);
      added_[c] = from_edge_grid(contours_[c]->added(), light[0], o_.ppd);
    }
    square_[0] = grow_(surround(shrink_(square), false));
    response_ = pointwise(Respond<T, N>{o_}, planes_of(level_, surround_, added_, square_));
  }

  Planes<T, N> percept() const { return pointwise(decode(), planes_of(response_)); }

  /// Takes weights on percept() to weights on the light.
  Planes<T, N> adjoint(const Planes<T, N>& weights) const {
    const auto pulled =
        pointwise_adjoint(Respond<T, N>{o_}, planes_of(level_, surround_, added_, square_),
                          pointwise_adjoint(decode(), planes_of(response_), weights));
    const auto unsurround = [&, ungrow = grow_.adjoint(),
                             unshrink = shrink_.adjoint()](const Image<T>& part) {
      return unshrink(surround(ungrow(part), true));
    };
    const Image<T> square = unsurround(pulled[3 * N]);
    Planes<T, 2 * N> coded;
    for (std::size_t c = 0; c < N; ++c) {
      // The two changes of grid are each other's adjoints, up to factors that cancel.
      const auto [level, signal] = contours_[c]->adjoint(to_edge_grid(pulled[2 * N + c], o_.ppd));
      coded[c] = softened<T>(pulled[c] + unsurround(pulled[N + c]) + 2 * square * level_[c] +
                                 from_edge_grid(level, light_[0], o_.ppd),
                             sigma(c));
      coded[N + c] = from_edge_grid(signal, light_[0], o_.ppd);
    }
    Planes<T, N> slope = pointwise_adjoint(Encode<T, N>{o_, mean_}, planes_of(light_), coded);
    // The mean divides the light, and multiplies a percept in colour.
    double through_mean = 0;
    for (std::size_t c = 0; c < N; ++c) through_mean -= mean_of<T>(slope[c] * light_[c]);
    if constexpr (N == 3) {
      const Planes<T, N> seen = percept();
      for (std::size_t c = 0; c < N; ++c) through_mean += mean_of<T>(weights[c] * seen[c]);
    }
    slope[0] += T(through_mean / mean_);
    return slope;
  }

 private:
  Pixel pool_size() const {
    edge_grid_size(light_[0], o_.ppd);  // Refuses more than a visual field.
    return regridded(light_[0], o_.ppd, pool_grid_ppd);
  }
  double sigma(std::size_t channel) const {
    return (channel == 0 ? o_.blur : o_.colour_blur) * o_.ppd;
  }
  Decode<T, N> decode() const { return {o_, mean_, light_space().inverse()}; }

  /// Beyond the border the image goes on as it ends, so a target counts alike wherever it lies.
  Image<T> surround(const Image<T>& coarse, bool adjoint) const {
    const auto part = [](double degrees) {
      return GaussianKernel({.sigma = degrees * pool_grid_ppd});
    };
    const GaussianMixture kernel(
        {{o_.local_share, part(o_.local)}, {1 - o_.local_share, part(o_.surround)}});
    Volume<T> field(coarse);
    adjoint ? kernel.smooth_adjoint(field) : kernel.smooth(field);
    return field.plane(0);
  }

  const AppearanceOptions& o_;
  const Planes<T, N>& light_;
  double mean_;
  Regrid<T> shrink_, grow_;
  std::optional<PoolKernels> kernels_;
  std::array<std::optional<Contours<T>>, N> contours_;
  Planes<T, N> level_, surround_, added_, response_;
  Planes<T, 1> square_;
};

template <Real T, std::size_t N>
Planes<T, N> see(Planes<T, N> light, const AppearanceOptions& options, const Progress& progress) {
  const double mean = adapting_level(light[0]);
  if (mean > 0) return Run<T, N>(light, mean, options, progress).percept();
  for (Image<T>& plane : light) plane.setZero();
  return light;
}

template <Real T, std::size_t N>
Planes<T, N> pull(const Planes<T, N>& light, const Planes<T, N>& weights,
                  const AppearanceOptions& options, const Progress& progress) {
  const double mean = adapting_level(light[0]);
  if (mean == 0) throw InvalidArgument("the image is all black, where the gradient is infinite");
  return Run<T, N>(light, mean, options, progress).adjoint(weights);
}

}  // namespace look

template <Real T>
Image<T> see_appearance(Image<T> image, const AppearanceOptions& options,
                        const Progress& progress) {
  return std::move(look::see<T, 1>({std::move(image)}, options, progress)[0]);
}

template <Real T>
ColourImage<T> see_colour_appearance(const ColourImage<T>& image, const AppearanceOptions& options,
                                     const Progress& progress) {
  require_colours("image", image);
  return ColourImage<T>(look::see(look::light_space().from_rgb(image), options, progress));
}

template <Real T>
Image<T> pull_appearance(Image<T> image, Image<T> weights, const AppearanceOptions& options,
                         const Progress& progress) {
  return std::move(
      look::pull<T, 1>({std::move(image)}, {std::move(weights)}, options, progress)[0]);
}

template <Real T>
ColourImage<T> pull_colour_appearance(const ColourImage<T>& image, const ColourImage<T>& weights,
                                      const AppearanceOptions& options, const Progress& progress) {
  require_colours("image", image);
  require_colours("weights", weights);
  require_same_size("weights", weights.plane(0), image.plane(0));
  const ColourSpace space = look::light_space();
  const ColourImage<T> slope(
      look::pull(space.from_rgb(image), weights.planes(), options, progress));
  return ColourImage<T>(ColourSpace(space.matrix().transpose()).from_rgb(slope));
}

}  // namespace percept::inline PERCEPT_ABI::detail
