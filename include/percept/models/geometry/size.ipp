// The definitions of size.hpp.
#pragma once

#include <percept/core/notice.hpp>
#include <percept/models/geometry/detail/carry.hpp>
#include <percept/models/geometry/size.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

inline void require_target(const Units& units, Pixel target) {
  require_within("the target's row", target.row, 0, units.labels.rows() - 1);
  require_within("the target's column", target.col, 0, units.labels.cols() - 1);
  if (units.labels(target.row, target.col) != 0) return;
  throw Coded<InvalidArgument>(
      {codes::no_target,
       concat("no target at row ", target.row, ", column ", target.col, ": ",
              units.count() == 0
                  ? "the image has no shape that is clear of the frame"
                  : "that pixel is on the ground, or in a shape cut by the frame; name "
                    "one inside the target")});
}

/// The central discs. A unit at the centre of the image wins over a single one elsewhere, and stays
/// alone unless it is one of a pair that has some context.
inline std::vector<Pixel> default_targets(const Units& units) {
  const Pixel centre{units.labels.rows() / 2, units.labels.cols() / 2};
  const int label = units.labels(centre.row, centre.col);
  std::vector<Pixel> discs = central_discs(units);
  const auto own = std::find_if(discs.begin(), discs.end(),
                                [&](Pixel p) { return units.labels(p.row, p.col) == label; });
  if (own != discs.end()) {
    if (discs.size() != 2 || units.count() == 2) return {centre};
    std::iter_swap(discs.begin(), own);
  }
  if (discs.empty() || (discs.size() == 1 && label != 0)) return {centre};
  return discs;
}

inline std::size_t nearest_target(const std::vector<Pixel>& targets, Pixel at) {
  const auto distance = [at](Pixel p) {
    return (p.row - at.row) * (p.row - at.row) + (p.col - at.col) * (p.col - at.col);
  };
  return std::size_t(std::min_element(targets.begin(), targets.end(),
                                      [&](Pixel a, Pixel b) { return distance(a) < distance(b); }) -
                     targets.begin());
}

/// Whether two readings differ only at the edges of their units.
inline bool same_units(const Units& a, const Units& b) {
  if (a.count() != b.count() || a.cut != b.cut) return false;
  return 4 * ((a.labels == 0) != (b.labels == 0)).count() < (a.labels != 0).count();
}

/// The figure as it was read, for filters that would miss a colour or see an outline.
template <Real T>
Image<T> painted(const Units& units) {
  return units.labels.unaryExpr([&](int label) {
    if (label == 0 || units.hole[std::size_t(label)] != 0) return T(0);
    return units.light[std::size_t(label)] != 0 ? T(1) : T(-1);
  });
}

/// Sizes by distance. Shapes that overlap keep the size that they had before they were parted.
template <Real T>
Scales<T> scales_across_necks(const Units& units) {
  const Mask joined = units.labels.unaryExpr(
      [&](int label) { return label == 0 || units.hole[std::size_t(label)] != 0 ? label : -1; });
  Scales<T> scales{distance_transform<T>(joined), {}};
  scales.size = 2 * region_maxima(scales.radius, units.labels);
  return scales;
}

/// The paper's model. Fills in the ratios, and returns the stretch.
template <Real T>
Image<T> stretch_by_activity(SizeResult<T>& seen, const SizeOptions& options) {
  const Units& units = seen.units;
  Image<T> stretch;
  for (std::size_t i = 0; i < seen.targets.size(); ++i) {
    const int label = units.labels(seen.targets[i].row, seen.targets[i].col);
    const ExponentialKernel kernel({options.reach * seen.scales.size[label]});
    const Image<T> own = T(-options.gain * kernel.mass() / 2) *
                         size_activity(units, seen.scales.size, label, kernel);
    const double sum = (units.labels == label).select(own, T(0)).template cast<double>().sum();
    seen.size_ratios.push_back(1 + sum / double(2 * units.area[std::size_t(label)]));
    if (i == 0) stretch = own;
    for (Index p = 0; i > 0 && p < own.size(); ++p) {
      if (nearest_target(seen.targets, {p / own.cols(), p % own.cols()}) == i) stretch(p) = own(p);
    }
  }
  return stretch;
}

/// The same for the general preset, which stretches each target evenly and nothing else.
template <Real T>
Image<T> stretch_by_surround(SizeResult<T>& seen, const GeneralSize& general) {
  const Units& units = seen.units;
  std::vector<T> stretch(units.area.size());
  for (const Pixel target : seen.targets) {
    const int label = units.labels(target.row, target.col);
    seen.size_ratios.push_back(size_ratio(surround_of(units, label), general));
    stretch[std::size_t(label)] = T(2 * (seen.size_ratios.back() - 1));
  }
  return units.labels.unaryExpr([&](int label) { return stretch[std::size_t(label)]; });
}

}  // namespace detail

template <Real T>
FigureUnits SizeIllusion::read_units(const detail::Planes<T>& planes) const {
  if (options_.literal_units) return {perceptual_units(detail::luma(planes), options_.units), {}};
  FigureUnits figure = detail::read_planes<T>(planes, options_.units);
  if (!figure.repairs.colour || options_.general) return figure;
  // The paper's model is of grey images, so colour counts only where it shows something more.
  FigureUnits grey = detail::read_planes<T>({detail::luma(planes)}, options_.units);
  return std::move(detail::same_units(grey.units, figure.units) ? grey : figure);
}

template <Real T>
SizeResult<T> SizeIllusion::run(const detail::Planes<T>& planes, const Progress& progress) const {
  const Image<T> image = detail::luma(planes);
  FigureUnits figure = read_units(planes);
  SizeResult<T> seen{{}, {}, std::move(figure.units), {}, options_.targets, figure.repairs};
  if (seen.targets.empty()) seen.targets = detail::default_targets(seen.units);
  for (const Pixel target : seen.targets) detail::require_target(seen.units, target);
  if (options_.method == SizeMethod::distance) {
    seen.scales = seen.repairs.parted > 0 ? detail::scales_across_necks<T>(seen.units)
                                          : scales_by_distance<T>(seen.units);
  } else {
    const bool repaint = seen.repairs.colour || seen.repairs.border || seen.repairs.filled > 0;
    const Image<T> shown = repaint ? detail::painted<T>(seen.units) : image;
    seen.scales = scales_by_laplacian(shown, seen.units, progress);
  }
  const Image<T> stretch = options_.general ? detail::stretch_by_surround(seen, *options_.general)
                                            : detail::stretch_by_activity(seen, options_);
  static_cast<Deformation<T>&>(seen) =
      detail::deform<T>(image, {stretch, 0 * stretch, stretch}, options_.domain, progress);
  if (options_.general) seen.percept = detail::carry(image, seen.displacement);
  return seen;
}

}  // namespace percept::inline PERCEPT_ABI
