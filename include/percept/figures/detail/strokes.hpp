// From straight pieces of edge to lines and sides, and where those end on each other.
#pragma once

#include <percept/figures/detail/tracing.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline void take_borders(EdgeMap& map, const Trace& trace) {
  for (const EdgeChain& border : trace.borders) {
    for (const std::size_t i : border) map.points[i].taken[trace.polarity > 0 ? 0 : 1] = true;
  }
}

/// Whether most of `piece` is spoken for, on this side or on either.
inline bool is_taken(const EdgeMap& map, EdgeRun piece, std::optional<double> polarity) {
  return 2 * std::count_if(piece.begin(), piece.end(),
                           [&](std::size_t i) {
                             const EdgePoint& point = map.points[i];
                             return point.on_circle ||
                                    (polarity ? point.taken[*polarity > 0 ? 0 : 1]
                                              : point.taken[0] || point.taken[1]);
                           }) >
         std::ssize(piece);
}

/// The share of `trace` that lies within the ink of `lines`.
inline double share_covered(const Trace& trace, const std::vector<Trace>& lines, double margin) {
  constexpr int samples = 16;
  int covered = 0;
  for (int k = 0; k < samples; ++k) {
    const Place at = point_at(trace.ends(), (k + 0.5) / samples);
    covered += std::any_of(lines.begin(), lines.end(), [&](const Trace& line) {
      return distance_to(line.ends(), at) < line.width / 2 + margin;
    });
  }
  return double(covered) / samples;
}

inline bool is_straight(const Trace& trace) { return trace.sag < 0.8; }

/// The line that has `piece` for an edge, if there is one. It may be stubby if it is no wider than
/// the `usual` line.
inline std::optional<Trace> line_through(const EdgeMap& map, EdgeRun piece, double polarity,
                                         double usual) {
  const Trace side = side_along(map, piece, polarity);
  const auto length = double(piece.size());
  // Where another line crosses at a slant, the far edge shows only further along.
  for (const double span : {length, 3 * length}) {
    const std::optional<double> width = width_behind(map, side, span);
    std::optional<Trace> line = width ? line_beside(map, side, *width, length) : std::nullopt;
    if (!line) continue;
    follow(map, *line, span / 2 + 4);
    const auto fewer = double(std::min(line->borders[0].size(), line->borders[1].size()));
    const double shortest = (line->width < 1.2 * usual ? 2.5 : 4) * line->width;
    // Blur leaves no true line under 1.5 pixels wide.
    if (line->width > 1.5 && line->length() >= shortest &&
        fewer >= std::max(4.0, line->length() / 8) && is_straight(*line))
      return line;
  }
  return std::nullopt;
}

/// The best attested come first, and those that they already cover are dropped.
inline std::vector<Trace> trace_lines(EdgeMap& map, const std::vector<EdgeRun>& pieces) {
  std::vector<Trace> found;
  for (const EdgeRun piece : pieces) {
    for (const double polarity : {-1, 1}) {
      if (is_taken(map, piece, polarity)) continue;
      std::optional<Trace> line =
          line_through(map, piece, polarity, found.empty() ? 0 : found[0].width);
      if (!line) continue;
      take_borders(map, *line);
      found.push_back(std::move(*line));
    }
  }
  std::stable_sort(found.begin(), found.end(), [](const Trace& a, const Trace& b) {
    return a.borders[0].size() + a.borders[1].size() > b.borders[0].size() + b.borders[1].size();
  });
  std::vector<Trace> lines;
  for (Trace& line : found) {
    std::vector<Trace> alike;  // A line may be drawn on a much wider one.
    for (const Trace& other : lines) {
      if (other.width < 5 * line.width &&
          distance_to(other.ends(), line.centre) < line.length() + other.width)
        alike.push_back({other.centre, other.way, other.width, 1, 0, {}, other.inked});
    }
    if (share_covered(line, alike, 1) < 0.85) lines.push_back(std::move(line));
  }
  return lines;
}

/// The straight edges that no line has taken.
inline std::vector<Trace> trace_sides(EdgeMap& map, const std::vector<EdgeRun>& pieces,
                                      const std::vector<Trace>& lines) {
  std::vector<Trace> sides;
  for (const EdgeRun piece : pieces) {
    if (piece.size() < 8 || is_taken(map, piece, std::nullopt)) continue;
    const Trace darker = side_along(map, piece, -1);
    const Trace lighter = side_along(map, piece, 1);
    Trace side = darker.level > lighter.level ? darker : lighter;
    follow(map, side, double(piece.size()) / 2 + 4);
    if (side.length() < 10 || !is_straight(side)) continue;
    take_borders(map, side);
    if (share_covered(side, lines, 2.5) < 0.7) sides.push_back(std::move(side));
  }
  return sides;
}

/// Where an end is lost in the ink of other lines, it is put where their middles cross its own.
inline double settled_end(const Trace& line, std::size_t end, const std::vector<Trace>& others) {
  const Place out = end == 0 ? -line.way : line.way;
  double sum = 0;
  double total = 0;
  for (const Trace& other : others) {
    const double sine = wedge(out, other.way);
    if (std::abs(sine) < 0.05 || (other.width == 0 && !line.buried[end])) continue;
    // A line so wide that this one is lost in it is met at its edge.
    const double solid = line.buried[end] && other.width > 4 * line.width ? other.width : 0;
    const double t =
        wedge(other.centre - line.centre, other.way) / sine - solid / (2 * std::abs(sine));
    const double blur = (line.width + other.width - solid + 2) / (2 * std::abs(sine));
    const double along = dot(line.centre + t * out - other.centre, other.way);
    const bool meets =
        along > -other.inked[0] - line.width - 2 && along < other.inked[1] + line.width + 2;
    const bool reached = t < line.inked[end] + (line.buried[end] ? 2 * blur : line.width / 2 + 1);
    const bool passed = t < std::min(line.seen[end], line.inked[end]) - blur;
    if (!meets || !reached || passed) continue;
    // A square crossing is placed more surely, and the last one is the likeliest end.
    const double weight = sine * sine * std::exp(-std::min(std::abs(line.inked[end] - t), 50.0));
    sum += weight * t;
    total += weight;
  }
  return total > 0 ? sum / total : line.inked[end];
}

/// Cuts each line where two others end on it together, as they do at its own ends.
inline std::vector<DrawnLine> cut_at_vertices(const std::vector<DrawnLine>& lines) {
  std::vector<DrawnLine> parts;
  for (const DrawnLine& line : lines) {
    const double length = length_of(line.ends);
    std::vector<double> stops;
    for (const DrawnLine& other : lines) {
      for (const Place end : {start_of(other.ends), end_of(other.ends)}) {
        if (distance_to(line.ends, end) < 2) stops.push_back(share_along(line.ends, end) * length);
      }
    }
    std::sort(stops.begin(), stops.end());
    double from = 0;
    const auto cut = [&](double to) {
      parts.push_back(
          {segment(point_at(line.ends, from / length), point_at(line.ends, to / length)),
           line.width});
      from = to;
    };
    for (std::size_t i = 1; i < stops.size(); ++i) {
      if (stops[i] - stops[i - 1] < 3 &&
          std::min(stops[i] - from, length - stops[i]) > 4 * line.width)
        cut((stops[i] + stops[i - 1]) / 2);
    }
    cut(length);
  }
  return parts;
}

}  // namespace percept::inline PERCEPT_ABI::detail
