// Between the shifts of points on a line and displacement fields.
#pragma once

#include <numbers>
#include <percept/models/geometry/seen_line.hpp>
#include <percept/solvers/displacement.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline void require_line(const Segment& line, Index rows, Index cols) {
  // An end may lie on the frame itself.
  for (const double row : {line.row0, line.row1}) require_within("a line's row", row, -1, rows);
  for (const double col : {line.col0, line.col1}) require_within("a line's column", col, -1, cols);
  require_at_least("a line's length", std::abs(span_of(line)), 4);
}

/// An odd number, so that one is the middle.
inline Index points_on(const Segment& line) { return 2 * Index(std::abs(span_of(line)) / 4) + 1; }

inline Place point_on(const Segment& line, Index i, Index count) {
  return start_of(line) + span_of(line) * (double(i) / double(count - 1));
}

inline SeenLine shifted_line(const Segment& line, std::vector<Place> shifts, double support) {
  const Segment ends = segment(start_of(line) + shifts.front(), end_of(line) + shifts.back());
  const Place sag = shifts[shifts.size() / 2] - (shifts.front() + shifts.back()) / 2.0;
  return {ends, std::arg(span_of(ends) / span_of(line)) * 180 / std::numbers::pi,
          (sag * std::polar(1.0, -std::arg(span_of(ends)))).imag(), support, std::move(shifts)};
}

/// `line` as a displacement moves it.
template <Real T>
SeenLine displaced_line(const Displacement<T>& u, const Segment& line, double support) {
  std::vector<Place> shifts;
  for (Index i = 0, count = points_on(line); i < count; ++i) {
    const Place at = point_on(line, i, count);
    shifts.push_back(
        place(interpolate(u.y, -at.imag(), at.real()), interpolate(u.x, -at.imag(), at.real())));
  }
  return shifted_line(line, std::move(shifts), support);
}

/// A displacement that takes each line to where it is seen, and fades within `width` of it.
template <Real T>
Displacement<T> carry_lines(const std::vector<Segment>& lines, const std::vector<SeenLine>& seen,
                            Index rows, Index cols, double width) {
  Displacement<T> u{Image<T>(rows, cols), Image<T>(rows, cols)};
  parallel_for(rows, [&](Index row) {
    for (Index col = 0; col < cols; ++col) {
      Place sum = 0;
      double total = 0;
      for (std::size_t i = 0; i < lines.size(); ++i) {
        const Place from = place(double(row), double(col)) - start_of(lines[i]);
        const Place span = span_of(lines[i]);
        const double share = std::clamp(
            (from.real() * span.real() + from.imag() * span.imag()) / std::norm(span), 0.0, 1.0);
        const double distance = std::norm(from - share * span) / (2 * width * width);
        if (distance > 12) continue;
        const std::vector<Place>& shifts = seen[i].shifts;
        const double weight = std::exp(-distance);
        sum += weight * shifts[std::size_t(std::lround(share * double(shifts.size() - 1)))];
        total += weight;
      }
      u.x(row, col) = T(sum.real() / std::max(total, 1.0));
      u.y(row, col) = T(-sum.imag() / std::max(total, 1.0));
    }
  });
  return u;
}

}  // namespace percept::inline PERCEPT_ABI::detail
