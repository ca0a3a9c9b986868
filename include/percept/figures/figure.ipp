// The definitions of figure.hpp.
#pragma once

#include <percept/figures/detail/ink.hpp>
#include <percept/figures/detail/patches.hpp>
#include <percept/figures/figure.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// A dot or a cross, much smaller than the hole that it lies in.
inline bool is_mark(const Patch& patch, const Patch& hole, Index side) {
  const Index extent = patch.extent();
  if (extent <= std::max<Index>(10, side / 40) && 4 * extent <= hole.extent()) return true;
  return extent <= std::max<Index>(40, side / 10) && 2 * extent <= hole.extent() &&
         patch.solidity() < 0.7;
}

inline bool is_hole(const Patch& patch) { return !patch.ink && !patch.framed; }

/// The inside of a solid rectangle that is the only shape: perhaps a figure on a wide desktop.
inline std::optional<Box> lone_panel(const Patches& patches) {
  if (patches[0].children.size() != 1 || patches[1].children.size() != 1) return std::nullopt;
  const Patch& panel = patches[patches[1].children[0]];
  const auto [first, last] = panel.ends[panel.ends.size() / 2];
  const Index rows = std::ssize(panel.ends);
  const Index cols = last - first + 1;
  const bool rectangle = std::abs(double(panel.silhouette) / double(rows * cols) - 1) < 0.02;
  if (!rectangle || 2 * panel.area < panel.silhouette || std::min(rows, cols) < 32)
    return std::nullopt;
  return Box{panel.top + 2, first + 2, rows - 4, cols - 4};
}

/// Fills each hole that is the inside of an outline or a mark on a shape, and counts them. What is
/// left is the gap around a shape in a ring, or a pocket between shapes that touch.
inline Index fill_outlines(const Patches& patches, Image<bool>& ink) {
  const Index side = std::min(ink.rows(), ink.cols());
  Index filled = 0;
  for (int id = 1; id < patches.count(); ++id) {
    const Patch& hole = patches[id];
    if (!is_hole(hole)) continue;
    const Patch& wall = patches[hole.parent];
    const bool empty = std::all_of(hole.children.begin(), hole.children.end(),
                                   [&](int child) { return is_mark(patches[child], hole, side); });
    const bool outlined = empty && (wall.convex() || (hole.area >= 40 && hole.solidity() > 0.88));
    const bool bullseye =
        hole.extent() <= std::max<Index>(20, side / 20) && 3 * hole.extent() <= wall.extent();
    if (!outlined && !(bullseye && wall.convex())) continue;
    patches.each_pixel(id, [&](Index p) { ink(p) = true; });
    ++filled;
  }
  return filled;
}

/// Gives to the ground (id 0) each hole that several pieces wall in, and to its wall each other
/// hole that is empty. Returns how many the walls took.
inline Index settle_holes(const Patches& patches, Mask& pieces) {
  Index filled = 0;
  for (int id = 1; id < patches.count(); ++id) {
    const Patch& hole = patches[id];
    if (!is_hole(hole)) continue;
    int wall = 0;
    bool several = false;
    patches.each_pixel(id, [&](Index p) {
      for (const Index q : {p - 1, p + 1, p - pieces.cols(), p + pieces.cols()}) {
        if (patches.ids(q) != hole.parent) continue;
        several = several || (wall != 0 && wall != pieces(q));
        wall = pieces(q);
      }
    });
    if (!several && !hole.children.empty()) continue;
    patches.each_pixel(id, [&](Index p) { pieces(p) = several ? 0 : wall; });
    filled += several ? 0 : 1;
  }
  return filled;
}

