// The definitions of targets.hpp.
#pragma once

#include <numbers>
#include <percept/core/segment.hpp>
#include <percept/figures/targets.hpp>

namespace percept::inline PERCEPT_ABI {

PERCEPT_INLINE std::vector<UnitShape> unit_shapes(const Units& units) {
  std::vector<UnitShape> shapes(units.area.size());
  std::vector<double> squares(shapes.size());
  for (Index row = 0; row < units.labels.rows(); ++row) {
    for (Index col = 0; col < units.labels.cols(); ++col) {
      const auto label = std::size_t(units.labels(row, col));
      if (label == 0) continue;
      shapes.at(label).row += double(row);
      shapes[label].col += double(col);
      squares[label] += double(row * row + col * col) + 1.0 / 6;  // With the pixel's own moment.
    }
  }
  for (std::size_t i = 1; i < shapes.size(); ++i) {
    const auto area = double(units.area[i]);
    const double row = shapes[i].row / area;
    const double col = shapes[i].col / area;
    shapes[i] = {row, col, 2 * std::sqrt(area / std::numbers::pi),
                 area / (2 * std::numbers::pi * (squares[i] / area - row * row - col * col))};
  }
  return shapes;
}

namespace detail {

/// The other shapes that surround shape `centre` evenly: a ring about it, or its nearest
/// neighbours if they pull equally in all directions. Empty if there are none.
inline std::vector<std::size_t> surrounding(const std::vector<UnitShape>& shapes,
                                            std::size_t centre) {
  const UnitShape& own = shapes[centre];
  const auto offset = [&](std::size_t i) {
    return place(shapes[i].row - own.row, shapes[i].col - own.col);
  };
  // Specks and fixation marks are nobody's context.
  const auto counts = [&](std::size_t i) {
    return i != centre && shapes[i].diameter > own.diameter / 8;
  };
  double nearest = detail::infinity();
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    if (!counts(i)) continue;
    if (std::abs(offset(i)) < own.diameter / 2) return {i};
    nearest = std::min(nearest, std::abs(offset(i)));
  }
  std::vector<std::size_t> group;
  Place pull = 0;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    if (!counts(i) || std::abs(offset(i)) > 1.25 * nearest) continue;
    group.push_back(i);
    pull += offset(i) / std::abs(offset(i));
  }
  // In a ring of many inducers, each lies nearly midway between two others.
  const double tolerance = group.size() > 2 ? 0.2 : 0.03;
  if (std::abs(pull) > tolerance * double(group.size())) group.clear();
  return group;
}

}  // namespace detail

PERCEPT_INLINE std::vector<Pixel> central_discs(const Units& units) {
  constexpr Index most_units = 500;  // Beyond that it is no drawn figure.
  if (units.count() > most_units) return {};
  std::vector<UnitShape> shapes = unit_shapes(units);
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    if (units.hole[i] != 0) shapes[i] = {};
  }
  const auto pixel = [&](std::size_t i) {
    return Pixel{std::lround(shapes[i].row), std::lround(shapes[i].col)};
  };
  const auto is_disc = [&](std::size_t i) {
    return shapes[i].roundness > 0.9 && units.labels(pixel(i).row, pixel(i).col) == int(i);
  };
  const auto alike = [&](std::size_t a, std::size_t b) {
    return std::abs(std::log(shapes[a].diameter / shapes[b].diameter)) < std::log(1.5);
  };
  std::vector<std::size_t> central;
  std::vector<char> used(shapes.size());
  for (std::size_t i = 1; i < shapes.size(); ++i) {
    if (!is_disc(i)) continue;
    const std::vector<std::size_t> group = detail::surrounding(shapes, i);
    if (!group.empty()) central.push_back(i);
    for (const std::size_t member : group) used[member] = 1;
  }
  std::vector<std::size_t> best;
  for (const std::size_t i : central) {
    std::vector<std::size_t> set;
    std::copy_if(central.begin(), central.end(), std::back_inserter(set),
                 [&](std::size_t j) { return alike(i, j); });
    if (set.size() > best.size() ||
        (set.size() == best.size() && shapes[i].diameter > shapes[best[0]].diameter))
      best = set;
  }
  if (best.size() < 2) {
    std::vector<std::size_t> pair = best;
    for (std::size_t i = 1; i < shapes.size(); ++i) {
      if (used[i] == 0 && is_disc(i) && (best.empty() || (i != best[0] && alike(i, best[0]))))
        pair.push_back(i);
    }
    if (pair.size() == 2 && alike(pair[0], pair[1])) best = pair;
  }
  std::vector<Pixel> found;
  found.reserve(best.size());
  for (const std::size_t i : best) found.push_back(pixel(i));
  std::stable_sort(found.begin(), found.end(), [](Pixel a, Pixel b) { return a.col < b.col; });
  if (!found.empty() && double(found.back().col - found[0].col) < shapes[best[0]].diameter)
    std::stable_sort(found.begin(), found.end(), [](Pixel a, Pixel b) { return a.row < b.row; });
  return found;
}

}  // namespace percept::inline PERCEPT_ABI
