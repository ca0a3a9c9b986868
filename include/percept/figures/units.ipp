// The definitions of units.hpp.
#pragma once

#include <percept/figures/detail/regions.hpp>
#include <percept/figures/units.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
Units find_units(Image<T> values, const UnitOptions& options) {
  const double span = values.maxCoeff() - values.minCoeff();
  const double noise = span > 0 ? detail::noise_level(values) / span : 0;
  const double smoothing = unit_smoothing(options, noise);
  if (smoothing > 0) values = gaussian_blur(values, {.sigma = smoothing, .border = Border::mirror});
  const T ground = detail::ground_level(values);
  const Image<T> contrast = (values - ground).abs();
  Image<bool> side = contrast > detail::faintest_shape(contrast) / 2;
  if (options.threshold)
    side = (values > T(*options.threshold)) != (ground > T(*options.threshold));

  Regions regions = regions_without_specks(side, options.min_area);

  // Of the regions at the frame, all but the ground are cut shapes.
  Units units{Mask::Zero(values.rows(), values.cols()), {0}, {0}, {0}, -1};
  const bool light_ground = ground > values.mean();
  std::vector<int> label(regions.runs.size());
  for (std::size_t i = 0; i < regions.runs.size(); ++i) {
    const auto& run = regions.runs[i];
    const std::size_t root = regions.root(i);
    if (regions.framed[root]) {
      units.cut += root == i ? 1 : 0;
      continue;
    }
    if (label[root] == 0) {
      label[root] = int(units.area.size());
      units.area.push_back(regions.area[root]);
      // A gap has the grey of the ground, and counts as the opposite of the shapes in general.
      const bool light =
          run.side ? values(run.row, (run.first + run.end) / 2) > ground : light_ground;
      units.light.push_back(char(light));
      units.hole.push_back(char(!run.side));
    }
    units.labels.row(run.row).segment(run.first, run.end - run.first) = label[root];
  }
  return units;
}

}  // namespace percept::inline PERCEPT_ABI::detail
