// The definitions of laws.hpp.
#pragma once

#include <numeric>
#include <percept/figures/detail/contours.hpp>
#include <percept/models/geometry/detail/line_shifts.hpp>
#include <percept/models/geometry/laws.hpp>

namespace percept::inline PERCEPT_ABI {

namespace detail {

PERCEPT_INLINE void validate(const GeometryOptions& p) {
  require_within("contrast", p.contrast, 0, 1);
  require_within("neutral", p.neutral, 1, 100);
  require_within("reach", p.reach, 0.01, 100);
  require_within("pull", p.pull, 0, 1);
  require_within("join", p.join, 0.001, 1);
  require_within("hollow", p.hollow, 0, 1);
  require_within("repulsion", p.repulsion, 0, 20);
  require_within("tuning", p.tuning, 1, 45);
  require_within("cross", p.cross, 0, 1);
  require_within("vertical", p.vertical, 0, 1);
}

/// a, for a target of this `size` that is a line along `way`, or else a disc.
inline double size_activity_at(const Contours& contours, Place middle, double size,
                               std::optional<Place> way, const GeometryOptions& p) {
  constexpr int rays = 720;
  double sum = 0;
  for (int k = 0; k < rays; ++k) {
    const Place turn = std::polar(1.0, 2 * std::numbers::pi * (k + 0.5) / rays);
    const auto [met, distance] = first_hit(contours, middle, turn * way.value_or(1));
    if (met == nullptr) continue;
    const double space = std::max(2 * distance / size, 1.0);
    const double shape = met->shape_size(middle);
    const double attention = way ? 128.0 / 35 * std::pow(turn.real(), 8) : 1;  // Its mean is 1.
    sum += attention * std::pow(std::min(met->length() / size, 1.0), 2) *
           std::exp(-std::pow((space - 1) / p.reach, 2)) *
           (std::log(space / p.neutral) + (shape > 0 ? std::log(shape / size) : 0));
  }
  return sum / rays;
}

/// What joins an end, relative to that end.
struct Joint {
  double strength = 0;  ///< From 0 for a free end to 1.
  Place centroid = 0;   ///< Of the contours that stop there.
  Place behind = 0;     ///< Of what lies behind those that pass across.
};

/// From a point of a straight contour to the middle of what lies behind it, looking `out`.
inline Place middle_behind(const Contours& contours, const Contour& front, Place from, Place out,
                           double hollow) {
  Place normal = left_of(way_of(front.ends()));
  if (dot(normal, out) < 0) normal = -normal;
  const auto middle = [&](double depth) {
    // A contour bounds nothing that is much deeper than itself is long.
    return std::exp(-2 * std::pow(depth / front.length(), 2)) * depth / 2 * normal;
  };
  const Hit back = first_hit(contours, from, normal, &front);
  if (back.contour == nullptr) return 0;
  if (!front.filled()) return hollow * middle(back.distance);
  const Hit next = first_hit(contours, from + back.distance * normal, normal, back.contour);
  return middle(back.distance) + hollow * middle(next.distance);
}

inline Joint joint_at(const Contours& contours, Place end, Place out, double length,
                      const GeometryOptions& p) {
  Joint joint;
  double mass = 0;
  for (const Contour& contour : contours) {
    const double joined = std::exp(-std::pow(contour.gap(end) / (p.join * length), 2));
    if (joined < 1e-4) continue;
    const auto samples = int(std::clamp(8 * contour.length() / length, 48.0, 512.0));
    std::array<double, 2> flanks{1e-30, 1e-30};
    Place moment = 0;
    Place behind = 0;
    for (int k = 0; k < samples; ++k) {
      const Place at = contour.at((k + 0.5) / samples);
      const double weight = joined * contour.length() / samples *
                            std::exp(-2 * dot(at - end, at - end) / (length * length));
      moment += weight * (at - end);
      flanks[wedge(out, at - end) > 0 ? 1 : 0] += weight;
      if (!contour.round() && weight > 1e-6 * length)
        behind += weight * middle_behind(contours, contour, at, out, p.hollow);
    }
    const double both = flanks[0] + flanks[1];
    // The cube lets a fin overshoot its vertex a little, and still be one that stops there.
    const double across =
        contour.round() ? 0 : std::pow(4 * (flanks[0] / both) * (flanks[1] / both), 3);
    joint.centroid += (1 - across) * moment;
    joint.behind += across * behind;
    joint.strength = std::max(joint.strength, joined);
    mass += both;
  }
  if (mass == 0) return {};
  return {joint.strength, joint.strength / mass * joint.centroid,
          joint.strength / mass * joint.behind};
}

/// The integral of 1 / (d^2 + core^2) along `piece`, at a distance d from `at`.
inline double nearness(const Segment& piece, Place at, double core) {
  const Place way = way_of(piece);
  const double from = dot(start_of(piece) - at, way);
  const double to = dot(end_of(piece) - at, way);
  const double apart = length_of(Place(wedge(way, at - start_of(piece)), core));
  return std::atan2((to - from) * apart, apart * apart + from * to) / apart;
}

/// Fills in the angles and their shares, for a line that is part of one of this `length`.
inline void weigh_orientations(const Contours& contours, double length, const GeometryOptions& p,
                               LineSetting& setting) {
  constexpr Index points = 65;
  std::vector<std::pair<Segment, double>> pieces;
  for (const Contour& contour : contours) {
    for (const Segment& piece : contour.pieces())
      pieces.emplace_back(piece, std::min(contour.length() / length, length / contour.length()));
  }
  setting.angles.resize(std::ssize(pieces));
  setting.shares.resize(points, std::ssize(pieces));
  // The line itself takes a share, so that distant contours do little.
  Vector<double> totals = Vector<double>::Constant(points, 1 / length);
  for (Index j = 0; const auto& [piece, counts] : pieces) {
    setting.angles[j] =
        std::remainder(std::arg(span_of(piece) / span_of(setting.line)) / one_degree, 180);
    for (Index i = 0; i < points; ++i) {
      const double weight = nearness(piece, point_on(setting.line, i, points), p.join * length);
      setting.shares(i, j) = counts * weight;
      totals[i] += weight;
    }
    ++j;
  }
  setting.shares.array().colwise() /= totals.array();
}

/// The turn in degrees, counter-clockwise, from a contour at `angle` to the line.
inline double turn_from(double angle, const GeometryOptions& p) {
  double turn = 0;
  for (int k = -2; k <= 2; ++k) {
    const double x = (angle + 90 * k) / p.tuning;
    turn -= (k % 2 == 0 ? 1 : p.cross) * x * std::exp((1 - x * x) / 2);
  }
  return p.repulsion * turn;
}

}  // namespace detail

PERCEPT_INLINE DiscSetting setting_of(const Drawing& drawing, const DrawnDisc& disc,
                                      const GeometryOptions& p) {
  using namespace detail;
  validate(p);
  require_positive("the disc's diameter", disc.diameter);
  const Place centre = place(disc.row, disc.col);
  Contours contours = contours_of(drawing);
  // Neither itself nor a mark on it is its context.
  std::erase_if(contours, [&](const Contour& contour) {
    return contour.within(centre, 0.51 * disc.diameter);
  });
  return {disc, size_activity_at(contours, centre, disc.diameter, std::nullopt, p)};
}

PERCEPT_INLINE LineSetting setting_of(const Drawing& drawing, const Segment& line,
                                      const GeometryOptions& p) {
  using namespace detail;
  validate(p);
  const double length = length_of(line);
  require_positive("the line's length", length);
  const Place way = way_of(line);
  LineSetting setting{line};
  const Host host = host_of(drawing, line);
  setting.support = host.support;
  Contours contours = contours_of(drawing, 4 * host.width);
  std::erase_if(contours, [&](const Contour& contour) { return runs_along(contour, line); });
  setting.activity = size_activity_at(contours, middle_of(line), length, way, p);
  const Joint first = joint_at(contours, start_of(line), -way, length, p);
  const Joint last = joint_at(contours, end_of(line), way, length, p);
  setting.centroids = {-dot(way, first.centroid), dot(way, last.centroid)};
  // A free end follows the other.
  setting.aside =
      wedge(way, first.behind + last.behind) / std::max(first.strength + last.strength, 1.0);
  weigh_orientations(contours, host.length, p, setting);
  return setting;
}

PERCEPT_INLINE JudgedDisc seen_in(const DiscSetting& setting, const GeometryOptions& p) {
  detail::validate(p);
  return {setting.disc, std::exp(-p.contrast * setting.activity)};
}

PERCEPT_INLINE JudgedLine seen_in(const LineSetting& setting, const GeometryOptions& p) {
  using namespace detail;
  validate(p);
  const Index count = setting.shares.rows();
  require_at_least("the number of points on the line", count, 2);
  require_length("angles", setting.angles, setting.shares.cols());
  const Segment& line = setting.line;
  const Place way = way_of(line);
  const double stretch =
      std::exp(-p.contrast * setting.activity) * (1 + p.vertical * std::abs(way.imag()));
  const auto [before, after] = setting.centroids;
  const double length = stretch * (length_of(line) + p.pull * (before + after));
  const Place middle = middle_of(line) + p.pull * Place((after - before) / 2, setting.aside) * way;

  Vector<double> turns = Vector<double>::Zero(count);
  for (Index j = 0; j < setting.angles.size(); ++j)
    turns += turn_from(setting.angles[j], p) * one_degree * setting.shares.col(j);
  std::vector<Place> path(std::size_t(count), 0.0);
  for (Index i = 1; i < count; ++i) {
    path[std::size_t(i)] =
        path[std::size_t(i - 1)] +
        way * std::polar(length / double(count - 1), (turns[i - 1] + turns[i]) / 2);
  }
  const Place mean = std::accumulate(path.begin(), path.end(), Place()) / double(count);
  for (Index i = 0; i < count; ++i)
    path[std::size_t(i)] += middle - mean - point_on(line, i, count);
  JudgedLine seen{shifted_line(line, std::move(path), setting.support), line};
  seen.length_ratio = length_of(seen.ends) / length_of(line);
  return seen;
}

}  // namespace percept::inline PERCEPT_ABI
