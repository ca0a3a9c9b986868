// Circles among edge points, and the discs and rings that they bound.
#pragma once

#include <percept/figures/detail/edge_points.hpp>
#include <percept/figures/drawing.hpp>
#include <span>

namespace percept::inline PERCEPT_ABI::detail {

using EdgeRun = std::span<const std::size_t>;

struct Circle {
  Place centre;
  double radius;
  double error;  ///< The RMS distance of its points.
};

/// Least squares in the squared radius, which is linear.
inline std::optional<Circle> circle_through(const EdgeMap& map, EdgeRun points) {
  if (points.size() < 6) return std::nullopt;
  const auto count = double(points.size());
  Place mean = 0;
  for (const std::size_t i : points) mean += map.points[i].at / count;
  double spread = 0;
  Place elongation = 0;
  Place skew = 0;
  for (const std::size_t i : points) {
    const Place z = map.points[i].at - mean;
    spread += dot(z, z);
    elongation += z * z;
    skew += dot(z, z) * z;
  }
  const double determinant = spread * spread - dot(elongation, elongation);
  if (determinant <= 1e-6 * spread * spread) return std::nullopt;
  const Place offset = (spread * skew - elongation * std::conj(skew)) / determinant;
  Circle circle{mean + offset, std::sqrt(spread / count + dot(offset, offset)), 0};
  for (const std::size_t i : points)
    circle.error +=
        std::pow(length_of(map.points[i].at - circle.centre) - circle.radius, 2) / count;
  circle.error = std::sqrt(circle.error);
  return circle;
}

/// The circle of which `arc` is a part, if the rest of it is there. It takes its points.
inline std::optional<Circle> claim_circle(EdgeMap& map, EdgeRun arc) {
  std::optional<Circle> circle = circle_through(map, arc);
  const auto fits = [&] {
    return circle && circle->radius >= 2 &&
           circle->error < std::min(0.2 + circle->radius / 50, 0.6);
  };
  if (!fits() || double(arc.size()) < circle->radius / 4) return std::nullopt;
  const EdgePoint& sample = map.points[arc[arc.size() / 2]];
  const double polarity = dot(sample.normal, sample.at - circle->centre) > 0 ? 1 : -1;
  EdgeChain found;
  double coverage = 0;
  for (int round = 0; round < 4; ++round) {
    const auto steps = Index(std::ceil(2 * std::numbers::pi * circle->radius)) + 8;
    double in_view = 0;
    found.clear();
    for (Index k = 0; k < steps; ++k) {
      const Place out = std::polar(1.0, 2 * std::numbers::pi * double(k) / double(steps));
      const Place at = circle->centre + circle->radius * out;
      in_view += map.holds(at) ? 1 : 0;
      const auto point = map.find(at, polarity * out, 0.94);
      if (point && !map.points[*point].on_circle) found.push_back(*point);
    }
    coverage = double(found.size()) / std::max(in_view, 0.6 * double(steps));
    circle = circle_through(map, found);
    if (!fits()) return std::nullopt;
  }
  // The round cap of a line is more than half of a small circle.
  if (coverage < (circle->radius < 8 ? 0.8 : 0.66)) return std::nullopt;
  for (const std::size_t i : found) map.points[i].on_circle = true;
  for (const std::size_t i : arc) map.points[i].on_circle = true;
  return circle;
}

/// Cuts `stretch` at its corners, until each part is straight or belongs to a circle.
inline void sort_stretch(EdgeMap& map, EdgeRun stretch, std::vector<Circle>& circles,
                         std::vector<EdgeRun>& straight) {
  const auto spent = [&](std::size_t i) { return map.points[i].on_circle; };
  if (stretch.size() < 4 ||
      2 * std::count_if(stretch.begin(), stretch.end(), spent) > std::ssize(stretch))
    return;
  const Place first = map.points[stretch.front()].at;
  const Segment chord = segment(first, map.points[stretch.back()].at + 1e-6);
  std::size_t corner = 0;
  double farthest = 0;
  for (std::size_t i = 1; i + 1 < stretch.size(); ++i) {
    const double distance = distance_to(chord, map.points[stretch[i]].at);
    if (distance <= farthest) continue;
    farthest = distance;
    corner = i;
  }
  if (farthest < 1) {
    straight.push_back(stretch);
  } else if (const auto circle = claim_circle(map, stretch)) {
    circles.push_back(*circle);
  } else {
    corner = std::clamp(corner, stretch.size() / 16, stretch.size() - 1 - stretch.size() / 16);
    sort_stretch(map, stretch.first(corner + 1), circles, straight);
    sort_stretch(map, stretch.subspan(corner), circles, straight);
  }
}

/// Two circles about one centre are a ring if the ink lies between them.
inline std::vector<DrawnDisc> discs_within(const EdgeMap& map, std::vector<Circle> circles) {
  std::stable_sort(circles.begin(), circles.end(),
                   [](const Circle& a, const Circle& b) { return a.radius > b.radius; });
  const auto ink_at = [&](Place centre, double radius) {
    double sum = 0;
    for (int k = 0; k < 16; ++k) sum += map.ink(centre + std::polar(radius, 22.5 * one_degree * k));
    return sum;
  };
  std::vector<DrawnDisc> discs;
  for (auto outer = circles.begin(); outer != circles.end(); ++outer) {
    const Place centre = outer->centre;
    const double radius = outer->radius;
    DrawnDisc disc{-centre.imag(), centre.real(), 2 * radius, 0};
    const auto inner = std::find_if(outer + 1, circles.end(), [&](const Circle& other) {
      return length_of(other.centre - centre) < 1.5;
    });
    if (inner != circles.end()) {
      const double width = radius - inner->radius;
      const double between = ink_at(centre, radius - width / 2);
      const bool hollow =
          inner->radius > radius / 3 && between > 2 * ink_at(centre, inner->radius - 2);
      if (hollow || (width < radius / 8 && between > ink_at(centre, radius + 2))) {
        disc.stroke = width;
        circles.erase(inner);
      }
    }
    // Blur rounds a small pocket of ground between other shapes.
    const bool pocket =
        disc.stroke == 0 && radius < 8 && ink_at(centre, radius / 2) < ink_at(centre, radius + 1);
    if (!pocket) discs.push_back(disc);
  }
  return discs;
}

}  // namespace percept::inline PERCEPT_ABI::detail
