// A drawing as one list of contours, straight or round, that rays can be cast at.
#pragma once

#include <percept/figures/detail/plane_geometry.hpp>
#include <percept/figures/drawing.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The middle of a line, the side of a shape, or a circle.
class Contour {
 public:
  explicit Contour(const DrawnLine& line) : ends_(line.ends), width_(line.width) {}
  explicit Contour(const Segment& side) : ends_(side), filled_(true) {}
  explicit Contour(const DrawnDisc& disc)
      : ends_{disc.row, disc.col, disc.row, disc.col},
        radius_(disc.diameter / 2),
        filled_(disc.stroke == 0) {}

  bool round() const { return radius_ > 0; }
  /// Whether it bounds a filled shape.
  bool filled() const { return filled_; }
  const Segment& ends() const { return ends_; }
  double width() const { return width_; }
  double length() const { return round() ? 2 * std::numbers::pi * radius_ : length_of(ends_); }

  /// The size of the shape that it bounds, seen from `from`; 0 for a line, or from inside.
  double shape_size(Place from) const {
    if (round()) return length_of(from - start_of(ends_)) > radius_ ? 2 * radius_ : 0;
    return filled_ ? length() : 0;
  }

  /// The point at a share of its length.
  Place at(double share) const {
    if (!round()) return point_at(ends_, share);
    return start_of(ends_) + std::polar(radius_, 2 * std::numbers::pi * share);
  }

  /// Whether all of it lies within `radius` of `centre`.
  bool within(Place centre, double radius) const {
    return std::max(length_of(start_of(ends_) - centre), length_of(end_of(ends_) - centre)) +
               radius_ <
           radius;
  }

  /// From `from` to its ink.
  double gap(Place from) const {
    if (round()) return std::abs(length_of(from - start_of(ends_)) - radius_);
    return std::max(distance_to(ends_, from) - width_ / 2, 0.0);
  }

  /// How far a ray goes to meet it; negative if it does not.
  double hit(Place from, Place way) const {
    const Place offset = start_of(ends_) - from;
    if (round()) {
      const double room = radius_ * radius_ - std::pow(wedge(way, offset), 2);
      if (room < 0) return -1;
      return dot(way, offset) + (dot(way, offset) > std::sqrt(room) ? -1 : 1) * std::sqrt(room);
    }
    const double sine = wedge(way, span_of(ends_));
    const double side = wedge(offset, way);
    if (side * sine < 0 || std::abs(side) >= std::abs(sine)) return -1;
    return wedge(offset, span_of(ends_)) / sine;
  }

  /// Straight pieces that follow it.
  std::vector<Segment> pieces() const {
    if (!round()) return {ends_};
    constexpr int count = 36;
    std::vector<Segment> chords;
    chords.reserve(count);
    for (int k = 0; k < count; ++k)
      chords.push_back(segment(at((k - 0.5) / count), at((k + 0.5) / count)));
    return chords;
  }

 private:
  Segment ends_;
  double width_ = 0;
  double radius_ = 0;
  bool filled_ = false;
};

using Contours = std::vector<Contour>;

/// A line that is wider than `widest` is a shape with four sides.
inline Contours contours_of(const Drawing& drawing, double widest = infinity()) {
  Contours all;
  for (const DrawnDisc& disc : drawing.discs) all.emplace_back(disc);
  for (const DrawnLine& line : drawing.lines) {
    if (line.width <= widest) {
      all.emplace_back(line);
      continue;
    }
    const Place half = line.width / 2 * left_of(way_of(line.ends));
    const std::array corners{start_of(line.ends) - half, end_of(line.ends) - half,
                             end_of(line.ends) + half, start_of(line.ends) + half};
    for (std::size_t k = 0; k < 4; ++k) all.emplace_back(segment(corners[k], corners[(k + 1) % 4]));
  }
  for (const Segment& side : drawing.edges) all.emplace_back(side);
  return all;
}

struct Hit {
  const Contour* contour = nullptr;  ///< Null if the ray meets nothing.
  double distance = 0;
};

/// The first contour that a ray meets, other than `own`.
inline Hit first_hit(const Contours& contours, Place from, Place way,
                     const Contour* own = nullptr) {
  Hit first;
  for (const Contour& contour : contours) {
    const double distance = contour.hit(from, way);
    if (distance >= 0 && &contour != own && (first.contour == nullptr || distance < first.distance))
      first = {&contour, distance};
  }
  return first;
}

/// Whether `contour` runs along `line` or its extension, as nearly as a hand can name a line.
inline bool runs_along(const Contour& contour, const Segment& line) {
  if (contour.round()) return false;
  const double slack = contour.width() / 2 + 1.5 + length_of(line) / 200;
  const Segment& ends = contour.ends();
  const Place nearest = point_at(ends, std::clamp(share_along(ends, middle_of(line)), 0.0, 1.0));
  return std::abs(wedge(way_of(line), nearest - start_of(line))) < slack &&
         std::abs(wedge(way_of(line), way_of(ends))) <
             std::clamp(2 * slack / length_of(line), 0.03, 0.12);
}

/// What is drawn where a line has been named.
struct Host {
  double support = 0;         ///< The share of the named line that it covers.
  double length = 0;          ///< Of the whole, if a part was named.
  double width = infinity();  ///< Of its stroke, if it has one.
};

inline Host host_of(const Drawing& drawing, const Segment& line) {
  Host host{0, length_of(line)};
  for (const Contour& contour : contours_of(drawing)) {
    if (!runs_along(contour, line)) continue;
    const double shared = std::abs(std::clamp(share_along(line, contour.at(0)), 0.0, 1.0) -
                                   std::clamp(share_along(line, contour.at(1)), 0.0, 1.0));
    host.support = std::min(host.support + shared, 1.0);
    host.length = std::max(host.length, shared * contour.length());
    if (shared > 0.5 && !contour.filled()) host.width = std::min(host.width, contour.width());
  }
  return host;
}

}  // namespace percept::inline PERCEPT_ABI::detail
