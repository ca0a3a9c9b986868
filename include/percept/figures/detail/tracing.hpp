// Following a straight line, or the side of a shape, from a short piece of its edge.
#pragma once

#include <percept/figures/detail/circles.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// A straight run of ink. Distances are along `way` from `centre`; index 0 is backwards.
struct Trace {
  Place centre;
  Place way;
  double width = 0;               ///< 0 for the side of a shape, which then lies on its left.
  double polarity = 1;            ///< 1 if the ink is lighter than what is beside it, or else -1.
  double level = 0;               ///< Of its ink.
  std::array<double, 2> seen{};   ///< How far its edges are seen.
  std::array<double, 2> inked{};  ///< How far its ink goes on.
  std::array<bool, 2> buried{};   ///< Whether that end runs into a filled shape.
  std::array<EdgeChain, 2> borders{};  ///< The points of its right edge, and of its left.
  double sag = 0;                      ///< How far it is from straight.

  Place at(double distance) const { return centre + distance * way; }
  Place end(std::size_t side) const { return at(side == 0 ? -inked[0] : inked[1]); }
  Segment ends() const { return segment(end(0), end(1)); }
  double length() const { return inked[0] + inked[1]; }
};

/// Whether `at` lies in ink that is far too thick to be lines of this width crossing, or in a disc
/// that is too small to be known by that.
inline bool in_shape(const EdgeMap& map, Place at, const Trace& trace) {
  const double radius = 2 * trace.width + 3;
  for (const auto& [centre, rim] : map.discs) {
    if (rim > trace.width && rim < 2 * radius && length_of(at - centre) < rim) return true;
  }
  for (const double r : {radius, 0.7 * radius, 0.4 * radius}) {
    for (int k = 0; k < 16; ++k) {
      if (map.ink(at + std::polar(r, 22.5 * one_degree * k)) < trace.level / 4) return false;
    }
  }
  return true;
}

/// Walks from the centre towards one end, at most `limit`, while there are edges or ink.
inline void walk(const EdgeMap& map, Trace& trace, std::size_t end, double limit) {
  const double sense = end == 0 ? -1 : 1;
  const Place left = left_of(trace.way);
  const bool stroke = trace.width > 0;
  const auto ink = [&](double t) {
    return map.ink(trace.at(sense * t) + (stroke ? 0 : 2.0) * left);
  };
  std::array<double, 2> last{};
  std::array<double, 2> glimpsed{};
  std::array<EdgeChain, 2> pending;
  trace.buried[end] = false;
  double t = 0;
  // NOLINTNEXTLINE(bugprone-float-loop-counter): it is set from a whole number.
  for (Index step = 1; t < limit && map.holds(trace.at(sense * t)); t = double(step++)) {
    bool edged = false;
    for (std::size_t side = 0; side < (stroke ? 2U : 1U); ++side) {
      const Place in = side == 0 ? left : -left;
      const auto point = map.find(trace.at(sense * t) - trace.width / 2 * in, trace.polarity * in);
      if (!point || map.points[*point].on_circle) continue;
      edged = true;
      if (t - std::exchange(glimpsed[side], t) > 2) pending[side].clear();
      pending[side].push_back(*point);
      // After a break, a few points might belong to whatever made it.
      if (t - last[side] > 2 && pending[side].size() < 4) continue;
      trace.borders[side].insert(trace.borders[side].end(), pending[side].begin(),
                                 pending[side].end());
      pending[side].clear();
      last[side] = t;
    }
    if (ink(t) < trace.level * (edged ? 0.25 : 0.5)) break;
    const double hidden = t - std::max(last[0], last[1]);
    if (hidden < 4) continue;
    trace.buried[end] = stroke ? in_shape(map, trace.at(sense * t), trace) : hidden > 8 + t / 2;
    if (trace.buried[end]) break;
  }
  trace.seen[end] = std::max(last[0], last[1]);
  if (trace.buried[end] || !stroke) {
    const bool both = stroke && std::abs(last[0] - last[1]) < 3 * trace.width + 3;
    trace.inked[end] = (both ? (last[0] + last[1]) / 2 : trace.seen[end]) + 1.5;
    return;
  }
  // The end is where the ink has fallen by half.
  trace.inked[end] = t - 0.5;
  for (int step = 0; step < 4; ++step) {
    const double back = t - step;
    if (back <= 0 || ink(back) >= trace.level / 2) break;
    const double rise = ink(back - 1) - ink(back);
    if (ink(back - 1) >= trace.level / 2)
      trace.inked[end] = back - (trace.level / 2 - ink(back)) / rise;
  }
}

