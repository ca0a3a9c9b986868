// The definitions of size.hpp.
#pragma once

#include <percept/models/geometry/size.hpp>

namespace percept {

template <Real T>
SizeResult<T> SizeIllusion::run(const Image<T>& image, const Progress& progress) const {
  Units units = perceptual_units(image, options_.units);
  std::vector<Pixel> targets = options_.targets;
  if (targets.empty()) targets.push_back({image.rows() / 2, image.cols() / 2});
  for (const Pixel target : targets) require_target(units, target);
  Scales<T> scales = options_.method == SizeMethod::distance
                         ? scales_by_distance<T>(units)
                         : scales_by_laplacian(image, units, progress);

  std::vector<double> ratios;
  Image<T> stretch;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const int label = units.labels(targets[i].row, targets[i].col);
    const ExponentialKernel kernel({options_.reach * scales.size[label]});
    const Image<T> own =
        T(-options_.gain * kernel.mass() / 2) * size_activity(units, scales.size, label, kernel);
    const double sum = (units.labels == label).select(own, T(0)).template cast<double>().sum();
    ratios.push_back(1 + sum / double(2 * units.area[std::size_t(label)]));
    if (i == 0) stretch = own;
    for (Index p = 0; i > 0 && p < own.size(); ++p) {
      if (nearest(targets, {p / own.cols(), p % own.cols()}) == i) stretch(p) = own(p);
    }
  }
  return {detail::deform<T>(image, {stretch, 0 * stretch, stretch}, options_.domain, progress),
          ratios, std::move(units), std::move(scales)};
}

PERCEPT_INLINE void SizeIllusion::require_target(const Units& units, Pixel target) {
  detail::require_within("the target's row", target.row, 0, units.labels.rows() - 1);
  detail::require_within("the target's column", target.col, 0, units.labels.cols() - 1);
  if (units.labels(target.row, target.col) != 0) return;
  throw InvalidArgument(detail::concat(
      "no target at row ", target.row, ", column ", target.col, ": ",
      units.count() == 0 ? "the image has no shape that is clear of the frame"
                         : "that pixel is on the ground, or in a shape cut by the frame; name "
                           "one inside the target (command line: --target ROW,COL)"));
}

PERCEPT_INLINE std::size_t SizeIllusion::nearest(const std::vector<Pixel>& targets, Pixel at) {
  const auto far = [at](Pixel p) {
    return (p.row - at.row) * (p.row - at.row) + (p.col - at.col) * (p.col - at.col);
  };
  return std::size_t(std::min_element(targets.begin(), targets.end(),
                                      [&](Pixel a, Pixel b) { return far(a) < far(b); }) -
                     targets.begin());
}

}  // namespace percept
