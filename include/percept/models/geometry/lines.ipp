// The definitions of lines.hpp.
#pragma once

#include <percept/figures/detail/contour_map.hpp>
#include <percept/models/geometry/detail/line_shifts.hpp>
#include <percept/models/geometry/lines.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept::inline PERCEPT_ABI {

namespace detail {

PERCEPT_INLINE void validate(const GeneralOrientation& p) {
  require_within("gain", p.gain, 0, 20);
  require_within("tuning", p.tuning, 0, 90);
  require_within("cross", p.cross, 0, 10);
  require_within("reach", p.reach, 4, 1e4);
  require_within("capture", p.capture, 0, 1e3);
}

}  // namespace detail

template <Real T>
std::vector<LineContext> line_contexts(const Volume<T>& energy, const std::vector<Segment>& lines,
                                       double reach) {
  using detail::Place;
  detail::require_at_least("orientations", energy.channels(), 8);
  detail::require_within("reach", reach, 4, 1e4);
  for (const Segment& line : lines) detail::require_line(line, energy.rows(), energy.cols());
  constexpr Index cell = 4;
  const detail::ContourMap<T> map(energy);
  std::vector<Image<T>> pooled(std::size_t(map.channels()));
  parallel_for(map.channels(), [&](Index k) {
    pooled[std::size_t(k)] =
        gaussian_blur(map.coarse(k, cell), {.sigma = reach / cell, .border = Border::zero});
  });
  double floor = 1e-30;  // Far from any contour, nothing turns.
  for (const Image<T>& plane : pooled) floor = std::max(floor, 1e-3 * plane.maxCoeff());

  std::vector<LineContext> contexts;
  for (const Segment& line : lines) {
    const Index count = detail::points_on(line);
    const Place way = detail::span_of(line) / std::abs(detail::span_of(line));
    // The contour is sampled from its left end, whichever end was named first.
    const bool reversed = std::pair(line.col1, line.row1) < std::pair(line.col0, line.row0);
    const Segment sampled = reversed ? Segment{line.row1, line.col1, line.row0, line.col0} : line;
    const auto [strength, support] = map.strength_and_support(sampled);
    LineContext context{line, Matrix<double>::Zero(count, (map.channels() - 1) / 2), {}, support};
    for (Index i = 0; i < count; ++i) {
      const Place at = (detail::point_on(line, i, count) - detail::place(1.5, 1.5)) / double(cell);
      double total = floor;
      for (Index k = 0; k < map.channels(); ++k) {
        const double share = detail::interpolate(pooled[std::size_t(k)], -at.imag(), at.real());
        total += share;
        for (Index n = 1; n <= context.harmonics.cols(); ++n)
          context.harmonics(i, n - 1) +=
              share * std::sin(2 * double(n) * (map.angle(k) - std::arg(way)));
      }
      context.harmonics.row(i) /= total;
    }
    for (std::size_t side = 0; side < 2 && support >= 0.5; ++side) {
      const Place end = side == 0 ? detail::start_of(line) : detail::end_of(line);
      const Place out = side == 0 ? -way : way;
      if (const std::optional<double> past = map.stop(end, out, strength, 2 * reach)) {
        context.pulls[side] = map.loneness(sampled, strength) *
                              std::exp(-std::max(*past, 0.0) / reach) *
                              map.acute_arms(end + *past * out, -out, strength);
      }
    }
    contexts.push_back(std::move(context));
  }
  return contexts;
}

PERCEPT_INLINE SeenLine seen_line(const LineContext& context, const GeneralOrientation& p) {
  using detail::Place;
  detail::validate(p);
  const Index count = context.harmonics.rows();
  detail::require_at_least("the number of points on the line", count, 2);
  constexpr double degree = std::numbers::pi / 180;
  std::vector<double> turns(std::size_t(count), 0.0);
  for (Index column = 0; column < context.harmonics.cols(); ++column) {
    const auto n = double(column + 1);
    const double slope = p.gain * degree * n * (column % 2 == 0 ? 1 - p.cross : 1 + p.cross) *
                         std::exp(-2 * std::pow(n * p.tuning * degree, 2));
    for (Index i = 0; i < count; ++i) turns[std::size_t(i)] -= slope * context.harmonics(i, column);
  }
  const Place step = detail::span_of(context.line) / double(count - 1);
  std::vector<Place> shifts(turns.size());
  Place mean = 0;
  for (std::size_t i = 1; i < turns.size(); ++i) {
    shifts[i] = shifts[i - 1] + step * (std::polar(1.0, (turns[i - 1] + turns[i]) / 2) - 1.0);
    mean += shifts[i] / double(count);
  }
  const auto fade = [&](std::size_t steps) {
    return p.capture * std::exp(-double(steps) * std::abs(step) / p.reach);
  };
  for (std::size_t i = 0; i < shifts.size(); ++i)
    shifts[i] += fade(i) * context.pulls[0] + fade(shifts.size() - 1 - i) * context.pulls[1] - mean;
  return detail::shifted_line(context.line, std::move(shifts), context.support);
}

}  // namespace percept::inline PERCEPT_ABI