/// Numbers the pieces that are clear of the frame, as perceptual_units() does.
template <Real T>
void number_units(const Patches& patches, const Mask& pieces, const Image<T>& grey, Box box,
                  Units& units) {
  constexpr int cut = -1;
  std::vector<int> label(std::size_t(pieces.maxCoeff()) + 1);
  const auto at_frame = [&](Index row, Index col) {
    if (std::exchange(label[std::size_t(pieces(row, col))], cut) != cut) ++units.cut;
  };
  units.cut = -1;  // The ground is not a shape.
  for (Index row = 0; row < box.rows; ++row) {
    const bool whole = row == 0 || row == box.rows - 1 || box.cols == 1;
    for (Index col = 0; col < box.cols; col += whole ? 1 : box.cols - 1) at_frame(row, col);
  }
  label[0] = cut;
  const T ground = ground_level(grey);
  const bool light_ground = ground > grey.mean();
  for (Index row = 0; row < box.rows; ++row) {
    const int* const line = &pieces(row, 0);
    for (Index first = 0, end = 0; first < box.cols; first = end) {
      while (end < box.cols && line[end] == line[first]) ++end;
      int& own = label[std::size_t(line[first])];
      if (own == cut) continue;
      if (own == 0) {
        own = int(units.area.size());
        const bool hole = !patches[patches.ids(row, first)].ink;
        units.area.push_back(0);
        units.light.push_back(char(hole ? light_ground : grey(row, (first + end) / 2) > ground));
        units.hole.push_back(char(hole));
      }
      units.area[std::size_t(own)] += end - first;
      std::fill_n(&units.labels(box.top + row, box.left + first), end - first, own);
    }
  }
}

template <Real T>
FigureUnits read_planes(Planes<T> planes, const UnitOptions& options) {
  if (options.threshold) planes = {luma(planes)};
  FigureUnits figure{{Mask::Zero(planes[0].rows(), planes[0].cols()), {0}, {0}, {0}}, {}};
  Repairs& repairs = figure.repairs;
  repairs.colour = planes.size() > 1;
  const double range = widest_range(planes);
  double noise = 0;
  for (const Image<T>& plane : planes) noise = std::max(noise, noise_level(plane));
  const double smoothing = unit_smoothing(options, range > 0 ? noise / range : 0);
  for (Image<T>& plane : planes) {
    if (smoothing > 0) plane = gaussian_blur(plane, {.sigma = smoothing, .border = Border::mirror});
  }
  const Box box = inside_border(planes);
  repairs.border = box.rows * box.cols < planes[0].size();
  for (Image<T>& plane : planes) {
    if (repairs.border) plane = plane.block(box.top, box.left, box.rows, box.cols).eval();
  }

  Image<bool> ink;
  if (options.threshold) {
    const auto threshold = T(*options.threshold);
    ink = (planes[0] > threshold) != (ground_level(planes[0]) > threshold);
  } else {
    const Image<T> contrast = ink_contrast(planes, {0, 0, box.rows, box.cols});
    const T threshold = faintest_shape(contrast) / 2;
    ink = contrast > threshold;
    repairs.thin_lines = add_thin_lines(contrast, threshold, ink);
  }
  Regions regions = regions_without_specks(ink, options.min_area);

  Patches patches(regions, box.rows, box.cols);
  if (const std::optional<Box> panel = lone_panel(patches)) {
    Planes<T> inside;
    for (const Image<T>& plane : planes)
      inside.emplace_back(plane.block(panel->top, panel->left, panel->rows, panel->cols));
    FigureUnits within = read_planes(std::move(inside), {options.threshold, 0, options.min_area});
    if (within.units.count() > 1) {
      figure.units.labels.block(box.top + panel->top, box.left + panel->left, panel->rows,
                                panel->cols) = within.units.labels;
      within.units.labels = std::move(figure.units.labels);
      within.repairs.border = true;
      return within;
    }
  }
  repairs.filled = fill_outlines(patches, ink);
  if (repairs.filled > 0) {
    regions = Regions(ink);
    patches = Patches(regions, box.rows, box.cols);
  }
  Mask pieces = patches.ids;
  repairs.parted = part_at_necks<T>(patches, pieces);
  repairs.filled += settle_holes(patches, pieces);
  number_units(patches, pieces, luma(planes), box, figure.units);
  return figure;
}

}  // namespace percept::inline PERCEPT_ABI::detail