/// Fits two parallels to the borders, and again without the points that junctions have bent.
inline void straighten(const EdgeMap& map, Trace& trace) {
  double slope = 0;
  std::array<double, 2> offset{-trace.width / 2, trace.width / 2};
  double tolerance = 2;
  const auto each = [&](std::size_t side, const auto& visit) {
    for (const std::size_t i : trace.borders[side]) {
      const Place z = (map.points[i].at - trace.centre) * std::conj(trace.way);
      const double residual = z.imag() - offset[side] - slope * z.real();
      if (std::abs(residual) < tolerance) visit(z, residual);
    }
  };
  for (int round = 0; round < 3; ++round) {
    std::array<Place, 2> mean{};
    std::array<double, 2> count{};
    double variance = 1e-9;
    double covariance = 0;
    for (std::size_t side = 0; side < 2; ++side) {
      each(side, [&](Place z, double) { mean[side] += (z - mean[side]) / ++count[side]; });
      each(side, [&](Place z, double) {
        variance += std::pow((z - mean[side]).real(), 2);
        covariance += (z - mean[side]).real() * (z - mean[side]).imag();
      });
    }
    slope = covariance / variance;
    double error = 0;
    double bend = 0;
    const double half = (trace.seen[0] + trace.seen[1]) / 2 + 1;
    for (std::size_t side = 0; side < 2; ++side) {
      if (count[side] > 0) offset[side] = mean[side].imag() - slope * mean[side].real();
      each(side, [&](Place z, double residual) {
        error += std::abs(residual);
        bend += residual * (3 * std::pow((z.real() + trace.seen[0]) / half - 1, 2) - 1);
      });
    }
    const double total = std::max(count[0] + count[1], 1.0);
    trace.sag = 3.75 * std::abs(bend) / total;  // From the second Legendre polynomial.
    tolerance = std::max(0.15, 3 * error / total);
  }
  const bool stroke = trace.width > 0;
  trace.centre += (stroke ? (offset[0] + offset[1]) / 2 : offset[0]) * left_of(trace.way);
  trace.way *= std::polar(1.0, std::atan(slope));
  if (stroke) trace.width = std::max(offset[1] - offset[0], 1.0);
}

/// Lengthens a trace by stages, so that its direction is known before it is relied on.
inline void follow(const EdgeMap& map, Trace& trace, double limit) {
  for (bool growing = true; growing; limit *= 1.6) {
    trace.borders = {};
    walk(map, trace, 0, limit);
    walk(map, trace, 1, limit);
    straighten(map, trace);
    growing =
        std::max(trace.inked[0], trace.inked[1]) > limit - 5 * trace.width - 16 && limit < 1e6;
  }
  trace.borders = {};
  walk(map, trace, 0, limit);
  walk(map, trace, 1, limit);
}

/// The side of a shape that lies towards `polarity` times the normals of a straight `piece`.
inline Trace side_along(const EdgeMap& map, EdgeRun piece, double polarity) {
  Place mean = 0;
  for (const std::size_t i : piece) mean += map.points[i].at / double(piece.size());
  Place elongation = 0;
  for (const std::size_t i : piece) elongation += std::pow(map.points[i].at - mean, 2);
  Place way = std::polar(1.0, std::arg(elongation) / 2);
  if (polarity * wedge(way, map.points[piece[piece.size() / 2]].normal) < 0) way = -way;
  return {mean, way, 0, polarity, map.ink(mean + 2.0 * left_of(way))};
}

/// The commonest distance across the ink from `side` to an edge that faces it, over this `length`.
inline std::optional<double> width_behind(const EdgeMap& map, const Trace& side, double length) {
  constexpr int samples = 15;
  const Place in = left_of(side.way);
  std::vector<double> widths;
  for (int k = 0; k < samples; ++k) {
    const Place from = side.at(length * ((k + 0.5) / samples - 0.5));
    for (int depth = 2; depth < 8 + length; ++depth) {
      if (const auto point = map.find(from + double(depth) * in, -side.polarity * in)) {
        widths.push_back(dot(map.points[*point].at - from, in));
        break;
      }
      if (map.ink(from + double(depth) * in) < side.level / 4) break;
    }
  }
  std::sort(widths.begin(), widths.end());
  std::optional<double> commonest;
  std::ptrdiff_t most = 2;
  for (auto first = widths.begin(); first != widths.end(); ++first) {
    const std::ptrdiff_t count = std::upper_bound(first, widths.end(), *first + 0.7) - first;
    if (count <= most) continue;
    most = count;
    commonest = first[count / 2];
  }
  return commonest;
}

/// The line of this `width` that has this `side`, unless that is a gap between two others.
inline std::optional<Trace> line_beside(const EdgeMap& map, Trace side, double width,
                                        double length) {
  const Place in = left_of(side.way);
  const double at_edge = map.ink(side.centre);
  side.width = width;
  side.centre += side.width / 2 * in;
  std::array<double, 3> levels{map.ink(side.at(-length / 4)), map.ink(side.centre),
                               map.ink(side.at(length / 4))};
  std::sort(levels.begin(), levels.end());
  side.level = levels[1];
  if (side.level < 0.9 * at_edge) return std::nullopt;
  return side;
}

}  // namespace percept::inline PERCEPT_ABI::detail
